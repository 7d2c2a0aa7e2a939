#pragma once

#include "kms/display/flip_tracker.h"

namespace vitrine::kms {

// Hands the kernel's events to the trackers that await them. The displays of a card share its descriptor.
class EventRouter {
public:
    explicit EventRouter(CardContext& card) : card_(card) {}

    // In the order of the displays.
    void add(FlipTracker& flips, VblankTracker& vblanks) { routes_[count_++] = {&flips, &vblanks}; }
    void read(Device& device);

private:
    struct Route {
        FlipTracker* flips;
        VblankTracker* vblanks;
    };

    CardContext& card_;
    uint32_t count_ = 0;
    Route routes_[kMaxDisplays];
};

}  // namespace vitrine::kms
