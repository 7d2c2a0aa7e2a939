#include "kms/virtual/models.h"

#include <iterator>

#include "kms/base/assert.h"

namespace vitrine::kms {
namespace {

enum Feature : uint8_t { NoVblank = 1, Television = 2, Gamma = 4, LateFlips = 8 };

struct Model {
    char driver[10];
    uint8_t connectors[3];  // their types; only the first may be 0, which is Unknown
    uint16_t width;
    uint16_t height;
    uint16_t millihertz;
    uint16_t minSize;
    uint16_t maxSize;
    uint8_t pitchAlignment;
    uint8_t features;
    uint8_t habits;
    PlaneRun planes[4];
};

using enum PlaneKind;
using enum PlaneRun::Trait;

constexpr uint16_t kPlain = bit(Format::Xrgb8888) | bit(Format::Rgb565);
constexpr uint16_t kOpaque = kPlain | bit(Format::Xbgr8888);
constexpr uint16_t kEightBit = kOpaque | bit(Format::Argb8888) | bit(Format::Abgr8888);
constexpr uint16_t kPlanar = bit(Format::Nv12) | bit(Format::Yuv420);

constexpr uint16_t kVc4Formats = kRgbFormats | kPlanar;
constexpr uint16_t kVc4Traits = Scales | Alpha | BlendMode | YuvProperties;
constexpr uint8_t kVc4Rotations = DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 | DRM_MODE_REFLECT_MASK;

// Raspberry Pi 4: vc4_plane_init(), vc4_plane_create_additional_planes(), vc4_vec_connector_detect().
constexpr Model vc4(uint8_t overlays) {
    return {"vc4",
            {DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTOR_Composite},
            1920,
            1080,
            60'000,
            1,
            7680,
            1,
            Television,
            0,
            {{Primary, 1, kVc4Formats, kVc4Traits | FixedZpos, 0, kVc4Rotations},
             {Overlay, overlays, kVc4Formats, kVc4Traits | Shared | Zpos | ZposAboveZero, 1, kVc4Rotations},
             {Cursor, 1, kVc4Formats, kVc4Traits | Zpos | ZposAboveZero, uint8_t(overlays + 1), kVc4Rotations}}};
}

constexpr uint16_t kIpuTraits = Zpos | YuvProperties | NoBt2020 | NoFullRange;
constexpr uint16_t kVop2Traits = Scales | Alpha | BlendMode | Zpos;
constexpr uint8_t kVop2Rotations = DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_Y;
constexpr uint16_t kClusterFormats =
    kEightBit | bit(Format::Xrgb2101010) | bit(Format::Xbgr2101010) | bit(Format::Yuyv);

// clang-format off
constexpr Model kModels[] = {
    vc4(16),
    vc4(48),  // the Raspberry Pi kernel
    // i.MX6UL: mxsfb_kms_init(), mxsfb_plane_atomic_check(), mxsfb_set_formats().
    {"mxsfb-drm", {DRM_MODE_CONNECTOR_DPI}, 800, 480, 57'900, 120, kMaxModeSize, 1, 0, bit(Habit::LayoutAtEnable),
     {{Primary, 1, kPlain, CoversMode}, {Overlay, 1, kPlain | bit(Format::Argb8888), CoversMode, 1}}},
    // i.MX8M Plus: lcdif_set_formats(), lcdif_set_mode().
    {"imx-lcdif", {DRM_MODE_CONNECTOR_LVDS}, 1280, 800, 60'000, 120, kMaxModeSize, 1, 0, bit(Habit::LayoutAtEnable),
     {{Primary, 1, kOpaque | bit(Format::Yuyv), CoversMode | YuvProperties}}},
    // i.MX6Q: ipu_plane_init(), ipu_plane_atomic_check(). The driver does not say how alpha blends; straight is assumed.
    {"imx-drm", {DRM_MODE_CONNECTOR_LVDS}, 1024, 600, 60'000, 1, 4096, 32, 0,
     bit(Habit::ResizeIsModeset) | bit(Habit::StraightAlpha),
     {{Primary, 1, kEightBit | kYuvFormats, kIpuTraits | CoversMode},
      {Overlay, 1, kEightBit | kYuvFormats, kIpuTraits, 1}}},
    // Allwinner H3: sun8i_layers_init(), sun8i_vi_layer_init_one(), sun8i_ui_layer_init_one(). The same is assumed.
    {"sun4i-drm", {DRM_MODE_CONNECTOR_HDMIA}, 1280, 720, 60'000, 1, 8192, 2, 0, bit(Habit::StraightAlpha),
     {{Overlay, 1, kOpaque | kYuvFormats, Scales | Alpha | Zpos | YuvProperties | NoBt2020},
      {Primary, 1, kEightBit, Scales | Alpha | Zpos, 1},
      {Overlay, 2, kEightBit, Scales | Alpha | Zpos, 2}}},
    // RK3568: rk3568_vop_win_data, vop2_plane_init(), rockchip_vop2_mod_supported().
    {"rockchip", {DRM_MODE_CONNECTOR_HDMIA}, 1920, 1080, 60'000, 1, 4096, 64, 0, 0,
     {{Primary, 1, kEightBit, kVop2Traits, 0, kVop2Rotations},
      {Overlay, 1, kEightBit, kVop2Traits, 1, kVop2Rotations},
      {Overlay, 2, kEightBit | bit(Format::Nv12), kVop2Traits, 2, kVop2Rotations},
      {Overlay, 2, kClusterFormats, kVop2Traits, 4, kVop2Rotations, kClusterFormats}}},
    // AM335x: tilcdc_plane_atomic_check(), tilcdc_crtc_update_fb().
    {"tilcdc", {DRM_MODE_CONNECTOR_DPI}, 800, 480, 60'000, 1, 2048, 1, LateFlips, bit(Habit::ResizeIsModeset),
     {{Primary, 1, kPlain, CoversMode}}},
    // STM32MP157: ltdc_crtc_init(), ltdc_plane_atomic_update(), stm_gem_dma_dumb_create().
    {"stm", {DRM_MODE_CONNECTOR_DSI}, 480, 800, 50'000, 1, 2048, 128, Gamma, bit(Habit::StraightAlpha),
     {{Primary, 1, kPlain | bit(Format::Argb8888), Alpha | FixedZpos},
      {Overlay, 1, kPlain | bit(Format::Argb8888), Alpha | FixedZpos, 1}}},
    // An ILI9341: mipi_dbi_dev_init_with_formats().
    {"ili9341", {DRM_MODE_CONNECTOR_SPI}, 320, 240, 60'000, 1, kMaxModeSize, 1, NoVblank, bit(Habit::OneSize),
     {{Primary, 1, kPlain, CoversMode | Damage}}},
    // What firmware has left: simpledrm_device_create().
    {"simpledrm", {DRM_MODE_CONNECTOR_Unknown}, 1024, 768, 60'000, 1, kMaxModeSize, 1, NoVblank, bit(Habit::OneSize),
     {{Primary, 1, bit(Format::Xrgb8888), CoversMode | Damage}}},
};
// clang-format on
static_assert(std::size(kModels) == kModelCount);

}  // namespace

VirtualConfig modelConfig(uint32_t index) {
    KMS_ASSERT(index < kModelCount);
    const Model& model = kModels[index];
    VirtualConfig config;
    config.monitors[0].mode = {model.width, model.height, model.millihertz};
    config.connectors[0].type = model.connectors[0];
    for (uint32_t& count = config.displayCount; count < std::size(model.connectors) && model.connectors[count];
         ++count) {
        config.connectors[count].type = model.connectors[count];
        config.monitors[count] = {{720, 480, 60'000}, false};
    }
    config.driver = model.driver;
    config.planes = model.planes;
    config.habits = model.habits;
    config.pitchAlignment = model.pitchAlignment;
    config.minSize = model.minSize;
    config.maxSize = model.maxSize;
    config.asyncFlips = false;
    config.vblank = !(model.features & NoVblank);
    config.television = model.features & Television;
    config.gamma = model.features & Gamma;
    config.flipLeadTime = model.features & LateFlips ? 1'000'000 : 0;
    return config;
}

}  // namespace vitrine::kms
