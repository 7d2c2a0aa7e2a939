#include "kms/objects/plane.h"

#include <xf86drmMode.h>

namespace vitrine::kms {
namespace {

PlaneKind kindOf(uint64_t type) {
    if (type == DRM_PLANE_TYPE_PRIMARY) return PlaneKind::Primary;
    return type == DRM_PLANE_TYPE_CURSOR ? PlaneKind::Cursor : PlaneKind::Overlay;
}

uint32_t transformsOf(const Property& rotation) {
    uint32_t transforms = bit(Transform::Identity);
    for (uint32_t transform = 0; transform < 8 && rotation.writable(); ++transform) {
        if (rotationBits(Transform(transform), rotation.choices)) transforms |= bit(transform);
    }
    // Drivers accept a reflection with a quarter turn and then show something else, as vkms does in Linux 6.12.
    return transforms & ~(bit(Transform::Mirror90) | bit(Transform::Mirror270));
}

}  // namespace

int Plane::read(Device& device, uint32_t planeId, bool atomic) {
    constexpr uint32_t kMaxCodes = 256;
    uint32_t codes[kMaxCodes];
    id = planeId;
    drm_mode_get_plane state{.plane_id = id, .count_format_types = kMaxCodes, .format_type_ptr = address(codes)};
    if (const int result = device.call(DRM_IOCTL_MODE_GETPLANE, &state)) return result;
    if (const int result = object.read(device, id)) return result;
    kind = kindOf(object[Key::Type].value);
    possibleCrtcs = state.possible_crtcs;
    // The kernel writes no code at all into an array that is too short.
    for (uint32_t i = 0; i < state.count_format_types && state.count_format_types <= kMaxCodes; ++i) {
        if (const std::optional<Format> format = formatOf(codes[i])) formats |= bit(*format);
    }

    const int32_t byKind = kind == PlaneKind::Cursor ? INT32_MAX : kind == PlaneKind::Primary ? -1 : 0;
    depth = object[Key::Zpos].id ? int32_t(object[Key::Zpos].value) : byKind;
    if (formats & kAlphaFormats) {
        const Property& blendMode = object[Key::BlendMode];
        blends = atomic && blendMode.writable() ? blendMode.choices : bit(Blend::Premultiplied);
    }
    if (!atomic) return 0;
    globalAlpha = object[Key::Alpha].writable();
    transforms = transformsOf(object[Key::Rotation]);
    return 0;
}

}  // namespace vitrine::kms
