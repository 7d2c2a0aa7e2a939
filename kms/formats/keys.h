// The KMS properties that Vitrine knows, by name. Any of them may be missing from an object.
#pragma once

#include <cstdint>

#include "kms/base/geometry.h"

namespace vitrine::kms {

enum class Key : uint8_t {
    // Planes; CrtcId is also a connector's.
    FbId,
    CrtcId,
    SrcX,
    SrcY,
    SrcW,
    SrcH,
    CrtcX,
    CrtcY,
    CrtcW,
    CrtcH,
    Rotation,
    Alpha,
    BlendMode,
    ColorEncoding,
    ColorRange,
    Zpos,
    DamageClips,
    InFormats,
    Type,
    // CRTCs
    Active,
    ModeId,
    VrrEnabled,
    GammaLut,
    GammaLutSize,
    // Connectors
    Edid,
    Dpms,
    LinkStatus,
    PanelOrientation,
    VrrCapable,
    Colorspace,
    HdrMetadata,
    BroadcastRgb,
    LeftMargin,
    RightMargin,
    TopMargin,
    BottomMargin,
};
constexpr uint32_t kKeyCount = uint32_t(Key::BottomMargin) + 1;
constexpr uint32_t kMaxChoices = 6;

// Choices of enumerated properties. The kernel's names are its interface, so their values are looked up.
// The choices of Rotation are the bit numbers of DRM_MODE_ROTATE_* and _REFLECT_*.
// Blend is what a framebuffer's alpha channel means. Cutout is not the kernel's: each pixel is either opaque or all
// zeros, which looks the same in both of the ways to blend.
enum class Blend : uint8_t { Opaque, Premultiplied, Coverage, Cutout };
enum class YuvEncoding : uint8_t { Bt601, Bt709, Bt2020 };
enum class YuvRange : uint8_t { Limited, Full };
enum class RgbRange : uint8_t { Automatic, Full, Limited };
enum class Colorimetry : uint8_t { Default, Bt2020, DisplayP3 };
enum class Mounting : uint8_t { Normal, UpsideDown, LeftSideUp, RightSideUp };

// What the Type property says, in the order in which planes are listed.
enum class PlaneKind : uint8_t { Primary, Cursor, Overlay };

const char* keyName(Key key);
// Null past the last choice.
const char* choiceName(Key key, uint32_t choice);

// The value of the rotation property for a transform, from the supported bits; 0 when they cannot express it.
uint32_t rotationBits(Transform transform, uint32_t supported);

}  // namespace vitrine::kms
