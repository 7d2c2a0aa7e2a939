#pragma once

#include <cstdint>

#include "kms/base/host.h"
#include "kms/formats/connector_type.h"
#include "kms/formats/edid.h"
#include "kms/objects/mode_list.h"
#include "kms/objects/properties.h"

namespace vitrine::kms {

// Reads a connector without its lists. A probe asks the monitor itself: it blocks, and takes a DRM master.
int queryConnector(Device& device, uint32_t id, bool probe, drm_mode_get_connector& state);
bool isConnected(const drm_mode_get_connector& state);

// The kernel's name for a connector, such as HDMI-A-1.
struct ConnectorName {
    ConnectorName() = default;
    explicit ConnectorName(const drm_mode_get_connector& state);
    // Empty matches all. Case and punctuation are ignored.
    bool matches(const char* wanted) const;

    char text[24] = {};
};

// A socket and the monitor in it. While it is empty, it remembers the last monitor.
class Connector {
public:
    Connector(const Host& host, Display& display) : modes(host, display), host_(host) {}
    Connector(const Connector&) = delete;
    Connector& operator=(const Connector&) = delete;
    ~Connector();

    // `changed` is set when the monitor came, went or is another.
    [[nodiscard]] int probe(Device& device, uint32_t id, bool& changed);
    // The CRTC that drives it now, or 0.
    [[nodiscard]] int currentCrtc(Device& device, uint32_t& crtc) const;

    // Valid for as long as the connector, even when the monitor changes.
    const char* displayName() const { return label_ ? label_->text : name.text; }
    // Built in, and never unplugged. A connector of no stated type that has an EDID leads to a monitor.
    bool isPanel() const {
        return isPanelType(type) && (type != DRM_MODE_CONNECTOR_Unknown || !object[Key::Edid].value);
    }
    // It counts as connected only because it cannot tell, as a composite output does.
    bool isDoubtful() const { return cannotSense && !isPanel(); }
    Transform orientation() const;
    uint32_t colourSpaces() const;

    Object object;
    ConnectorName name;
    ModeList modes;
    Edid edid;
    uint32_t type = 0;
    bool connected = false;
    bool cannotSense = false;
    uint32_t possibleCrtcs = 0;
    uint32_t widthMillimetres = 0;
    uint32_t heightMillimetres = 0;

private:
    struct Label {
        char text[48];
        Label* next;
    };

    int readLists(Device& device, drm_mode_get_connector& state, bool& changed);
    int readMonitor(Device& device, const drm_mode_get_connector& state, bool& changed);
    bool relabel(const Edid& monitor);

    const Host& host_;
    Label* labels_ = nullptr;
    const Label* label_ = nullptr;
};

}  // namespace vitrine::kms
