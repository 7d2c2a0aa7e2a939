#include "kms/card.h"

#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/descriptor.h"

namespace vitrine::kms {

Card::Card(const Host& host, Clock& clock, Device& device, const Options& options)
    : host_(host),
      clock_(clock),
      device_(device),
      options_(options),
      hardware_(host_),
      mastership_(device, options.borrowedMaster),
      alarm_(clock) {}

Card::~Card() {
    for (Display* display : displays()) {
        display->claims_ = 0;
        display->putBack();
    }
    for (Display* display : displays()) host_.destroy(display);
    if (epoll_ >= 0) ::close(epoll_);
}

Error Card::open(const Host& host, Clock& clock, Device& device, const Options& options, Card*& card) {
    card = host.create<Card>(host, clock, device, options);
    if (!card) return outOfMemory();
    Error error = card->start();
    if (error) std::exchange(card, nullptr)->close();
    return error;
}

Error Card::start() {
    epoll_ = aboveStdio(epoll_create1(EPOLL_CLOEXEC));
    if (epoll_ < 0 || !alarm_.open() || !watch(alarm_.fd()) || !watch(device_.eventFd()) ||
        !watch(device_.hotplugFd())) {
        return failCall(-errno, device_.name(), "wait for events");
    }
    if (Error error = hardware_.read(device_, options_)) return error;
    if (options_.gbm) {
        if (Error error = gbm_.open(device_)) return error;
    }
    bool changed = false;
    if (const int result = probe(changed)) return failCall(result, device_.name(), "read its connectors");
    started_ = true;
    for (Display* display : displays()) display->events_ = 0;

    char names[128] = "";
    for (const Display* display : displays()) {
        const ConnectorName& name = display->connector_.name;
        if (name.matches(options_.connector)) return {};
        const size_t length = std::strlen(names);
        std::snprintf(names + length, sizeof names - length, "%s%s", length ? ", " : "", name.text);
    }
    if (!names[0]) return renderOnly(device_.name());
    return fail(Fault::NoCard, "VITRINE_CONNECTOR=%.32s is not on %s; use one of %s", options_.connector,
                device_.name(), names);
}

bool Card::watch(int fd) const {
    epoll_event interest{EPOLLIN, {}};
    return fd < 0 || epoll_ctl(epoll_, EPOLL_CTL_ADD, fd, &interest) == 0;
}

void Card::unwatch(int fd) const {
    if (fd >= 0) epoll_ctl(epoll_, EPOLL_CTL_DEL, fd, nullptr);
}

Display* Card::planeUser(const Plane& plane) const {
    const Guard guard(mutex_);
    return findPlaneUser(plane);
}

Display* Card::findPlaneUser(const Plane& plane) const {
    for (Display* display : displays()) {
        if (display->planesInUse() & bit(plane.index)) return display;
    }
    return nullptr;
}

Error Card::createBuffer(uint32_t width, uint32_t height, Format format, Buffer*& buffer) {
    buffer = nullptr;
    if (width == 0 || height == 0 || width > hardware_.maxWidth || height > hardware_.maxHeight) {
        return fail(Fault::Refused, "%s cannot scan out %ux%u pixels; stay within %ux%u", device_.name(), width, height,
                    hardware_.maxWidth, hardware_.maxHeight);
    }
    buffer = host_.create<Buffer>(host_, device_, gbm_.isOpen() ? &gbm_ : nullptr);
    if (!buffer) return outOfMemory();
    Error error = buffer->allocate(std::max(width, hardware_.minWidth), std::max(height, hardware_.minHeight), format);
    buffer->trim(width, height);
    if (error) std::exchange(buffer, nullptr)->release();
    return error;
}

Error Card::engage() {
    if (Error error = mastership_.hold()) return error;
    if (engagedDisplays_++ > 0 || options_.borrowedMaster) return {};
    if (terminal_.attach(options_.terminal) && watch(terminal_.fd())) {
        if (!terminal_.inFront()) mastership_.leave();
        return {};
    }
    terminal_.detach();
    if (options_.terminal > kControllingTerminal) {
        warn(fail(Fault::NoPermission,
                  "cannot follow switches of /dev/tty%d; check its permissions, or unset VITRINE_VT",
                  options_.terminal));
    }
    return {};
}

void Card::disengage() {
    mastership_.release();
    if (--engagedDisplays_ > 0) return;
    unwatch(terminal_.fd());
    terminal_.detach();
    if (mastership_.away()) mastership_.comeBack();
}

}  // namespace vitrine::kms
