#include "kms/virtual/hardware.h"

#include <xf86drmMode.h>

#include <bit>

namespace vitrine::kms {
namespace {

constexpr uint32_t kAtomic = DRM_MODE_PROP_ATOMIC;
constexpr uint32_t kImmutable = DRM_MODE_PROP_IMMUTABLE;

bool planeHas(const VirtualPlane& plane, Key key) {
    switch (key) {
        case Key::Rotation: return plane.rotations != 0;
        case Key::Alpha: return plane.has(PlaneRun::Alpha);
        case Key::BlendMode: return plane.has(PlaneRun::BlendMode);
        case Key::ColorEncoding:
        case Key::ColorRange: return plane.has(PlaneRun::YuvProperties);
        case Key::Zpos: return plane.has(PlaneRun::Zpos) || plane.has(PlaneRun::FixedZpos);
        case Key::DamageClips: return plane.has(PlaneRun::Damage);
        default: return key <= Key::Type;
    }
}

}  // namespace

VirtualHardware::VirtualHardware(const VirtualConfig& config) : VirtualConfig(config) {
    for (uint32_t index = 0; index < displayCount; ++index) {
        if (!connectors[index].possibleCrtcs) connectors[index].possibleCrtcs = bit(index);
    }
    for (const PlaneRun& run : planes) addPlanes(run);
    if (!planes.empty()) return;

    using enum PlaneRun::Trait;
    const uint32_t traits =
        Alpha * alpha | BlendMode * blendMode | Damage * damageClips | (zposImmutable ? FixedZpos : Zpos) * zpos;
    const uint32_t videoTraits = traits | Scales * scaling | YuvProperties;
    const uint8_t rotations = rotation ? DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK : 0;
    const auto count = uint8_t(sharedOverlays ? overlays * displayCount : overlays);
    const auto all = uint16_t(formats);
    addPlanes({PlaneKind::Primary, 1, all, uint16_t(videoTraits | CoversMode * primaryCoversMode), 0, rotations});
    addPlanes({PlaneKind::Overlay, count, all, uint16_t(videoTraits | Shared * sharedOverlays), 1, rotations});
    addPlanes({PlaneKind::Cursor, cursor, uint16_t(all & bit(Format::Argb8888)), uint16_t(traits), uint8_t(count + 1),
               rotations});
}

void VirtualHardware::addPlanes(const PlaneRun& run) {
    const bool shared = run.traits & PlaneRun::Shared;
    for (uint32_t crtc = 0; crtc < (shared ? 1 : displayCount); ++crtc) {
        for (uint32_t nth = 0; nth < run.count && planeCount < kVirtualPlanes; ++nth) {
            if (run.kind == PlaneKind::Primary) primaries[crtc] = planeCount;
            VirtualPlane& added = plane[planeCount++] = {run, uint8_t(shared ? bit(displayCount) - 1 : bit(crtc))};
            added.zpos += nth;
            anyFormats |= run.formats & ~run.compressedFormats;
        }
    }
}

bool VirtualHardware::hasProperty(uint32_t object, Key key) const {
    if (isPlane(object)) return planeHas(plane[object - kFirstPlane], key);
    if (isCrtc(object)) return key >= Key::Active && key <= (gamma ? Key::GammaLutSize : Key::VrrEnabled);
    if (!isConnector(object) || (key != Key::CrtcId && key < Key::Edid) || unsigned(key) >= kKeyCount) return false;
    if (key == Key::Colorspace || key == Key::HdrMetadata) return monitors[object - kFirstConnector].hdr;
    return key < Key::BroadcastRgb || television;
}

PropertyRule VirtualHardware::planeRule(const VirtualPlane& owner, Key key) const {
    switch (key) {
        case Key::CrtcX:
        case Key::CrtcY: return {DRM_MODE_PROP_SIGNED_RANGE | kAtomic, INT32_MIN, INT32_MAX};
        case Key::CrtcW:
        case Key::CrtcH: return {DRM_MODE_PROP_RANGE | kAtomic, 0, INT32_MAX};
        case Key::Rotation: return {DRM_MODE_PROP_BITMASK, 0, owner.rotations, owner.rotations};
        case Key::Alpha: return {DRM_MODE_PROP_RANGE, 0, 0xffff};
        case Key::BlendMode: return {DRM_MODE_PROP_ENUM, 0, 2};
        case Key::ColorEncoding: return {DRM_MODE_PROP_ENUM, 0, 2, owner.has(PlaneRun::NoBt2020) ? 3u : 7u};
        case Key::ColorRange: return {DRM_MODE_PROP_ENUM, 0, 1, owner.has(PlaneRun::NoFullRange) ? 1u : 3u};
        case Key::Zpos: {
            int64_t highest = -1;
            for (uint32_t i = 0; i < planeCount; ++i) {
                highest += (plane[i].possibleCrtcs & owner.possibleCrtcs & -owner.possibleCrtcs) != 0;
            }
            return {DRM_MODE_PROP_RANGE | (owner.has(PlaneRun::FixedZpos) ? kImmutable : 0),
                    owner.has(PlaneRun::ZposAboveZero), highest};
        }
        default: return {DRM_MODE_PROP_RANGE | kAtomic, 0, UINT32_MAX};
    }
}

PropertyRule VirtualHardware::rule(uint32_t object, Key key) const {
    switch (key) {
        case Key::FbId:
        case Key::CrtcId: return {DRM_MODE_PROP_OBJECT | kAtomic, 0, UINT32_MAX};
        case Key::DamageClips:
        case Key::ModeId: return {DRM_MODE_PROP_BLOB | kAtomic, 0, UINT32_MAX};
        case Key::GammaLut:
        case Key::HdrMetadata: return {DRM_MODE_PROP_BLOB, 0, UINT32_MAX};
        case Key::InFormats:
        case Key::Edid: return {DRM_MODE_PROP_BLOB | kImmutable};
        case Key::Type:
        case Key::PanelOrientation: return {DRM_MODE_PROP_ENUM | kImmutable};
        case Key::GammaLutSize:
        case Key::VrrCapable: return {DRM_MODE_PROP_RANGE | kImmutable};
        case Key::Active: return {DRM_MODE_PROP_RANGE | kAtomic, 0, 1};
        case Key::VrrEnabled: return {DRM_MODE_PROP_RANGE, 0, 1};
        case Key::Dpms: return {DRM_MODE_PROP_ENUM, 0, DRM_MODE_DPMS_OFF};
        case Key::LinkStatus: return {DRM_MODE_PROP_ENUM, 0, 1};
        case Key::Colorspace: return {DRM_MODE_PROP_ENUM, 0, 11};
        case Key::BroadcastRgb: return {DRM_MODE_PROP_ENUM, 0, 2};
        default:
            if (key >= Key::LeftMargin) return {DRM_MODE_PROP_RANGE, 0, 100};
            return planeRule(plane[object - kFirstPlane], key);
    }
}

bool PropertyRule::accepts(Key key, uint64_t value) const {
    if (flags & kImmutable || int64_t(value) < minimum || int64_t(value) > maximum) return false;
    if (key == Key::Rotation) return !(value & ~choices) && std::has_single_bit(value & DRM_MODE_ROTATE_MASK);
    return !(flags & DRM_MODE_PROP_ENUM) || choices & bit(value);
}

uint64_t choiceValue(Key key, uint32_t choice) {
    constexpr uint8_t kBlendModes[] = {2, 0, 1};
    constexpr uint8_t kColorspaces[] = {0, 9, 11};
    return key == Key::BlendMode ? kBlendModes[choice] : key == Key::Colorspace ? kColorspaces[choice] : choice;
}

}  // namespace vitrine::kms
