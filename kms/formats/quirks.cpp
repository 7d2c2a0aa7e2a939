#include "kms/formats/quirks.h"

#include <cstring>

#include "kms/base/geometry.h"

namespace vitrine::kms {
namespace {

struct Row {
    char driver[15];
    Quirk quirk;
};

// The only place that knows a driver by its name. Each row cites where Linux 6.12 shows it.
constexpr Row kRows[] = {
    // mxsfb_set_formats() runs only from mxsfb_crtc_atomic_enable(), and no check asks for a modeset.
    {"mxsfb-drm", Quirk::LayoutAtEnable},
    // Likewise lcdif_set_formats(), and the pitch in lcdif_set_mode().
    {"imx-lcdif", Quirk::LayoutAtEnable},
    // ipu_plane_atomic_check() sets mode_changed.
    {"imx-drm", Quirk::ResizeIsModeset},
    // ltdc_plane_atomic_update() multiplies the source by its own alpha: BF1_PAXCA.
    {"stm", Quirk::StraightAlpha},
    // sun8i_mixer_bind() writes a blend mode that the driver calls unknown magic, and never the premultiply register.
    {"sun4i-drm", Quirk::UnknownAlpha},
    // These only switch a pixel's alpha on: ipu_plane_atomic_update(), mxsfb_plane_overlay_atomic_update() and
    // atmel_hlcdc_plane_update_general_settings().
    {"imx-drm", Quirk::UnknownAlpha},
    {"mxsfb-drm", Quirk::UnknownAlpha},
    {"atmel-hlcdc", Quirk::UnknownAlpha},
    // simpledrm_device_create() and ofdrm_device_create() keep the memory until a driver evicts them through the
    // aperture helpers, which mxsfb, ipuv3, tilcdc and tidss never call.
    {"simpledrm", Quirk::Firmware},
    {"ofdrm", Quirk::Firmware},
};

}  // namespace

uint32_t quirksOf(const char* driver) {
    uint32_t quirks = 0;
    for (const Row& row : kRows) quirks |= std::strcmp(row.driver, driver) == 0 ? bit(row.quirk) : 0;
    return quirks;
}

}  // namespace vitrine::kms
