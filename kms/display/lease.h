#pragma once

#include "kms/device/drm_device.h"
#include "kms/display/card_context.h"

namespace vitrine::kms {

// The application's descriptor, through which one display is driven: a DRM lease, or a master that stands for one.
class Lease {
public:
    explicit Lease(CardContext& card) : card_(card) {}

    // Duplicates the descriptor, and reads what it holds. Call end() after a failure too.
    Error begin(int fd, Resources& held);
    void end();
    // Its events are no longer waited for.
    void mute() const { card_.seat.poller.unwatch(device_.eventFd()); }

    bool active() const { return device_.eventFd() >= 0; }
    Device& device() { return device_; }
    // True of every plane while there is no lease.
    bool permits(const Plane& plane) const { return (planes_ & bit(plane.index)) != 0; }

private:
    CardContext& card_;
    uint32_t planes_ = ~0u;
    DrmDevice device_;
};

}  // namespace vitrine::kms
