// The values of the virtual card's properties, and the kernel's rules for them.
#pragma once

#include <cstdint>

#include "kms/virtual/hardware.h"
#include "kms/virtual/memory.h"

namespace vitrine::kms {

struct VirtualPlaneState {
    uint64_t& operator[](Key key) { return values[unsigned(key)]; }
    uint64_t operator[](Key key) const { return values[unsigned(key)]; }
    // In whole pixels.
    Rect source() const;
    Rect destination() const;
    bool turnsSideways() const { return (*this)[Key::Rotation] & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270); }

    uint64_t values[unsigned(Key::Type) + 1];
};

// Their keys differ, so one record holds the properties of CRTC n and of connector n, which it need not drive.
struct VirtualHeadState {
    uint64_t& operator[](Key key) { return values[unsigned(key)]; }
    uint64_t operator[](Key key) const { return values[unsigned(key)]; }

    uint64_t values[kKeyCount];
    drm_mode_modeinfo mode;
    hdr_output_metadata hdr;
    uint8_t gamma[kVirtualGammaSize];  // of green, which stands for all three channels
};

struct VirtualDamage {
    uint32_t count;
    Rect bounds;
};

struct VirtualState {
    explicit VirtualState(const VirtualHardware& hardware);

    // The value of an object's property; null when the object or its property does not exist.
    uint64_t* find(const VirtualHardware& hardware, uint32_t object, Key key);
    // A set of bit(connector index).
    uint32_t connectorsOn(uint32_t crtc) const;
    bool needsModeset(const VirtualHardware& hardware, const VirtualMemory& memory, const VirtualState& before,
                      uint32_t crtc) const;
    // Whether the hardware can go from `before` to this state: 0 or a negative errno.
    int check(const VirtualHardware& hardware, const VirtualMemory& memory, const VirtualState& before) const;

    VirtualPlaneState planes[kVirtualPlanes] = {};
    VirtualHeadState heads[kMaxVirtualDisplays] = {};
};

}  // namespace vitrine::kms
