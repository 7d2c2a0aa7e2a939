#pragma once

#include <cstdint>

#include "kms/formats/timings.h"

namespace vitrine::kms {

class Display;

// Belongs to its display, never changes, and keeps its address for as long as the card is open.
struct Mode {
    Display* display = nullptr;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t millihertz = 0;
    uint64_t period = 0;  // nanoseconds from one refresh to the next
    drm_mode_modeinfo timings{};
};

inline Mode describeMode(const drm_mode_modeinfo& timings) {
    const Refresh refresh = refreshOf(timings);
    return {nullptr, timings.hdisplay, timings.vdisplay, refresh.millihertz, refresh.period, timings};
}

}  // namespace vitrine::kms
