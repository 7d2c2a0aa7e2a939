#pragma once

#include <cstdint>

#include "kms/display/lease.h"

namespace vitrine::kms {

// What the kernel has on a CRTC, as sets of plane and display indices.
struct Occupants {
    uint32_t planes = 0;
    uint32_t connectors = 0;
};

// The way from planes through a CRTC to one connector, and what can be known of it without changing anything.
struct Pipe {
    Pipe(CardContext& context, Display& display, uint32_t position)
        : card(context), index(position), lease(context), connector(context.host, display) {}

    const char* name() const { return connector.name.text; }
    // The descriptor that its calls go through.
    Device& device() { return lease.active() ? lease.device() : card.device; }
    // For a question to the driver. A lease is its own master.
    Error holdMaster();
    void releaseMaster();

    // Whether the application is to see it, given a CRTC.
    bool offered() const;
    // A panel has no way to refuse timings, and no picture with any but its own.
    bool hasFixedTimings() const;
    // Whether a commit would reach a monitor now.
    bool reachable() const;

    // Whether it could work with this CRTC.
    bool fits(const Crtc& other) const;

    // These need a CRTC.
    const Plane& primary() const { return *crtc->primary; }
    bool hasVariableRefresh() const;
    [[nodiscard]] int findOccupants(const Crtc& of, Occupants& occupants);

    bool canUse(const Plane& plane) const;
    // The primary plane is lowest wherever the driver allows it.
    uint32_t defaultStackIndex(const Plane& plane) const;
    bool reordersPlanes() const;

    CardContext& card;
    const uint32_t index;  // of the display on its card
    Crtc* crtc = nullptr;
    bool passedOver = false;  // doubtful, on a card whose real displays have yet to appear
    Lease lease;
    Connector connector;
};

}  // namespace vitrine::kms
