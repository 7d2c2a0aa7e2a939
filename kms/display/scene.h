#pragma once

#include <cstdint>

#include "kms/display/update.h"
#include "kms/formats/colour.h"
#include "kms/objects/framebuffer.h"

namespace vitrine::kms {

// Where and how a plane shows its framebuffer.
struct PlaneSettings {
    Rect source;
    Rect destination;
    Transform transform = Transform::Identity;
    Blend blend = Blend::Opaque;
    uint16_t alpha = kOpaqueAlpha;
    uint32_t stackIndex = kDefaultStackIndex;
    YuvEncoding encoding = YuvEncoding::Bt601;
    YuvRange range = YuvRange::Limited;

    bool operator==(const PlaneSettings&) const;
};

struct PlaneState {
    Reference<Framebuffer> framebuffer;  // none while the plane is off
    PlaneSettings settings;
    bool backdrop = false;  // black that the display put under the other planes

    bool operator==(const PlaneState&) const = default;
};

// All that one display shows. Its special members are out of line, since each is a loop over the planes.
struct Scene {
    explicit Scene(const Mode* emptyMode = nullptr);
    Scene(const Scene& other);
    Scene& operator=(const Scene& other);
    ~Scene();

    void clear();
    // A set of bit(plane index).
    uint32_t planesInUse() const;
    PlaneState& operator[](const Plane& plane) { return planes[plane.index]; }
    const PlaneState& operator[](const Plane& plane) const { return planes[plane.index]; }

    const Mode* mode;
    ColourSignal colour;
    bool variableRefresh = false;
    PlaneState planes[kMaxPlanes];
};

}  // namespace vitrine::kms
