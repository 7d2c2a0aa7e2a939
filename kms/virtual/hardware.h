// The virtual card's objects and their properties, which never change.
#pragma once

#include <cstdint>

#include "kms/virtual/config.h"

namespace vitrine::kms {

constexpr uint32_t kVirtualPlanes = 56;
constexpr uint32_t kVirtualCursorSize = 64;
constexpr uint32_t kVirtualGammaSize = 256;

// An object's id is one of these plus its index.
constexpr uint32_t kFirstCrtc = 100;
constexpr uint32_t kFirstEncoder = 200;
constexpr uint32_t kFirstConnector = 300;
constexpr uint32_t kFirstPlane = 400;
constexpr uint32_t kFirstEdid = 500;
constexpr uint32_t kFirstFormatBlob = 600;

// Each object has properties of its own, since their ranges differ from plane to plane.
constexpr uint32_t propertyId(uint32_t object, Key key) { return object << 8 | unsigned(key); }
constexpr uint32_t ownerOf(uint32_t property) { return property >> 8; }
constexpr Key keyOf(uint32_t property) { return Key(property & 0xff); }

// The kernel's number for a choice.
uint64_t choiceValue(Key key, uint32_t choice);

struct PropertyRule {
    bool accepts(Key key, uint64_t value) const;

    uint32_t flags;
    int64_t minimum = 0;
    int64_t maximum = 0;
    uint32_t choices = ~0u;  // a set of bit(choice)
};

struct VirtualPlane : PlaneRun {
    bool has(Trait trait) const { return (traits & trait) != 0; }

    uint8_t possibleCrtcs = 0;
};

// A configuration with its planes spelled out.
struct VirtualHardware : VirtualConfig {
    explicit VirtualHardware(const VirtualConfig& config);

    bool isCrtc(uint64_t object) const { return object - kFirstCrtc < displayCount; }
    bool isConnector(uint64_t object) const { return object - kFirstConnector < displayCount; }
    bool isPlane(uint64_t object) const { return object - kFirstPlane < planeCount; }
    bool hasProperty(uint32_t object, Key key) const;
    PropertyRule rule(uint32_t object, Key key) const;

    uint32_t planeCount = 0;
    uint32_t anyFormats = 0;                      // of any plane
    uint8_t primaries[kMaxVirtualDisplays] = {};  // the plane index for each CRTC
    VirtualPlane plane[kVirtualPlanes];

private:
    void addPlanes(const PlaneRun& run);
    PropertyRule planeRule(const VirtualPlane& owner, Key key) const;
};

}  // namespace vitrine::kms
