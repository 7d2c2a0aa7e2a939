#include "kms/objects/connector.h"

#include <xf86drmMode.h>

#include <cstdio>
#include <cstring>

#include "kms/formats/colour.h"

namespace vitrine::kms {
namespace {

// The next letter or digit in lower case, or 0 at the end.
char nextSignificant(const char*& text) {
    while (*text) {
        const char character = *text++;
        const char lower = char(character | 0x20);
        if ((character >= '0' && character <= '9') || (lower >= 'a' && lower <= 'z')) return lower;
    }
    return 0;
}

}  // namespace

int queryConnector(Device& device, uint32_t id, bool probe, drm_mode_get_connector& state) {
    drm_mode_modeinfo unused;
    state = {.modes_ptr = address(&unused), .count_modes = probe ? 0u : 1u, .connector_id = id};
    const int result = device.call(DRM_IOCTL_MODE_GETCONNECTOR, &state);
    state.modes_ptr = 0;
    return result;
}

// Panels and analogue outputs often cannot tell.
bool isConnected(const drm_mode_get_connector& state) {
    return state.connection == DRM_MODE_CONNECTED ||
           (state.connection == DRM_MODE_UNKNOWNCONNECTION && state.count_modes > 0);
}

ConnectorName::ConnectorName(const drm_mode_get_connector& state) {
    std::snprintf(text, sizeof text, "%s-%u", connectorTypeName(state.connector_type), state.connector_type_id);
}

bool ConnectorName::matches(const char* wanted) const {
    if (!*wanted) return true;
    for (const char* own = text;;) {
        const char character = nextSignificant(own);
        if (character != nextSignificant(wanted)) return false;
        if (!character) return true;
    }
}

Connector::~Connector() {
    while (labels_) host_.destroy(std::exchange(labels_, labels_->next));
}

int Connector::probe(Device& device, uint32_t id, bool& changed) {
    drm_mode_get_connector state;
    int result = queryConnector(device, id, true, state);
    // DisplayPort hubs take their connectors with them.
    if (result == -ENOENT && object.id()) {
        changed |= std::exchange(connected, false);
        return 0;
    }
    if (result == 0) result = readLists(device, state, changed);
    if (result == 0) result = object.read(device, id);
    if (result != 0) return result;
    if (!name.text[0]) name = ConnectorName(state);
    type = state.connector_type;
    cannotSense = state.connection == DRM_MODE_UNKNOWNCONNECTION;
    if (isConnected(state)) result = readMonitor(device, state, changed);
    if (result != 0) return result;
    changed |= connected != isConnected(state);
    connected = isConnected(state);
    return 0;
}

int Connector::readLists(Device& device, drm_mode_get_connector& state, bool& changed) {
    constexpr uint32_t kMaxEncoders = 32;
    uint32_t encoders[kMaxEncoders];
    const uint32_t capacity = state.count_modes + 1;
    const Scratch<drm_mode_modeinfo> timings(host_, capacity);
    if (!timings.data()) return -ENOMEM;
    state = {address(encoders), address(timings.data()), 0, 0, capacity, 0, kMaxEncoders, 0, state.connector_id};
    if (const int result = device.call(DRM_IOCTL_MODE_GETCONNECTOR, &state)) return result;
    if (state.count_modes > capacity || state.count_encoders > kMaxEncoders) return -EAGAIN;

    uint32_t crtcs = 0;
    for (uint32_t i = 0; i < state.count_encoders; ++i) {
        drm_mode_get_encoder encoder{encoders[i]};
        if (const int result = device.call(DRM_IOCTL_MODE_GETENCODER, &encoder)) return result;
        crtcs |= encoder.possible_crtcs;
    }
    // They never change, and a lease would number them differently.
    if (!possibleCrtcs) possibleCrtcs = crtcs;
    if (!isConnected(state)) return 0;
    return modes.offer({timings.data(), state.count_modes}, changed) ? 0 : -ENOMEM;
}

int Connector::readMonitor(Device& device, const drm_mode_get_connector& state, bool& changed) {
    const Blob blob(host_, device, object[Key::Edid]);
    if (blob.result()) return blob.result();
    const Edid monitor = readEdid(blob.bytes());
    if (!relabel(monitor)) return -ENOMEM;
    changed |= monitor != edid;
    edid = monitor;
    widthMillimetres = edid.widthMillimetres ? edid.widthMillimetres : state.mm_width;
    heightMillimetres = edid.heightMillimetres ? edid.heightMillimetres : state.mm_height;
    return 0;
}

bool Connector::relabel(const Edid& monitor) {
    if (!monitor.name[0]) {
        label_ = nullptr;
        return true;
    }
    Label wanted{{}, labels_};
    std::snprintf(wanted.text, sizeof wanted.text, "%s (%s)", name.text, monitor.name);
    Label* label = labels_;
    while (label && std::strcmp(label->text, wanted.text) != 0) label = label->next;
    if (!label) {
        label = host_.create<Label>(wanted);
        if (!label) return false;
        labels_ = label;
    }
    label_ = label;
    return true;
}

int Connector::currentCrtc(Device& device, uint32_t& crtc) const {
    crtc = 0;
    drm_mode_get_connector state;
    int result = queryConnector(device, object.id(), false, state);
    if (result == -ENOENT) return 0;  // gone, or outside our lease
    if (result != 0 || !state.encoder_id) return result;
    drm_mode_get_encoder encoder{state.encoder_id};
    result = device.call(DRM_IOCTL_MODE_GETENCODER, &encoder);
    crtc = encoder.crtc_id;
    return result;
}

// The kernel names the side of the panel that is at the top of the casing; the picture's top has to go there.
Transform Connector::orientation() const {
    const Property& mounting = object[Key::PanelOrientation];
    if (mounting.is(Mounting::UpsideDown)) return Transform::Rotate180;
    if (mounting.is(Mounting::LeftSideUp)) return Transform::Rotate270;
    if (mounting.is(Mounting::RightSideUp)) return Transform::Rotate90;
    return Transform::Identity;
}

uint32_t Connector::colourSpaces() const {
    const Property& colorimetry = object[Key::Colorspace];
    uint32_t spaces = bit(ColourSpace::Default);
    if (edid.displayP3 && colorimetry.offers(Colorimetry::DisplayP3)) spaces |= bit(ColourSpace::DisplayP3);
    if (edid.bt2020 && colorimetry.offers(Colorimetry::Bt2020) && object[Key::HdrMetadata].writable()) {
        if (edid.perceptualQuantizer) spaces |= bit(ColourSpace::Bt2020Pq);
        if (edid.hybridLogGamma) spaces |= bit(ColourSpace::Bt2020Hlg);
    }
    return spaces;
}

}  // namespace vitrine::kms
