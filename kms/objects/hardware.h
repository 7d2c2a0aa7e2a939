#pragma once

#include <cstdint>
#include <span>

#include "kms/device/options.h"
#include "kms/formats/quirks.h"
#include "kms/objects/connector.h"
#include "kms/objects/crtc.h"
#include "kms/objects/resources.h"

namespace vitrine::kms {

Error renderOnly(const char* card);

// What a card has and can do: the objects that its displays share.
class Hardware {
public:
    explicit Hardware(const Host& host) : host_(host) {}
    Hardware(const Hardware&) = delete;
    Hardware& operator=(const Hardware&) = delete;
    ~Hardware();

    Error read(Device& device, const Options& options);
    // Asks for the same interface on another descriptor of this card.
    [[nodiscard]] int announceClient(Device& device) const;
    // Borrows it. Connectors come and go with hotplug, so their displays find and own them.
    void addConnector(Connector& connector) { connectors_[connectorCount_++] = &connector; }

    std::span<Crtc* const> crtcs() const { return {crtcs_, crtcCount_}; }
    // Primary planes, then cursors, then overlays: programs tend to take the first or the last.
    std::span<Plane* const> planes() const { return {planes_, planeCount_}; }
    // In the order of the displays.
    std::span<Connector* const> connectors() const { return {connectors_, connectorCount_}; }

    bool has(Quirk quirk) const { return (quirks_ & bit(quirk)) != 0; }

    char driver[32] = {};
    int version[3] = {};
    bool keepsPictures = false;  // they are wanted after the program has gone, and the kernel can do that
    bool atomic = false;
    bool tears = false;
    SizeLimits limits;

private:
    int readDriver(Device& device, const Options& options);
    int readCapabilities(Device& device, const Options& options);
    int addCrtc(Device& device, uint32_t id);
    int addPlane(Device& device, uint32_t id, const Options& options);
    void numberPlanes();

    const Host& host_;
    uint32_t quirks_ = 0;
    uint32_t crtcCount_ = 0;
    uint32_t planeCount_ = 0;
    uint32_t connectorCount_ = 0;
    uint32_t cursorWidth_ = 0;
    uint32_t cursorHeight_ = 0;
    Crtc* crtcs_[kMaxCrtcs];
    Plane* planes_[kMaxPlanes];
    Connector* connectors_[kMaxDisplays];
};

}  // namespace vitrine::kms
