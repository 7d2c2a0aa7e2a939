#include "runtime/present/rhythm.h"

#include <algorithm>

namespace vitrine::present {
namespace {

constexpr uint32_t kCyclesToMeasure = 60;

uint64_t distance(uint64_t first, uint64_t second) { return std::max(first, second) - std::min(first, second); }

}  // namespace

void Rhythm::restart(uint64_t period) {
    period_ = period;
    forgetPhase();
}

void Rhythm::forgetPhase() {
    hasPhase_ = false;
    runLength_ = 0;
}

void Rhythm::setPhase(uint64_t time) {
    anchor_ = time;
    hasPhase_ = true;
}

void Rhythm::observe(uint64_t time, uint64_t sequence) {
    if (hasPhase_ && time <= anchor_) return;
    if (hasPhase_ && sequence == sequence_ + 1) measure(time - anchor_);
    sequence_ = sequence;
    setPhase(time);
}

// Pixel clocks often miss the mode's figure by a percent. A long run of even cycles overrules the mode.
void Rhythm::measure(uint64_t interval) {
    if (runLength_ && distance(interval, runDuration_ / runLength_) > interval / 64) runLength_ = 0;
    runDuration_ = interval + (runLength_ ? runDuration_ : 0);
    if (++runLength_ < kCyclesToMeasure) return;
    const uint64_t measured = runDuration_ / runLength_;
    if (distance(measured, period_) > period_ / 2000) period_ = measured;
    runLength_ = 0;
}

uint64_t Rhythm::atOrAfter(uint64_t time) const {
    if (time <= anchor_) return time + (anchor_ - time) % period_;
    return time + (period_ - (time - anchor_) % period_) % period_;
}

uint64_t Rhythm::atOrBefore(uint64_t time) const {
    const uint64_t after = atOrAfter(time);
    return after == time ? time : after - std::min(after, period_);
}

}  // namespace vitrine::present
