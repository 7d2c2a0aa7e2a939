#include "kms/virtual/monitor.h"

#include <algorithm>
#include <cstdio>
#include <cstring>

namespace vitrine::kms {
namespace {

drm_mode_modeinfo timingsFor(const ModeRequest& request, uint32_t connectorType) {
    if (const auto television = televisionTimings(request, 0); television && isHdmiType(connectorType))
        return *television;
    drm_mode_modeinfo timings{};
    timings.hdisplay = timings.hsync_start = timings.hsync_end = timings.htotal = request.width;
    timings.vdisplay = timings.vsync_start = timings.vsync_end = timings.vtotal = request.height;
    timings.clock = 1;
    timings.type = DRM_MODE_TYPE_DRIVER;
    std::snprintf(timings.name, sizeof timings.name, "%ux%u", request.width, request.height);
    if (connectorType == DRM_MODE_CONNECTOR_SPI) return timings;
    // Totals in thousands make every rate in millihertz exact, with a clock in whole kilohertz.
    const uint32_t columns = request.width / 1000 + 1;
    const uint32_t rows = request.height / 1000 + 1;
    timings.htotal = columns * 1000;
    timings.vtotal = rows * 1000;
    timings.clock = columns * rows * request.millihertz;
    timings.vrefresh = (request.millihertz + 500) / 1000;
    return timings;
}

void sealBlock(uint8_t* block) {
    for (uint32_t i = 0; i < kEdidBlockSize - 1; ++i) block[kEdidBlockSize - 1] -= block[i];
}

}  // namespace

uint32_t monitorModes(const VirtualMonitor& monitor, uint32_t connectorType,
                      drm_mode_modeinfo (&modes)[kMaxVirtualModes]) {
    constexpr ModeRequest kSafeMode = {640, 480, 60'000};
    const bool listsModes = monitor.connected || connectorType == DRM_MODE_CONNECTOR_Composite;
    if (!listsModes || monitor.mode.width == 0) return 0;
    modes[0] = timingsFor(monitor.mode, connectorType);
    modes[0].type |= DRM_MODE_TYPE_PREFERRED;
    modes[1] = timingsFor(kSafeMode, connectorType);
    const bool larger = monitor.mode.width > kSafeMode.width && monitor.mode.height >= kSafeMode.height;
    return larger && !isPanelType(connectorType) ? 2 : 1;
}

std::span<const uint8_t> monitorEdid(const VirtualMonitor& monitor, uint8_t (&storage)[kVirtualEdidSize]) {
    if (!monitor.connected) return {};
    if (!monitor.edid.empty()) return monitor.edid;
    std::memset(storage, 0, sizeof storage);
    std::memset(storage + 1, 0xff, 6);
    storage[18] = 1;  // version 1.4
    storage[19] = 4;

    constexpr uint8_t kName[] = {0, 0, 0, 0xfc, 0, 'V', 'i', 'r', 't', 'u', 'a', 'l', '\n', ' ', ' ', ' ', ' ', ' '};
    std::memcpy(storage + 54, kName, sizeof kName);
    const uint32_t hertz = (monitor.mode.millihertz + 999) / 1000;
    const uint32_t lowest = monitor.variableRefresh ? (hertz + 1) / 2 : std::min(hertz, 24u);
    const uint32_t highest = std::max(hertz, 240u);
    const uint8_t beyond255 = highest > 255 ? 2 : 0;
    const uint8_t ranges[] = {0, 0, 0, 0xfd, beyond255, uint8_t(lowest), uint8_t(beyond255 ? highest - 255 : highest)};
    std::memcpy(storage + 72, ranges, sizeof ranges);
    storage[126] = monitor.hdr;  // extension blocks
    sealBlock(storage);
    if (!monitor.hdr) return {storage, kEdidBlockSize};

    // A CTA block: BT.2020 and DCI-P3 colorimetry, then the PQ and HLG transfer functions.
    constexpr uint8_t kCta[] = {2, 3, 12, 0, 0xe3, 5, 0x80, 0x80, 0xe3, 6, 0x0d, 1};
    std::memcpy(storage + kEdidBlockSize, kCta, sizeof kCta);
    sealBlock(storage + kEdidBlockSize);
    return storage;
}

}  // namespace vitrine::kms
