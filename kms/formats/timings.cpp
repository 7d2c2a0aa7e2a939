#include "kms/formats/timings.h"

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstring>

namespace vitrine::kms {

Refresh refreshOf(const drm_mode_modeinfo& timings) {
    uint64_t pixels = uint64_t(timings.htotal) * timings.vtotal * std::clamp<uint32_t>(timings.vscan, 1, 16);
    uint64_t kilohertz = timings.clock;
    if (timings.flags & DRM_MODE_FLAG_DBLSCAN) pixels *= 2;
    if (timings.flags & DRM_MODE_FLAG_INTERLACE) kilohertz *= 2;
    // A clock of 1 kHz is the kernel's placeholder for panels that have none.
    if (pixels == 0 || timings.clock <= 1) return {};
    const uint64_t millihertz = (kilohertz * 1'000'000 + pixels / 2) / pixels;
    if (millihertz < kMinMillihertz || millihertz > 2 * kMaxMillihertz) return {};
    return {uint32_t(millihertz), pixels * 1'000'000 / kilohertz};  // the period is rounded down, as the kernel's is
}

bool sameTimings(const drm_mode_modeinfo& a, const drm_mode_modeinfo& b) {
    return std::memcmp(&a, &b, offsetof(drm_mode_modeinfo, vrefresh)) == 0 && a.flags == b.flags;
}

drm_mode_modeinfo reducedBlankingTimings(const ModeRequest& request) {
    constexpr uint64_t kMinBlankNanoseconds = 460'000;
    constexpr uint32_t kSyncLines = 8;
    constexpr uint32_t kBackPorchLines = 6;
    const uint64_t period = 1'000'000'000'000 / request.millihertz;
    const auto blankLines =
        std::max(uint32_t(kMinBlankNanoseconds * request.height / (period - kMinBlankNanoseconds)) + 1,
                 1 + kSyncLines + kBackPorchLines);

    drm_mode_modeinfo timings{};
    timings.hdisplay = request.width;
    timings.hsync_start = request.width + 8;
    timings.hsync_end = request.width + 40;
    timings.htotal = request.width + 80;
    timings.vdisplay = request.height;
    timings.vtotal = request.height + blankLines;
    timings.vsync_end = timings.vtotal - kBackPorchLines;
    timings.vsync_start = timings.vsync_end - kSyncLines;
    timings.clock = uint32_t(uint64_t(timings.htotal) * timings.vtotal * request.millihertz / 1'000'000);
    timings.vrefresh = (request.millihertz + 500) / 1000;
    timings.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC;
    timings.type = DRM_MODE_TYPE_USERDEF;
    std::snprintf(timings.name, sizeof timings.name, "%ux%u", request.width, request.height);
    return timings;
}

}  // namespace vitrine::kms
