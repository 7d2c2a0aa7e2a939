// The kernel's edge. Everything above it is the same code for real cards and for the virtual one.
#pragma once

#include <cerrno>
#include <cstddef>
#include <cstdint>

namespace vitrine::kms {

// Calls return a negative errno on failure. The base class acts as a card that is gone, because a pure virtual
// function would need the C++ runtime.
class Device {
public:
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    // One DRM ioctl, restarted when a signal interrupts it.
    virtual int call(unsigned long /*request*/, void* /*argument*/) { return -ENODEV; }
    virtual int map(uint64_t /*offset*/, size_t /*size*/, void*& /*memory*/) { return -ENODEV; }
    virtual void unmap(void* /*memory*/, size_t /*size*/) {}

    // Reads whole drm_event records without waiting, and returns their size.
    virtual int readEvents(void* /*records*/, size_t /*capacity*/) { return -ENODEV; }
    // Whether the kernel has announced a change of this card since the last call.
    virtual bool takeHotplug() { return false; }

    // Readable when readEvents() and takeHotplug() have something. The second is -1 without uevents.
    int eventFd() const { return eventFd_; }
    int hotplugFd() const { return hotplugFd_; }
    const char* name() const { return name_; }
    // The kernel's device number; 0 for the virtual card.
    uint64_t number() const { return number_; }

protected:
    Device() = default;
    ~Device() = default;

    int eventFd_ = -1;
    int hotplugFd_ = -1;
    uint64_t number_ = 0;
    char name_[64] = {};
};

}  // namespace vitrine::kms
