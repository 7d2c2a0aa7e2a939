// The parts of a card that displays share.
#pragma once

#include <cstdint>
#include <span>

#include <algorithm>
#include "kms/connector.h"
#include "kms/options.h"
#include "kms/plane.h"

namespace vitrine::kms {

constexpr uint32_t kMaxCrtcs = 8;
constexpr uint32_t kMaxDisplays = 16;

// A lease sees only what it holds.
struct Resources {
    [[nodiscard]] int read(Device& device);
    bool hasConnector(uint32_t id) const { return std::count(connectors, connectors + connectorCount, id) != 0; }

    uint32_t crtcs[kMaxCrtcs];
    uint32_t connectors[kMaxDisplays];
    uint32_t crtcCount = 0;
    uint32_t connectorCount = 0;
    uint32_t minWidth = 0;
    uint32_t minHeight = 0;
    uint32_t maxWidth = 0;
    uint32_t maxHeight = 0;
};

struct PlaneIds {
    static constexpr uint32_t kCapacity = 96;
    [[nodiscard]] int read(Device& device);

    uint32_t ids[kCapacity];
    uint32_t count = 0;
};

struct HardwarePlane : Plane {
    Object object;
    uint32_t possibleCrtcs = 0;
    int32_t depth = 0;  // the default stacking order
};

struct Crtc {
    Object object;
    uint32_t index = 0;
    const HardwarePlane* primary = nullptr;
    bool hasVblank = false;
};

Error renderOnly(const char* card);

class Hardware {
public:
    explicit Hardware(const Host& host) : host_(host) {}
    Hardware(const Hardware&) = delete;
    Hardware& operator=(const Hardware&) = delete;
    ~Hardware();

    Error read(Device& device, const Options& options);
    // Asks for the same interface on another descriptor of this card.
    [[nodiscard]] int announceClient(Device& device) const;

    std::span<Crtc* const> crtcs() const { return {crtcs_, crtcCount_}; }
    // Primary planes, then cursors, then overlays: programs tend to take the first or the last.
    std::span<HardwarePlane* const> planes() const { return {planes_, planeCount_}; }

    bool atomic = false;
    bool tears = false;
    // Of a framebuffer.
    uint32_t minWidth = 0;
    uint32_t minHeight = 0;
    uint32_t maxWidth = 0;
    uint32_t maxHeight = 0;
    // Of every display, in the same order.
    Connector* connectors[kMaxDisplays] = {};
    uint32_t connectorCount = 0;

private:
    int readCapabilities(Device& device, const Options& options);
    int addCrtc(Device& device, uint32_t id);
    int addPlane(Device& device, uint32_t id, const Options& options);
    void describePlane(HardwarePlane& plane) const;
    void numberPlanes();

    const Host& host_;
    Crtc* crtcs_[kMaxCrtcs] = {};
    HardwarePlane* planes_[kMaxPlanes] = {};
    uint32_t crtcCount_ = 0;
    uint32_t planeCount_ = 0;
    uint32_t cursorWidth_ = 0;
    uint32_t cursorHeight_ = 0;
};

}  // namespace vitrine::kms
