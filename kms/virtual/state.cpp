#include "kms/virtual/state.h"

#include <xf86drmMode.h>

namespace vitrine::kms {
namespace {

int checkPlane(const VirtualHardware& hardware, const VirtualMemory& memory, const VirtualState& state,
               uint32_t index) {
    const VirtualPlane& can = hardware.plane[index];
    const VirtualPlaneState& plane = state.planes[index];
    if (!plane[Key::FbId] && !plane[Key::CrtcId]) return 0;
    const VirtualFramebuffer* framebuffer = memory.framebuffer(plane[Key::FbId]);
    const uint64_t crtc = plane[Key::CrtcId] - kFirstCrtc;
    if (!framebuffer || crtc >= hardware.displayCount || !(can.possibleCrtcs & bit(crtc)) ||
        !state.heads[crtc][Key::ModeId] || !(can.formats & ~can.compressedFormats & bit(framebuffer->format))) {
        return -EINVAL;
    }
    const Rect source = plane.source();
    const Rect destination = plane.destination();
    if (!fitsIn(source, framebuffer->width, framebuffer->height)) return -ENOSPC;
    if (source.empty() || destination.empty()) return -EINVAL;

    const bool sideways = plane.turnsSideways();
    const bool scaled = destination.width != (sideways ? source.height : source.width) ||
                        destination.height != (sideways ? source.width : source.height);
    if (scaled && !can.has(PlaneRun::Scales)) return -ERANGE;
    if (can.kind == PlaneKind::Cursor &&
        (framebuffer->width > kVirtualCursorSize || framebuffer->height > kVirtualCursorSize)) {
        return -EINVAL;
    }
    const drm_mode_modeinfo& mode = state.heads[crtc].mode;
    return can.has(PlaneRun::CoversMode) && destination != Rect{0, 0, mode.hdisplay, mode.vdisplay} ? -EINVAL : 0;
}

int checkCrtc(const VirtualHardware& hardware, const VirtualState& state, uint32_t crtc) {
    const VirtualHeadState& head = state.heads[crtc];
    const bool drives = state.connectorsOn(crtc) != 0;
    if (!head[Key::ModeId]) return head[Key::Active] || drives ? -EINVAL : 0;
    const drm_mode_modeinfo& mode = head.mode;
    const bool orderly = mode.clock && mode.hdisplay && mode.hdisplay <= mode.hsync_start &&
                         mode.hsync_start <= mode.hsync_end && mode.hsync_end <= mode.htotal && mode.vdisplay &&
                         mode.vdisplay <= mode.vsync_start && mode.vsync_start <= mode.vsync_end &&
                         mode.vsync_end <= mode.vtotal;
    const bool inRange =
        mode.clock <= hardware.maxClockKilohertz && mode.hdisplay <= kMaxModeSize && mode.vdisplay <= kMaxModeSize;
    // Like most simple display controllers, this one does not run without its primary plane.
    const bool hasPrimary = state.planes[hardware.primaries[crtc]][Key::FbId] != 0;
    return orderly && inRange && hasPrimary && drives ? 0 : -EINVAL;
}

bool resized(const VirtualMemory& memory, const VirtualPlaneState& before, const VirtualPlaneState& after) {
    const VirtualFramebuffer* old = memory.framebuffer(before[Key::FbId]);
    const VirtualFramebuffer* next = memory.framebuffer(after[Key::FbId]);
    return old && next &&
           (old->format != next->format || old->pitches[0] != next->pitches[0] ||
            before[Key::CrtcW] != after[Key::CrtcW] || before[Key::CrtcH] != after[Key::CrtcH]);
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

VirtualState::VirtualState(const VirtualHardware& hardware) {
    for (uint32_t index = 0; index < hardware.planeCount; ++index) {
        VirtualPlaneState& plane = planes[index];
        const VirtualPlane& can = hardware.plane[index];
        plane[Key::Type] = can.kind == PlaneKind::Primary  ? DRM_PLANE_TYPE_PRIMARY
                           : can.kind == PlaneKind::Cursor ? DRM_PLANE_TYPE_CURSOR
                                                           : DRM_PLANE_TYPE_OVERLAY;
        plane[Key::Rotation] = DRM_MODE_ROTATE_0;
        plane[Key::Alpha] = 0xffff;
        plane[Key::Zpos] = can.zpos;
        plane[Key::InFormats] = kFirstFormatBlob + index;
        const bool straight = hardware.has(Habit::StraightAlpha);
        plane[Key::BlendMode] =
            choiceValue(Key::BlendMode, unsigned(straight ? Blend::Coverage : Blend::Premultiplied));
    }
    for (VirtualHeadState& head : heads) head[Key::GammaLutSize] = kVirtualGammaSize;
}

uint64_t* VirtualState::find(const VirtualHardware& hardware, uint32_t object, Key key) {
    if (!hardware.hasProperty(object, key)) return nullptr;
    if (hardware.isPlane(object)) return &planes[object - kFirstPlane][key];
    return &heads[object - (hardware.isCrtc(object) ? kFirstCrtc : kFirstConnector)][key];
}

uint32_t VirtualState::connectorsOn(uint32_t crtc) const {
    uint32_t set = 0;
    for (uint32_t index = 0; index < kMaxVirtualDisplays; ++index) {
        if (heads[index][Key::CrtcId] == kFirstCrtc + crtc) set |= bit(index);
    }
    return set;
}

bool VirtualState::needsModeset(const VirtualHardware& hardware, const VirtualMemory& memory,
                                const VirtualState& before, uint32_t crtc) const {
    const uint32_t connectors = connectorsOn(crtc);
    bool needed = connectors != before.connectorsOn(crtc) ||
                  heads[crtc][Key::Active] != before.heads[crtc][Key::Active] ||
                  !sameTimings(heads[crtc].mode, before.heads[crtc].mode);
    for (uint32_t index = 0; index < kMaxVirtualDisplays; ++index) {
        const VirtualHeadState& old = before.heads[index];
        const VirtualHeadState& next = heads[index];
        if (!(connectors & bit(index))) continue;
        for (const Key key : {Key::LinkStatus, Key::Colorspace, Key::BroadcastRgb}) needed |= next[key] != old[key];
        needed |= next.hdr.hdmi_metadata_type1.eotf != old.hdr.hdmi_metadata_type1.eotf;
    }
    for (uint32_t index = 0; index < hardware.planeCount && hardware.has(Habit::ResizeIsModeset); ++index) {
        needed |=
            planes[index][Key::CrtcId] == kFirstCrtc + crtc && resized(memory, before.planes[index], planes[index]);
    }
    return needed;
}

int VirtualState::check(const VirtualHardware& hardware, const VirtualMemory& memory,
                        const VirtualState& before) const {
    for (uint32_t index = 0; index < hardware.planeCount; ++index) {
        const uint64_t from = before.planes[index][Key::CrtcId];
        const uint64_t to = planes[index][Key::CrtcId];
        if (from && to && from != to) return -EINVAL;
        if (const int result = checkPlane(hardware, memory, *this, index)) return result;
    }
    for (uint32_t index = 0; index < hardware.displayCount; ++index) {
        const uint64_t driver = heads[index][Key::CrtcId];
        if (driver &&
            !(hardware.isCrtc(driver) && hardware.connectors[index].possibleCrtcs & bit(driver - kFirstCrtc))) {
            return -EINVAL;
        }
        if (const int result = checkCrtc(hardware, *this, index)) return result;
    }
    return 0;
}

}  // namespace vitrine::kms
