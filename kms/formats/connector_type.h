// What a connector's DRM_MODE_CONNECTOR_* type says of the display behind it.
#pragma once

#include <drm_mode.h>

#include <cstdint>

// Newer than the oldest libdrm that is supported.
#ifndef DRM_MODE_CONNECTOR_USB
#define DRM_MODE_CONNECTOR_USB 20
#endif

namespace vitrine::kms {

// As in the kernel's connector names.
const char* connectorTypeName(uint32_t type);

// Unknown is among them because older panel drivers and firmware framebuffers state no type.
constexpr bool isPanelType(uint32_t type) {
    return type == DRM_MODE_CONNECTOR_LVDS || type == DRM_MODE_CONNECTOR_eDP || type == DRM_MODE_CONNECTOR_DSI ||
           type == DRM_MODE_CONNECTOR_DPI || type == DRM_MODE_CONNECTOR_SPI || type == DRM_MODE_CONNECTOR_Unknown;
}
constexpr bool isHdmiType(uint32_t type) {
    return type == DRM_MODE_CONNECTOR_HDMIA || type == DRM_MODE_CONNECTOR_HDMIB;
}
// It hangs on a bus, apart from the chip's own display controller.
constexpr bool isPeripheralType(uint32_t type) {
    return type == DRM_MODE_CONNECTOR_SPI || type == DRM_MODE_CONNECTOR_USB;
}

}  // namespace vitrine::kms
