#include "kms/display/card_context.h"

namespace vitrine::kms {

CardContext::CardContext(const Host& services, Clock& time, Device& kernel, const Options& choices)
    : host(services),
      clock(time),
      device(kernel),
      options(choices),
      mastership(device, options.borrowedMaster),
      seat(host, options, mastership, poller),
      hardware(host),
      allocator(host, device, hardware.limits),
      alarm_(clock) {}

Error CardContext::open() {
    const bool waits = poller.open() && alarm_.open() && poller.watch(alarm_.fd()) && poller.watch(device.eventFd()) &&
                       poller.watch(device.hotplugFd());
    Error error = waits ? hardware.read(device, options) : failCall(-errno, device.name(), "wait for events");
    if (!error && options.gbm) error = allocator.useGbm();
    return error;
}

int CardContext::check(int result) {
    if (result != -ENODEV || gone_.exchange(true)) return result;
    warn(failCall(result, device.name(), "reach the driver"));
    poller.unwatch(device.eventFd());
    wakeAt(0);  // Card::nextEvent() tells the displays
    return result;
}

void CardContext::wakeAt(uint64_t time) {
    wakeTime_ = time;
    alarm_.set(time);
}

}  // namespace vitrine::kms
