#pragma once

#include "kms/display/update.h"

namespace vitrine::kms {

// What one display has yet to tell its caller: at most one event of each kind.
class PendingEvents {
public:
    void post(EventKind kind) { kinds_ |= bit(kind); }
    void post(const Event& event) {
        (event.kind == EventKind::Flipped ? flipped_ : vblank_) = event;
        post(event.kind);
    }
    void clear() { kinds_ = 0; }

    bool any() const { return kinds_ != 0; }
    bool has(EventKind kind) const { return (kinds_ & bit(kind)) != 0; }

    // Leaves the event's display to the caller.
    bool take(Event& event) {
        for (const EventKind kind : {EventKind::Flipped, EventKind::Vblank, EventKind::Changed}) {
            if (!has(kind)) continue;
            kinds_ &= ~bit(kind);
            event = kind == EventKind::Flipped ? flipped_ : kind == EventKind::Vblank ? vblank_ : Event{kind};
            return true;
        }
        return false;
    }

private:
    uint32_t kinds_ = 0;
    Event flipped_;
    Event vblank_;
};

// The 64 bits that come back in a kernel event: the display, and a serial that tells a stale event from the awaited
// one.
constexpr uint64_t eventTag(uint32_t display, uint64_t serial) { return serial << 8 | display; }
constexpr uint32_t displayOfTag(uint64_t tag) { return tag & 0xff; }

}  // namespace vitrine::kms
