// What some drivers need that no probe can find out.
#pragma once

#include <cstdint>

namespace vitrine::kms {

enum class Quirk : uint8_t {
    LayoutAtEnable,   // a new format or pitch on the primary plane needs the CRTC switched off and on
    ResizeIsModeset,  // a visible plane cannot change its size, pitch or format in a flip
    StraightAlpha,    // planes without a blend mode take colours that are not premultiplied
    UnknownAlpha,     // the source does not say which they take
    Firmware,         // it shows a framebuffer that firmware left, which dies when the real driver starts
    AnyTiming,        // no driver's: a panel may be sent timings other than its own
};

// In the order of Quirk.
#define KMS_QUIRK_NAMES "layout-at-enable, resize-is-modeset, straight-alpha, unknown-alpha, firmware, any-timing"

// A set of bit(Quirk), by the name that DRM_IOCTL_VERSION gives.
uint32_t quirksOf(const char* driver);

}  // namespace vitrine::kms
