#include "kms/display/card_context.h"

namespace vitrine::kms {

CardContext::CardContext(Seat& shared, Device& kernel, bool borrowedMaster)
    : seat(shared),
      host(seat.host),
      options(seat.options),
      device(kernel),
      mastership(seat, device, borrowedMaster),
      hardware(host),
      allocator(host, device, hardware.limits) {}

Error CardContext::open() {
    const bool waits = seat.poller.watch(device.eventFd()) && seat.poller.watch(device.hotplugFd());
    Error error = waits ? hardware.read(device, options) : failCall(-errno, device.name(), "wait for events");
    if (!error && options.gbm) error = allocator.useGbm();
    return error;
}

void CardContext::stopListening() const {
    seat.poller.unwatch(device.eventFd());
    seat.poller.unwatch(device.hotplugFd());
}

int CardContext::check(int result) {
    if (result != -ENODEV || gone_) return result;
    warn(failCall(result, device.name(), "reach the driver"));
    abandon();
    return result;
}

void CardContext::abandon() {
    gone_ = true;
    stopListening();
    seat.wakeAt(0);  // the next event tells the displays
}

}  // namespace vitrine::kms
