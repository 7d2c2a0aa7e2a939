// The kernel's edge. Everything above it is the same code for real cards and for the virtual one.
#pragma once

#include <drm.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>

// Newer than Debian 12's headers.
#ifndef DRM_CAP_ATOMIC_ASYNC_PAGE_FLIP
#define DRM_CAP_ATOMIC_ASYNC_PAGE_FLIP 0x15
#endif
#ifndef DRM_IOCTL_MODE_CLOSEFB
struct drm_mode_closefb {
    __u32 fb_id;
    __u32 pad;
};
#define DRM_IOCTL_MODE_CLOSEFB DRM_IOWR(0xD0, struct drm_mode_closefb)
#endif

namespace vitrine::kms {

constexpr uint32_t kMaxDamageClips = 64;  // in one commit of a plane; more are merged into their bounding box

// The kernel's word that something about a card's connectors has changed.
struct Hotplug {
    uint32_t connector = 0;  // 0 when it does not say which
    bool pulse = false;      // a detect line moved
};

// How ioctl arguments carry pointers.
inline uint64_t address(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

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
    // For a card that brings its own news. A real card's comes with the kernel's uevents.
    virtual bool takeHotplug(Hotplug& /*news*/) { return false; }
    // Lets go of a card that has been removed, so that its number is free for the next. Later calls fail.
    virtual void sever() {}

    // Readable when readEvents() and takeHotplug() have something. The second may be -1.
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
