#pragma once

#include <cstdint>

namespace vitrine::present {

// The refresh cycles of one display, as a grid of times in nanoseconds through the last cycle that was seen.
class RefreshGrid {
public:
    static constexpr uint64_t kDefaultPeriod = 16'666'667;

    // A new mode. The phase is unknown until the next `observe` or `setPhase`.
    void restart(uint64_t period);
    void forgetPhase();
    void setPhase(uint64_t time);
    // A vblank that the driver reported.
    void observe(uint64_t time, uint64_t sequence);

    bool hasPhase() const { return hasPhase_; }
    uint64_t period() const { return period_; }
    uint64_t anchor() const { return anchor_; }
    uint64_t atOrAfter(uint64_t time) const;
    uint64_t atOrBefore(uint64_t time) const;

private:
    void measure(uint64_t interval);

    uint64_t period_ = kDefaultPeriod;
    uint64_t anchor_ = 0;
    uint64_t runDuration_ = 0;
    uint32_t runLength_ = 0;
    uint64_t sequence_ = 0;
    bool hasPhase_ = false;
};

}  // namespace vitrine::present
