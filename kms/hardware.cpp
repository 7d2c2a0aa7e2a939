#include "kms/hardware.h"

#include <xf86drmMode.h>

#include <algorithm>

namespace vitrine::kms {
namespace {

int setClientCapability(Device& device, uint64_t capability) {
    drm_set_client_cap request{capability, 1};
    return device.call(DRM_IOCTL_SET_CLIENT_CAP, &request);
}

bool meansUnsupported(int result) { return result == -EINVAL || result == -EOPNOTSUPP; }

// Leaves the value alone when the kernel is too old to know the capability.
int readCapability(Device& device, uint64_t capability, uint32_t& value) {
    drm_get_cap request{capability};
    const int result = device.call(DRM_IOCTL_GET_CAP, &request);
    if (result == 0) value = uint32_t(request.value);
    return meansUnsupported(result) ? 0 : result;
}

PlaneKind kindOf(uint64_t type) {
    if (type == DRM_PLANE_TYPE_PRIMARY) return PlaneKind::Primary;
    return type == DRM_PLANE_TYPE_CURSOR ? PlaneKind::Cursor : PlaneKind::Overlay;
}

uint32_t knownFormats(std::span<const uint32_t> codes) {
    uint32_t formats = 0;
    for (uint32_t format = 0; format < kFormatCount; ++format) {
        if (std::count(codes.begin(), codes.end(), fourcc(Format(format)))) formats |= bit(format);
    }
    return formats;
}

}  // namespace

int Resources::read(Device& device) {
    drm_mode_card_res list{0, address(crtcs), address(connectors), 0, 0, kMaxCrtcs, kMaxDisplays};
    if (const int result = device.call(DRM_IOCTL_MODE_GETRESOURCES, &list)) return result;
    crtcCount = std::min(list.count_crtcs, kMaxCrtcs);
    connectorCount = std::min(list.count_connectors, kMaxDisplays);
    minWidth = list.min_width;
    minHeight = list.min_height;
    maxWidth = std::min(list.max_width, 2 * kMaxModeSize);
    maxHeight = std::min(list.max_height, 2 * kMaxModeSize);
    return 0;
}

int PlaneIds::read(Device& device) {
    drm_mode_get_plane_res list{address(ids), kCapacity};
    if (const int result = device.call(DRM_IOCTL_MODE_GETPLANERESOURCES, &list)) return result;
    count = std::min(list.count_planes, kCapacity);
    return 0;
}

Error renderOnly(const char* card) {
    return fail(Fault::NoCard,
                "%s has no display outputs; load the display controller's kernel driver, or name its card in "
                "VITRINE_DISPLAY",
                card);
}

Hardware::~Hardware() {
    for (Crtc* crtc : crtcs()) host_.destroy(crtc);
    for (HardwarePlane* plane : planes()) host_.destroy(plane);
}

Error Hardware::read(Device& device, const Options& options) {
    Resources resources;
    int result = resources.read(device);
    if (meansUnsupported(result) || result == -EACCES || (result == 0 && resources.crtcCount == 0)) {
        return renderOnly(device.name());
    }
    minWidth = resources.minWidth;
    minHeight = resources.minHeight;
    maxWidth = resources.maxWidth;
    maxHeight = resources.maxHeight;
    PlaneIds planeIds;
    if (result == 0) result = readCapabilities(device, options);
    if (result == 0) result = planeIds.read(device);
    for (uint32_t i = 0; result == 0 && i < resources.crtcCount; ++i) result = addCrtc(device, resources.crtcs[i]);
    for (uint32_t i = 0; result == 0 && i < planeIds.count; ++i) result = addPlane(device, planeIds.ids[i], options);
    if (result != 0) return failCall(result, device.name(), "read its CRTCs and planes");
    numberPlanes();
    return {};
}

int Hardware::announceClient(Device& device) const {
    return setClientCapability(device, atomic ? DRM_CLIENT_CAP_ATOMIC : DRM_CLIENT_CAP_UNIVERSAL_PLANES);
}

int Hardware::readCapabilities(Device& device, const Options& options) {
    atomic = !options.legacy;
    int result = announceClient(device);
    if (atomic && meansUnsupported(result)) {
        atomic = false;
        result = announceClient(device);
    }
    uint32_t async = 0;
    cursorWidth_ = cursorHeight_ = 64;
    if (result == 0) result = readCapability(device, DRM_CAP_CURSOR_WIDTH, cursorWidth_);
    if (result == 0) result = readCapability(device, DRM_CAP_CURSOR_HEIGHT, cursorHeight_);
    if (result == 0) {
        result = readCapability(device, atomic ? DRM_CAP_ATOMIC_ASYNC_PAGE_FLIP : DRM_CAP_ASYNC_PAGE_FLIP, async);
    }
    tears = async != 0;
    return result;
}

int Hardware::addCrtc(Device& device, uint32_t id) {
    Crtc* crtc = host_.create<Crtc>();
    if (!crtc) return -ENOMEM;
    crtc->index = crtcCount_;
    crtcs_[crtcCount_++] = crtc;
    // A driver with vblanks answers EINVAL while the CRTC is off.
    drm_crtc_get_sequence sequence{id};
    const int result = device.call(DRM_IOCTL_CRTC_GET_SEQUENCE, &sequence);
    if (result != 0 && !meansUnsupported(result)) return result;
    crtc->hasVblank = result != -EOPNOTSUPP;
    return crtc->object.read(device, id);
}

int Hardware::addPlane(Device& device, uint32_t id, const Options& options) {
    constexpr uint32_t kMaxCodes = 256;
    uint32_t codes[kMaxCodes];
    drm_mode_get_plane state{.plane_id = id, .count_format_types = kMaxCodes, .format_type_ptr = address(codes)};
    HardwarePlane plane;
    if (const int result = device.call(DRM_IOCTL_MODE_GETPLANE, &state)) return result;
    if (const int result = plane.object.read(device, id)) return result;
    plane.id = id;
    plane.kind = kindOf(plane.object[Key::Type].value);
    plane.possibleCrtcs = state.possible_crtcs;
    plane.formats = state.count_format_types <= kMaxCodes ? knownFormats({codes, state.count_format_types}) : 0;

    // Legacy calls cannot change several planes together. Room is always kept for each CRTC's primary plane.
    const bool wanted = plane.kind == PlaneKind::Primary
                            ? planeCount_ < kMaxPlanes
                            : atomic && !options.primaryPlanesOnly && planeCount_ < kMaxPlanes - kMaxCrtcs;
    if (!wanted || plane.formats == 0) return 0;
    describePlane(plane);
    HardwarePlane* kept = host_.create<HardwarePlane>(plane);
    if (!kept) return -ENOMEM;
    uint32_t at = planeCount_++;
    for (; at > 0 && planes_[at - 1]->kind > kept->kind; --at) planes_[at] = planes_[at - 1];
    planes_[at] = kept;
    return 0;
}

void Hardware::describePlane(HardwarePlane& plane) const {
    const Object& object = plane.object;
    const bool cursor = plane.kind == PlaneKind::Cursor;
    plane.maxWidth = cursor ? cursorWidth_ : maxWidth;
    plane.maxHeight = cursor ? cursorHeight_ : maxHeight;
    const int32_t byKind = cursor ? INT32_MAX : plane.kind == PlaneKind::Primary ? -1 : 0;
    plane.depth = object[Key::Zpos].id ? int32_t(object[Key::Zpos].value) : byKind;

    constexpr uint32_t kAlphaFormats =
        bit(Format::Argb8888) | bit(Format::Abgr8888) | bit(Format::Argb2101010) | bit(Format::Abgr2101010);
    if (plane.formats & kAlphaFormats) {
        plane.blends =
            atomic && object[Key::BlendMode].writable() ? object[Key::BlendMode].choices : bit(Blend::Premultiplied);
    }
    if (!atomic) return;
    plane.globalAlpha = object[Key::Alpha].writable();

    for (uint32_t transform = 0; transform < 8 && object[Key::Rotation].writable(); ++transform) {
        if (rotationBits(Transform(transform), object[Key::Rotation].choices)) plane.transforms |= bit(transform);
    }
    // Drivers accept a reflection with a quarter turn and then show something else, as vkms does in Linux 6.12.
    plane.transforms &= ~(bit(Transform::Mirror90) | bit(Transform::Mirror270));
}

void Hardware::numberPlanes() {
    for (uint32_t index = 0; index < planeCount_; ++index) {
        HardwarePlane& plane = *planes_[index];
        plane.index = index;
        for (Crtc* crtc : crtcs()) {
            if (plane.kind != PlaneKind::Primary || crtc->primary || !(plane.possibleCrtcs & bit(crtc->index)))
                continue;
            crtc->primary = &plane;
            break;
        }
    }
}

}  // namespace vitrine::kms
