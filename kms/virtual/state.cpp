#include "kms/virtual/state.h"

#include <xf86drmMode.h>

#include <bit>
#include <cstring>

#include "kms/virtual/memory.h"

namespace vitrine::kms {
namespace {

bool planeHas(const VirtualConfig& config, Key key) {
    switch (key) {
        case Key::Rotation: return config.rotation;
        case Key::Alpha: return config.alpha;
        case Key::BlendMode: return config.blendMode;
        case Key::Zpos: return config.zpos;
        case Key::DamageClips: return config.damageClips;
        default: return key <= Key::Type;
    }
}

int checkPlane(const VirtualConfig& config, const VirtualMemory& memory, const VirtualState& state, uint32_t index) {
    const VirtualPlaneState& plane = state.planes[index];
    if (!plane[Key::FbId] && !plane[Key::CrtcId]) return 0;
    const VirtualFramebuffer* framebuffer = memory.framebuffer(plane[Key::FbId]);
    const uint64_t display = plane[Key::CrtcId] - kFirstCrtc;
    if (!framebuffer || display >= config.displayCount || !(possibleCrtcs(config, index) & bit(display)) ||
        !state.heads[display][Key::ModeId] || !(planeFormats(config, index) & bit(framebuffer->format))) {
        return -EINVAL;
    }
    const Rect source = plane.source();
    const Rect destination = plane.destination();
    if (!fitsIn(source, framebuffer->width, framebuffer->height)) return -ENOSPC;
    if (!source.width || !source.height || !destination.width || !destination.height) return -EINVAL;

    const bool cursor = planeKind(index) == PlaneKind::Cursor;
    const bool sideways = plane.turnsSideways();
    const bool scaled = destination.width != (sideways ? source.height : source.width) ||
                        destination.height != (sideways ? source.width : source.height);
    if (scaled && (cursor || !config.scaling)) return -ERANGE;
    if (cursor && (framebuffer->width > kVirtualCursorSize || framebuffer->height > kVirtualCursorSize)) return -EINVAL;
    const drm_mode_modeinfo& mode = state.heads[display].mode;
    const bool mustCover = planeKind(index) == PlaneKind::Primary && config.primaryCoversMode;
    return mustCover && destination != Rect{0, 0, mode.hdisplay, mode.vdisplay} ? -EINVAL : 0;
}

int checkHead(const VirtualConfig& config, const VirtualState& state, uint32_t display) {
    const VirtualHeadState& head = state.heads[display];
    if (!head[Key::ModeId]) return head[Key::Active] || head[Key::CrtcId] ? -EINVAL : 0;
    const drm_mode_modeinfo& mode = head.mode;
    const bool orderly = mode.clock && mode.hdisplay && mode.hdisplay <= mode.hsync_start &&
                         mode.hsync_start <= mode.hsync_end && mode.hsync_end <= mode.htotal && mode.vdisplay &&
                         mode.vdisplay <= mode.vsync_start && mode.vsync_start <= mode.vsync_end &&
                         mode.vsync_end <= mode.vtotal;
    const bool inRange =
        mode.clock <= config.maxClockKilohertz && mode.hdisplay <= kMaxModeSize && mode.vdisplay <= kMaxModeSize;
    // Like most simple display controllers, this one does not run without its primary plane.
    const bool hasPrimary = state.planes[display * kVirtualSlots][Key::FbId] != 0;
    return orderly && inRange && hasPrimary && head[Key::CrtcId] == kFirstCrtc + display ? 0 : -EINVAL;
}

}  // namespace

Rect VirtualPlaneState::source() const {
    const auto whole = [&](Key key) { return uint32_t((*this)[key] >> 16); };
    return {int32_t(whole(Key::SrcX)), int32_t(whole(Key::SrcY)), whole(Key::SrcW), whole(Key::SrcH)};
}

Rect VirtualPlaneState::destination() const {
    const VirtualPlaneState& self = *this;
    return {int32_t(self[Key::CrtcX]), int32_t(self[Key::CrtcY]), uint32_t(self[Key::CrtcW]),
            uint32_t(self[Key::CrtcH])};
}

PlaneKind planeKind(uint32_t plane) {
    const uint32_t slot = plane % kVirtualSlots;
    return slot == 0 ? PlaneKind::Primary : slot == kVirtualSlots - 1 ? PlaneKind::Cursor : PlaneKind::Overlay;
}

bool planeExists(const VirtualConfig& config, uint32_t plane) {
    if (plane / kVirtualSlots >= config.displayCount) return false;
    return planeKind(plane) == PlaneKind::Cursor ? config.cursor : plane % kVirtualSlots <= config.overlays;
}

uint32_t planeFormats(const VirtualConfig& config, uint32_t plane) {
    return config.formats & (planeKind(plane) == PlaneKind::Cursor ? bit(Format::Argb8888) : kRgbFormats);
}

uint32_t possibleCrtcs(const VirtualConfig& config, uint32_t plane) {
    const bool shared = config.sharedOverlays && planeKind(plane) == PlaneKind::Overlay;
    return shared ? bit(config.displayCount) - 1 : bit(plane / kVirtualSlots);
}

uint64_t choiceValue(Key key, uint32_t choice) {
    constexpr uint8_t kBlendModes[] = {2, 0, 1};
    constexpr uint8_t kColorspaces[] = {0, 9, 11};
    return key == Key::BlendMode ? kBlendModes[choice] : key == Key::Colorspace ? kColorspaces[choice] : choice;
}

PropertyRule propertyRule(const VirtualConfig& config, Key key) {
    constexpr uint32_t kAtomic = DRM_MODE_PROP_ATOMIC;
    constexpr uint32_t kImmutable = DRM_MODE_PROP_IMMUTABLE;
    switch (key) {
        case Key::FbId:
        case Key::CrtcId: return {DRM_MODE_PROP_OBJECT | kAtomic, 0, UINT32_MAX};
        case Key::CrtcX:
        case Key::CrtcY: return {DRM_MODE_PROP_SIGNED_RANGE | kAtomic, INT32_MIN, INT32_MAX};
        case Key::CrtcW:
        case Key::CrtcH: return {DRM_MODE_PROP_RANGE | kAtomic, 0, INT32_MAX};
        case Key::Rotation: return {DRM_MODE_PROP_BITMASK, 0, DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK};
        case Key::Alpha: return {DRM_MODE_PROP_RANGE, 0, 0xffff};
        case Key::BlendMode: return {DRM_MODE_PROP_ENUM, 0, 2};
        case Key::Zpos: return {DRM_MODE_PROP_RANGE | (config.zposImmutable ? kImmutable : 0), 0, kVirtualPlanes};
        case Key::DamageClips:
        case Key::ModeId: return {DRM_MODE_PROP_BLOB | kAtomic, 0, UINT32_MAX};
        case Key::HdrMetadata: return {DRM_MODE_PROP_BLOB, 0, UINT32_MAX};
        case Key::Edid: return {DRM_MODE_PROP_BLOB | kImmutable};
        case Key::Type:
        case Key::PanelOrientation: return {DRM_MODE_PROP_ENUM | kImmutable};
        case Key::VrrCapable: return {DRM_MODE_PROP_RANGE | kImmutable, 0, 1};
        case Key::Active: return {DRM_MODE_PROP_RANGE | kAtomic, 0, 1};
        case Key::VrrEnabled: return {DRM_MODE_PROP_RANGE, 0, 1};
        case Key::Dpms: return {DRM_MODE_PROP_ENUM, 0, DRM_MODE_DPMS_OFF};
        case Key::LinkStatus: return {DRM_MODE_PROP_ENUM, 0, 1};
        case Key::Colorspace: return {DRM_MODE_PROP_ENUM, 0, 11};
        default: return {DRM_MODE_PROP_RANGE | kAtomic, 0, UINT32_MAX};
    }
}

bool PropertyRule::accepts(Key key, uint64_t value) const {
    if (flags & DRM_MODE_PROP_IMMUTABLE || int64_t(value) < minimum || int64_t(value) > maximum) return false;
    return key != Key::Rotation || std::has_single_bit(value & DRM_MODE_ROTATE_MASK);
}

VirtualState::VirtualState(const VirtualConfig& config) {
    for (uint32_t index = 0; index < kVirtualPlanes; ++index) {
        VirtualPlaneState& plane = planes[index];
        const PlaneKind kind = planeKind(index);
        plane[Key::Type] = kind == PlaneKind::Primary  ? DRM_PLANE_TYPE_PRIMARY
                           : kind == PlaneKind::Cursor ? DRM_PLANE_TYPE_CURSOR
                                                       : DRM_PLANE_TYPE_OVERLAY;
        plane[Key::Rotation] = DRM_MODE_ROTATE_0;
        plane[Key::Alpha] = 0xffff;
        plane[Key::Zpos] = kind == PlaneKind::Cursor ? config.overlays + 1 : index % kVirtualSlots;
    }
}

uint64_t* VirtualState::find(const VirtualConfig& config, uint32_t object, Key key) {
    if (planeExists(config, object - kFirstPlane)) {
        return planeHas(config, key) ? &planes[object - kFirstPlane][key] : nullptr;
    }
    if (object - kFirstCrtc < config.displayCount) {
        return key >= Key::Active && key <= Key::VrrEnabled ? &heads[object - kFirstCrtc][key] : nullptr;
    }
    if (object - kFirstConnector >= config.displayCount || (key != Key::CrtcId && key < Key::Edid)) return nullptr;
    const bool hdrOnly = key == Key::Colorspace || key == Key::HdrMetadata;
    return !hdrOnly || config.monitors[object - kFirstConnector].hdr ? &heads[object - kFirstConnector][key] : nullptr;
}

bool VirtualState::needsModeset(const VirtualState& before, uint32_t display) const {
    const VirtualHeadState& old = before.heads[display];
    const VirtualHeadState& head = heads[display];
    for (const Key key : {Key::Active, Key::CrtcId, Key::LinkStatus, Key::Colorspace}) {
        if (head[key] != old[key]) return true;
    }
    return !sameTimings(head.mode, old.mode) || head.hdr.hdmi_metadata_type1.eotf != old.hdr.hdmi_metadata_type1.eotf;
}

int VirtualState::check(const VirtualConfig& config, const VirtualMemory& memory, const VirtualState& before) const {
    for (uint32_t index = 0; index < kVirtualPlanes; ++index) {
        const uint64_t from = before.planes[index][Key::CrtcId];
        const uint64_t to = planes[index][Key::CrtcId];
        if (from && to && from != to) return -EINVAL;
        if (const int result = checkPlane(config, memory, *this, index)) return result;
    }
    for (uint32_t display = 0; display < config.displayCount; ++display) {
        if (const int result = checkHead(config, *this, display)) return result;
    }
    return 0;
}

}  // namespace vitrine::kms
