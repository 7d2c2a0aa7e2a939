// The virtual card's ioctls that change nothing on screen.
#include <xf86drmMode.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/virtual/monitor.h"
#include "kms/virtual/virtual_card.h"

namespace vitrine::kms {
namespace {

// Fills as much of a caller's array as it has room for, and leaves the full length in its count.
template <class T>
class Answer {
public:
    Answer(uint64_t array, uint32_t& count)
        : array_(pointerTo<T>(array)), capacity_(std::exchange(count, 0)), count_(count) {}

    void add(const T& value) {
        if (count_ < capacity_) array_[count_] = value;
        ++count_;
    }

private:
    T* array_;
    uint32_t capacity_;
    uint32_t& count_;
};

Mounting mountingOf(Transform orientation) {
    switch (orientation) {
        case Transform::Rotate90: return Mounting::RightSideUp;
        case Transform::Rotate180: return Mounting::UpsideDown;
        case Transform::Rotate270: return Mounting::LeftSideUp;
        default: return Mounting::Normal;
    }
}

// IN_FORMATS: every format, with one entry for those that may be linear and one for the rest.
struct FormatBlob {
    explicit FormatBlob(const VirtualPlane& plane) {
        for (uint32_t format = 0; format < kFormatCount; ++format) {
            if (!(plane.formats & bit(format))) continue;
            modifiers[plane.compressedFormats & bit(format) ? 0 : 1].formats |= bit(header.count_formats);
            codes[header.count_formats++] = fourcc(Format(format));
        }
    }

    drm_format_modifier_blob header{FORMAT_BLOB_CURRENT, 0, 0, sizeof header + sizeof modifiers, 2, sizeof header};
    drm_format_modifier modifiers[2] = {{.modifier = DRM_FORMAT_MOD_ARM_AFBC(AFBC_FORMAT_MOD_BLOCK_SIZE_16x16)},
                                        {.modifier = DRM_FORMAT_MOD_LINEAR}};
    uint32_t codes[kFormatCount] = {};
};

}  // namespace

int VirtualCard::getVersion(drm_version& request) const {
    const size_t length = std::strlen(hardware_.driver);
    std::copy_n(hardware_.driver, std::min<size_t>(length, request.name_len), request.name);
    request = {1, 0, 0, length, request.name};
    return 0;
}

int VirtualCard::getFramebuffer(drm_mode_fb_cmd& request) const {
    const VirtualFramebuffer* found = memory_.framebuffer(request.fb_id);
    if (!found) return -ENOENT;
    request = {found->id, found->width, found->height, found->pitches[0], bytesPerPixel(found->format) * 8};
    return 0;
}

int VirtualCard::getCapability(drm_get_cap& request) const {
    switch (request.capability) {
        case DRM_CAP_CURSOR_WIDTH:
        case DRM_CAP_CURSOR_HEIGHT: request.value = kVirtualCursorSize; return 0;
        case DRM_CAP_ASYNC_PAGE_FLIP:
        case DRM_CAP_ATOMIC_ASYNC_PAGE_FLIP: request.value = hardware_.asyncFlips; return 0;
        default: return -EINVAL;
    }
}

int VirtualCard::setClientCapability(const drm_set_client_cap& request) {
    if (request.capability == DRM_CLIENT_CAP_ATOMIC) {
        if (!hardware_.atomic) return -EOPNOTSUPP;
        atomicClient_ = request.value != 0;
    } else if (request.capability != DRM_CLIENT_CAP_UNIVERSAL_PLANES) {
        return -EINVAL;
    }
    universalPlanes_ = request.value != 0;
    return 0;
}

int VirtualCard::getResources(drm_mode_card_res& request) const {
    if (hardware_.displayCount == 0) return -EOPNOTSUPP;
    Answer<uint32_t> crtcs(request.crtc_id_ptr, request.count_crtcs);
    Answer<uint32_t> connectors(request.connector_id_ptr, request.count_connectors);
    for (uint32_t display = 0; display < hardware_.displayCount; ++display) {
        crtcs.add(kFirstCrtc + display);
        connectors.add(kFirstConnector + display);
    }
    request.min_width = request.min_height = hardware_.minSize;
    request.max_width = request.max_height = hardware_.maxSize;
    if (hardware_.has(Habit::OneSize)) {
        request.min_width = request.max_width = hardware_.monitors[0].mode.width;
        request.min_height = request.max_height = hardware_.monitors[0].mode.height;
    }
    return 0;
}

int VirtualCard::getConnector(drm_mode_get_connector& request) {
    const uint32_t display = request.connector_id - kFirstConnector;
    if (display >= hardware_.displayCount) return -ENOENT;
    const VirtualMonitor& monitor = sockets_[display].monitor;
    const uint32_t type = hardware_.connectors[display].type;
    probes_ += request.count_modes == 0 && master_;

    drm_mode_modeinfo modes[kMaxVirtualModes];
    const uint32_t count = monitorModes(monitor, type, modes);
    if (count <= request.count_modes) std::copy_n(modes, count, pointerTo<drm_mode_modeinfo>(request.modes_ptr));
    request.count_modes = count;
    Answer<uint32_t>(request.encoders_ptr, request.count_encoders).add(kFirstEncoder + display);
    request.count_props = 0;
    request.encoder_id = state_.heads[display][Key::CrtcId] ? kFirstEncoder + display : 0;
    request.connector_type = type;
    request.connector_type_id = 0;
    for (uint32_t i = 0; i <= display; ++i) request.connector_type_id += hardware_.connectors[i].type == type;
    request.connection = type == DRM_MODE_CONNECTOR_Composite ? DRM_MODE_UNKNOWNCONNECTION
                         : monitor.connected                  ? DRM_MODE_CONNECTED
                                                              : DRM_MODE_DISCONNECTED;
    request.mm_width = millimetresOf(monitor.mode.width);
    request.mm_height = millimetresOf(monitor.mode.height);
    return 0;
}

int VirtualCard::getEncoder(drm_mode_get_encoder& request) const {
    const uint32_t display = request.encoder_id - kFirstEncoder;
    if (display >= hardware_.displayCount) return -ENOENT;
    request.crtc_id = uint32_t(state_.heads[display][Key::CrtcId]);
    request.possible_crtcs = hardware_.connectors[display].possibleCrtcs;
    return 0;
}

int VirtualCard::getCrtc(drm_mode_crtc& request) const {
    const uint32_t display = request.crtc_id - kFirstCrtc;
    if (display >= hardware_.displayCount) return -ENOENT;
    const VirtualPlaneState& primary = state_.planes[hardware_.primaries[display]];
    request.fb_id = uint32_t(primary[Key::FbId]);
    request.x = primary.source().x;
    request.y = primary.source().y;
    request.mode_valid = state_.heads[display][Key::ModeId] != 0;
    request.mode = state_.heads[display].mode;
    return 0;
}

int VirtualCard::getPlaneResources(drm_mode_get_plane_res& request) const {
    Answer<uint32_t> planes(request.plane_id_ptr, request.count_planes);
    for (uint32_t plane = 0; plane < hardware_.planeCount; ++plane) {
        const bool visible = universalPlanes_ || hardware_.plane[plane].kind == PlaneKind::Overlay;
        if (visible) planes.add(kFirstPlane + plane);
    }
    return 0;
}

int VirtualCard::getPlane(drm_mode_get_plane& request) const {
    const uint32_t plane = request.plane_id - kFirstPlane;
    if (plane >= hardware_.planeCount) return -ENOENT;
    request.crtc_id = uint32_t(state_.planes[plane][Key::CrtcId]);
    request.fb_id = uint32_t(state_.planes[plane][Key::FbId]);
    request.possible_crtcs = hardware_.plane[plane].possibleCrtcs;
    Answer<uint32_t> formats(request.format_type_ptr, request.count_format_types);
    for (uint32_t format = 0; format < kFormatCount; ++format) {
        if (hardware_.plane[plane].formats & bit(format)) formats.add(fourcc(Format(format)));
    }
    return 0;
}

int VirtualCard::getProperties(drm_mode_obj_get_properties& request) {
    if (const uint32_t display = request.obj_id - kFirstConnector; display < hardware_.displayCount) {
        const VirtualMonitor& monitor = sockets_[display].monitor;
        VirtualHeadState& head = state_.heads[display];
        head[Key::Edid] = hasEdid(display) ? kFirstEdid + display : 0;
        const bool on = head[Key::CrtcId] && state_.heads[head[Key::CrtcId] - kFirstCrtc][Key::Active];
        head[Key::Dpms] = on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF;
        head[Key::PanelOrientation] = unsigned(mountingOf(monitor.orientation));
        head[Key::VrrCapable] = monitor.connected && monitor.variableRefresh;
    }
    uint32_t valueCount = request.count_props;
    Answer<uint32_t> ids(request.props_ptr, request.count_props);
    Answer<uint64_t> values(request.prop_values_ptr, valueCount);
    for (uint32_t key = 0; key < kKeyCount; ++key) {
        const uint64_t* value = state_.find(hardware_, request.obj_id, Key(key));
        if (!value || (!atomicClient_ && hardware_.rule(request.obj_id, Key(key)).flags & DRM_MODE_PROP_ATOMIC))
            continue;
        ids.add(propertyId(request.obj_id, Key(key)));
        values.add(*value);
    }
    return valueCount > 0 ? 0 : -ENOENT;
}

int VirtualCard::getProperty(drm_mode_get_property& request) const {
    const Key key = keyOf(request.prop_id);
    if (!hardware_.hasProperty(ownerOf(request.prop_id), key)) return -ENOENT;
    const PropertyRule rule = hardware_.rule(ownerOf(request.prop_id), key);
    request.flags = rule.flags;
    std::snprintf(request.name, sizeof request.name, "%s", keyName(key));
    Answer<int64_t> range(request.values_ptr, request.count_values);
    range.add(rule.minimum);
    range.add(rule.maximum);
    Answer<drm_mode_property_enum> entries(request.enum_blob_ptr, request.count_enum_blobs);
    for (uint32_t choice = 0; const char* name = choiceName(key, choice); ++choice) {
        if (!(rule.choices & bit(choice))) continue;
        drm_mode_property_enum entry{choiceValue(key, choice)};
        std::snprintf(entry.name, sizeof entry.name, "%s", name);
        entries.add(entry);
    }
    return 0;
}

bool VirtualCard::hasEdid(uint32_t display) const {
    const uint32_t type = hardware_.connectors[display].type;
    return sockets_[display].monitor.connected && !isPanelType(type) && type != DRM_MODE_CONNECTOR_Composite;
}

int VirtualCard::getBlob(drm_mode_get_blob& request) const {
    const uint32_t display = request.blob_id - kFirstEdid;
    const uint32_t plane = request.blob_id - kFirstFormatBlob;
    uint8_t edid[kVirtualEdidSize];
    const FormatBlob formats(hardware_.plane[plane < hardware_.planeCount ? plane : 0]);
    std::span<const uint8_t> bytes = memory_.blob(request.blob_id);
    if (display < hardware_.displayCount) bytes = monitorEdid(sockets_[display].monitor, edid);
    if (plane < hardware_.planeCount) bytes = {reinterpret_cast<const uint8_t*>(&formats), sizeof formats};
    if (bytes.empty()) return -ENOENT;
    if (request.length == bytes.size()) std::memcpy(pointerTo<uint8_t>(request.data), bytes.data(), bytes.size());
    request.length = uint32_t(bytes.size());
    return 0;
}

}  // namespace vitrine::kms
