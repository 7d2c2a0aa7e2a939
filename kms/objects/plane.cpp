#include "kms/objects/plane.h"

#include <xf86drmMode.h>

#include <cstring>

#include "kms/formats/quirks.h"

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

// IN_FORMATS lists the formats, and then modifiers that each apply to some of 64 consecutive ones.
uint32_t linearFormats(std::span<const uint8_t> blob) {
    const auto read = [&](uint64_t offset, auto& value) {
        if (offset + sizeof value > blob.size()) return false;
        std::memcpy(&value, &blob[offset], sizeof value);
        return true;
    };
    drm_format_modifier_blob header;
    // Some drivers attach a list with no modifier at all.
    if (!read(0, header) || header.count_modifiers == 0) return ~0u;
    uint32_t formats = 0;
    drm_format_modifier entry;
    for (uint64_t i = 0; i < header.count_modifiers && read(header.modifiers_offset + i * sizeof entry, entry); ++i) {
        for (uint64_t nth = 0; nth < 64 && entry.modifier == DRM_FORMAT_MOD_LINEAR; ++nth) {
            uint32_t code = 0;
            if (!(entry.formats >> nth & 1) || !read(header.formats_offset + (entry.offset + nth) * sizeof code, code))
                continue;
            if (const std::optional<Format> format = formatOf(code)) formats |= bit(*format);
        }
    }
    return formats;
}

// The kernel's rule is that a plane without the property takes premultiplied colours, and not all drivers keep it.
uint32_t blendsOf(const Property& blendMode, bool atomic, uint32_t quirks) {
    if (atomic && blendMode.writable()) return blendMode.choices;
    if (quirks & bit(Quirk::StraightAlpha)) return bit(Blend::Coverage);
    return quirks & bit(Quirk::UnknownAlpha) ? 0 : bit(Blend::Premultiplied);
}

}  // namespace

int Plane::read(const Host& host, Device& device, uint32_t planeId, bool atomic, uint32_t quirks) {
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

    const Blob modifiers(host, device, object[Key::InFormats]);
    if (modifiers.result()) return modifiers.result();
    formats &= linearFormats(modifiers.bytes());

    const int32_t byKind = kind == PlaneKind::Cursor ? INT32_MAX : kind == PlaneKind::Primary ? -1 : 0;
    depth = object[Key::Zpos].id ? int32_t(object[Key::Zpos].value) : byKind;
    if (formats & kAlphaFormats) blends = bit(Blend::Cutout) | blendsOf(object[Key::BlendMode], atomic, quirks);
    if (!atomic) return 0;
    globalAlpha = object[Key::Alpha].writable();
    if (object[Key::ColorEncoding].writable()) yuvEncodings = object[Key::ColorEncoding].choices;
    if (object[Key::ColorRange].writable()) yuvRanges = object[Key::ColorRange].choices;
    transforms = transformsOf(object[Key::Rotation]);
    return 0;
}

}  // namespace vitrine::kms
