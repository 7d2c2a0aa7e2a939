#include "kms/formats/timings.h"

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstring>

namespace vitrine::kms {
namespace {

// The sizes of one axis: visible, then where sync starts and ends, then in all.
struct Axis {
    uint16_t display, syncStart, syncEnd, total;
};

struct TelevisionFormat {
    Axis across, down;
    uint16_t hertz;
};

constexpr Axis k720Lines = {720, 725, 730, 750};
constexpr Axis k1080Lines = {1080, 1084, 1089, 1125};
constexpr Axis k2160Lines = {2160, 2168, 2178, 2250};

// CTA-861's codes 1, 2, 17, 19, 4, 32 to 34, 31, 16 and 93 to 97.
constexpr TelevisionFormat kTelevisionFormats[] = {
    {{640, 656, 752, 800}, {480, 490, 492, 525}, 60}, {{720, 736, 798, 858}, {480, 489, 495, 525}, 60},
    {{720, 732, 796, 864}, {576, 581, 586, 625}, 50}, {{1280, 1720, 1760, 1980}, k720Lines, 50},
    {{1280, 1390, 1430, 1650}, k720Lines, 60},        {{1920, 2558, 2602, 2750}, k1080Lines, 24},
    {{1920, 2448, 2492, 2640}, k1080Lines, 25},       {{1920, 2008, 2052, 2200}, k1080Lines, 30},
    {{1920, 2448, 2492, 2640}, k1080Lines, 50},       {{1920, 2008, 2052, 2200}, k1080Lines, 60},
    {{3840, 5116, 5204, 5500}, k2160Lines, 24},       {{3840, 4896, 4984, 5280}, k2160Lines, 25},
    {{3840, 4016, 4104, 4400}, k2160Lines, 30},       {{3840, 4896, 4984, 5280}, k2160Lines, 50},
    {{3840, 4016, 4104, 4400}, k2160Lines, 60},
};

drm_mode_modeinfo makeTimings(const Axis& across, const Axis& down, uint32_t kilohertz, uint32_t flags) {
    drm_mode_modeinfo timings{kilohertz,
                              across.display,
                              across.syncStart,
                              across.syncEnd,
                              across.total,
                              0,
                              down.display,
                              down.syncStart,
                              down.syncEnd,
                              down.total,
                              0,
                              0,
                              flags,
                              DRM_MODE_TYPE_USERDEF};
    timings.vrefresh = (refreshOf(timings).millihertz + 500) / 1000;
    std::snprintf(timings.name, sizeof timings.name, "%ux%u", across.display, down.display);
    return timings;
}

}  // namespace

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

    const auto width = uint16_t(request.width);
    const auto lines = uint16_t(request.height + blankLines);
    const Axis across{width, uint16_t(width + 8), uint16_t(width + 40), uint16_t(width + 80)};
    const Axis down{uint16_t(request.height), uint16_t(lines - kBackPorchLines - kSyncLines),
                    uint16_t(lines - kBackPorchLines), lines};
    return makeTimings(across, down, uint32_t(uint64_t(across.total) * lines * request.millihertz / 1'000'000),
                       DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC);
}

std::optional<drm_mode_modeinfo> televisionTimings(const ModeRequest& request, uint32_t tolerance) {
    for (const TelevisionFormat& format : kTelevisionFormats) {
        if (format.across.display != request.width || format.down.display != request.height) continue;
        const uint32_t whole = format.hertz * 1000u;
        // 24, 30 and 60 Hz also exist a thousandth slower.
        const uint32_t slower = (whole * 1000 + 500) / 1001;
        const bool slow = format.hertz % 6 == 0 && request.millihertz < (whole + slower) / 2;
        if (distance(slow ? slower : whole, request.millihertz) > tolerance) continue;
        const uint32_t kilohertz = uint32_t(format.across.total) * format.down.total * format.hertz / 1000;
        return makeTimings(format.across, format.down, slow ? (kilohertz * 1000 + 500) / 1001 : kilohertz,
                           request.height < 720 ? DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC
                                                : DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC);
    }
    return std::nullopt;
}

}  // namespace vitrine::kms
