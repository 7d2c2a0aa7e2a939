// The virtual card's objects, their properties, and the kernel's rules for them.
#pragma once

#include <cstdint>

#include "kms/formats/keys.h"
#include "kms/virtual/config.h"

namespace vitrine::kms {

class VirtualMemory;

template <class T>
T* pointerTo(uint64_t address) {
    return reinterpret_cast<T*>(uintptr_t(address));
}

// Each display has a run of plane slots: the primary plane, the overlays, and last the cursor.
constexpr uint32_t kVirtualSlots = kMaxVirtualOverlays + 2;
constexpr uint32_t kVirtualPlanes = kMaxVirtualDisplays * kVirtualSlots;
constexpr uint32_t kVirtualCursorSize = 64;

// An object's id is one of these plus its index. A property's id is its Key plus one.
constexpr uint32_t kFirstCrtc = 100;
constexpr uint32_t kFirstEncoder = 200;
constexpr uint32_t kFirstConnector = 300;
constexpr uint32_t kFirstPlane = 400;
constexpr uint32_t kFirstEdid = 500;

struct VirtualPlaneState {
    uint64_t& operator[](Key key) { return values[unsigned(key)]; }
    uint64_t operator[](Key key) const { return values[unsigned(key)]; }
    // In whole pixels.
    Rect source() const;
    Rect destination() const;
    bool turnsSideways() const { return (*this)[Key::Rotation] & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270); }

    uint64_t values[unsigned(Key::Type) + 1];
};

// Connector n can only be driven by CRTC n, so one record holds the properties of both.
struct VirtualHeadState {
    uint64_t& operator[](Key key) { return values[unsigned(key)]; }
    uint64_t operator[](Key key) const { return values[unsigned(key)]; }

    uint64_t values[kKeyCount];
    drm_mode_modeinfo mode;
    hdr_output_metadata hdr;
};

struct VirtualDamage {
    uint32_t count;
    Rect bounds;
};

struct VirtualState {
    explicit VirtualState(const VirtualConfig& config);

    // The value of an object's property; null when the object or its property does not exist.
    uint64_t* find(const VirtualConfig& config, uint32_t object, Key key);
    bool needsModeset(const VirtualState& before, uint32_t display) const;
    // Whether the hardware can go from `before` to this state: 0 or a negative errno.
    int check(const VirtualConfig& config, const VirtualMemory& memory, const VirtualState& before) const;

    VirtualPlaneState planes[kVirtualPlanes] = {};
    VirtualHeadState heads[kMaxVirtualDisplays] = {};
};

bool planeExists(const VirtualConfig& config, uint32_t plane);
PlaneKind planeKind(uint32_t plane);
uint32_t planeFormats(const VirtualConfig& config, uint32_t plane);
uint32_t possibleCrtcs(const VirtualConfig& config, uint32_t plane);

struct PropertyRule {
    uint32_t flags;
    int64_t minimum = 0;
    int64_t maximum = 0;

    bool accepts(Key key, uint64_t value) const;
};
PropertyRule propertyRule(const VirtualConfig& config, Key key);
// The kernel's number for a choice.
uint64_t choiceValue(Key key, uint32_t choice);

}  // namespace vitrine::kms
