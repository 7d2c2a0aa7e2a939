#include "runtime/present/refresh_grid.h"

#include <algorithm>

#include "raster/base/assert.h"

namespace vitrine::present {
namespace {

constexpr uint32_t kCyclesToMeasure = 60;

uint64_t distance(uint64_t first, uint64_t second) { return std::max(first, second) - std::min(first, second); }

}  // namespace

void RefreshGrid::restart(uint64_t period) {
    VITRINE_ASSERT(period > 0);
    period_ = period;
    forgetPhase();
}

void RefreshGrid::forgetPhase() {
    hasPhase_ = false;
    runLength_ = 0;
}

void RefreshGrid::setPhase(uint64_t time) {
    anchor_ = time;
    hasPhase_ = true;
}

void RefreshGrid::observe(uint64_t time, uint64_t sequence) {
    if (hasPhase_ && time <= anchor_) return;
    if (hasPhase_ && sequence == sequence_ + 1) measure(time - anchor_);
    sequence_ = sequence;
    setPhase(time);
}

// Pixel clocks often miss the mode's figure by a percent. A long run of even cycles overrules the mode.
void RefreshGrid::measure(uint64_t interval) {
    if (runLength_ && distance(interval, runDuration_ / runLength_) > interval / 64) runLength_ = 0;
    runDuration_ = interval + (runLength_ ? runDuration_ : 0);
    if (++runLength_ < kCyclesToMeasure) return;
    const uint64_t measured = runDuration_ / runLength_;
    if (distance(measured, period_) > period_ / 2000) period_ = measured;
    runLength_ = 0;
}

uint64_t RefreshGrid::atOrAfter(uint64_t time) const {
    if (time <= anchor_) return time + (anchor_ - time) % period_;
    return time + (period_ - (time - anchor_) % period_) % period_;
}

uint64_t RefreshGrid::atOrBefore(uint64_t time) const {
    const uint64_t after = atOrAfter(time);
    return after == time ? time : after - std::min(after, period_);
}

}  // namespace vitrine::present
