#pragma once

#include <algorithm>
#include <cstdint>

#include "kms/base/clock.h"
#include "kms/formats/timings.h"

namespace vitrine::kms {

// One unbroken 64-bit count of a display's refreshes. It follows the hardware's counter, which has 32 bits and stops
// or restarts with the CRTC, and goes on by the clock whenever there is none.
//
// The anchor is one vblank whose number and time are both known; the clock extrapolates from it at the mode's period.
// Each stamp from the hardware moves the anchor, by the number of vblanks that the hardware has counted since the last.
// `highest_` is the largest number that was handed out, which nothing later may fall below.
class VblankCounter {
public:
    explicit VblankCounter(uint64_t now) : anchor_{0, now} {}

    // Forgets the hardware's count, which a modeset or a power cycle invalidates.
    void freeRun(uint64_t now, uint64_t period) {
        anchor_ = count(now);
        period_ = period;
        followsHardware_ = false;
    }

    Vblank at(uint64_t now) const {
        const uint64_t elapsed = now > anchor_.time ? (now - anchor_.time) / period_ : 0;
        return {anchor_.sequence + elapsed, anchor_.time + elapsed * period_};
    }

    // As at(), for a value that will be passed on: no later stamp gets a lower sequence, even from slow hardware.
    Vblank count(uint64_t now) {
        const uint64_t counted = at(now).sequence;
        highest_ = std::max(highest_, counted);
        anchor_.sequence += highest_ - counted;
        return at(now);
    }

    // A vblank is known to have followed this one, whatever the hardware's counter says.
    void pass(uint64_t sequence) { highest_ = std::max(highest_, sequence + 1); }

    // Takes a stamp from the hardware, which may be older than one that it has already taken.
    Vblank observe(uint32_t hardwareSequence, uint64_t time, uint64_t now) {
        Vblank seen{at(now).sequence + 1, time};
        if (followsHardware_ && hardwareSequence == hardwareAnchor_ && time > anchor_.time) {
            // Some drivers' number never moves. The stamps still do.
            seen.sequence = anchor_.sequence + (time - anchor_.time + period_ / 2) / period_;
        } else if (followsHardware_) {
            // The clock says roughly how often the 32 bits have wrapped.
            const uint64_t estimate = at(time).sequence - anchor_.sequence;
            const auto correction = int32_t(hardwareSequence - hardwareAnchor_ - uint32_t(estimate));
            seen.sequence = anchor_.sequence + estimate + uint64_t(int64_t(correction));
            if (seen.sequence < anchor_.sequence) return seen;
        }
        seen.sequence = std::max(seen.sequence, highest_);
        anchor_ = seen;
        hardwareAnchor_ = hardwareSequence;
        followsHardware_ = true;
        return seen;
    }

    uint64_t period() const { return period_; }

private:
    Vblank anchor_;
    uint64_t period_ = kNominalPeriod;
    uint64_t highest_ = 0;
    uint32_t hardwareAnchor_ = 0;
    bool followsHardware_ = false;
};

}  // namespace vitrine::kms
