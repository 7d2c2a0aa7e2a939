#include "kms/formats/keys.h"

#include <drm_mode.h>

#include <cstring>

#include "kms/formats/connector_type.h"

namespace vitrine::kms {
namespace {

// Lists of strings, each ended by an empty one: a table of pointers would need relocations.
const char* nthString(const char* list, uint32_t n) {
    for (; *list && n > 0; --n) list += std::strlen(list) + 1;
    return *list ? list : nullptr;
}

const char* choiceNames(Key key) {
    switch (key) {
        case Key::Rotation: return "rotate-0\0rotate-90\0rotate-180\0rotate-270\0reflect-x\0reflect-y\0";
        case Key::BlendMode: return "None\0Pre-multiplied\0Coverage\0";
        case Key::ColorEncoding: return "ITU-R BT.601 YCbCr\0ITU-R BT.709 YCbCr\0ITU-R BT.2020 YCbCr\0";
        case Key::ColorRange: return "YCbCr limited range\0YCbCr full range\0";
        case Key::BroadcastRgb: return "Automatic\0Full\0Limited 16:235\0";
        case Key::PanelOrientation: return "Normal\0Upside Down\0Left Side Up\0Right Side Up\0";
        case Key::Colorspace: return "Default\0BT2020_RGB\0DCI-P3_RGB_D65\0";
        default: return "";
    }
}

}  // namespace

const char* keyName(Key key) {
    return nthString(
        "FB_ID\0CRTC_ID\0SRC_X\0SRC_Y\0SRC_W\0SRC_H\0CRTC_X\0CRTC_Y\0CRTC_W\0CRTC_H\0"
        "rotation\0alpha\0pixel blend mode\0COLOR_ENCODING\0COLOR_RANGE\0zpos\0FB_DAMAGE_CLIPS\0IN_FORMATS\0type\0"
        "ACTIVE\0MODE_ID\0VRR_ENABLED\0GAMMA_LUT\0GAMMA_LUT_SIZE\0"
        "EDID\0DPMS\0link-status\0panel orientation\0vrr_capable\0Colorspace\0HDR_OUTPUT_METADATA\0"
        "Broadcast RGB\0left margin\0right margin\0top margin\0bottom margin\0",
        unsigned(key));
}

const char* choiceName(Key key, uint32_t choice) { return nthString(choiceNames(key), choice); }

const char* connectorTypeName(uint32_t type) {
    const char* name = nthString(
        "Unknown\0VGA\0DVI-I\0DVI-D\0DVI-A\0Composite\0SVIDEO\0LVDS\0Component\0DIN\0DP\0HDMI-A\0HDMI-B\0TV\0eDP\0"
        "Virtual\0DSI\0DPI\0Writeback\0SPI\0USB\0",
        type);
    return name ? name : "Unknown";
}

uint32_t rotationBits(Transform transform, uint32_t supported) {
    // The kernel reflects first too, but then turns counter-clockwise.
    const uint32_t turns = (4 - unsigned(transform)) & 3;
    const bool mirrored = transform >= Transform::Mirror;
    const uint32_t direct = DRM_MODE_ROTATE_0 << turns | (mirrored ? DRM_MODE_REFLECT_X : 0);
    // Half a turn is the same as both reflections.
    const uint32_t opposite =
        DRM_MODE_ROTATE_0 << (turns ^ 2) | DRM_MODE_REFLECT_Y | (mirrored ? 0 : DRM_MODE_REFLECT_X);
    if ((direct & ~supported) == 0) return direct;
    return (opposite & ~supported) == 0 ? opposite : 0;
}

}  // namespace vitrine::kms
