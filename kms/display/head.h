#pragma once

#include "kms/display/claims.h"
#include "kms/display/display.h"

namespace vitrine::kms {

// The parts of one display, each of which knows only those above it. Display is their thread-safe front.
struct Head {
    Head(Card& card, HeadList& siblings, CardContext& context, EventRouter& router, uint32_t index);

    // Rereads the connector, and starts afresh if its monitor is another or its link has broken.
    // Its index is then added to the set.
    [[nodiscard]] int probe(uint32_t connectorId, uint32_t& changedHeads);
    [[nodiscard]] int chooseFirstMode(bool atStart) { return modes.chooseFirst(committer.wanted().mode, atStart); }

    // Whether its CRTC must stay with it.
    bool inUse() const { return committer.engaged() || pipe.lease.active(); }
    uint32_t planesInUse() const { return committer.wanted().planesInUse() | flips.planesInUse(); }
    // When the card must next look at it.
    uint64_t deadline() const;

    Display display;
    PendingEvents events;
    LinkState link;
    Pipe pipe;
    VblankTracker vblanks;
    FlipTracker flips;
    Prober prober;
    ModeCatalogue modes;
    Illumination illumination;
    Committer committer;
    Claims claims;
};

}  // namespace vitrine::kms
