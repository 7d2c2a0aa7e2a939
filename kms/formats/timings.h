// The timings of a video signal.
#pragma once

#include <drm_mode.h>

#include <cstdint>
#include <optional>

namespace vitrine::kms {

constexpr uint32_t kMaxModeSize = 8192;
constexpr uint32_t kMinMillihertz = 1'000;
constexpr uint32_t kMaxMillihertz = 500'000;
constexpr uint64_t kNominalPeriod = 16'666'666;  // 60 Hz, for displays that have no rate of their own

// A mode as people name it. Zeros stand for "any".
struct ModeRequest {
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t millihertz = 0;
};

struct Refresh {
    uint32_t millihertz = 60'000;
    uint64_t period = kNominalPeriod;  // nanoseconds from one refresh to the next
};

// From clock and totals. Timings that give a meaningless rate, as SPI panels' do, count as 60 Hz.
Refresh refreshOf(const drm_mode_modeinfo& timings);

bool sameTimings(const drm_mode_modeinfo& a, const drm_mode_modeinfo& b);

// VESA Coordinated Video Timings with reduced blanking, version 2, which keeps any width and comes closest to the rate.
// The request must be complete and within the limits above.
drm_mode_modeinfo reducedBlankingTimings(const ModeRequest& request);

// The CTA-861 timings of a progressive television format within `tolerance` millihertz of the request.
std::optional<drm_mode_modeinfo> televisionTimings(const ModeRequest& request, uint32_t tolerance);

constexpr uint32_t distance(uint32_t a, uint32_t b) { return a > b ? a - b : b - a; }

}  // namespace vitrine::kms
