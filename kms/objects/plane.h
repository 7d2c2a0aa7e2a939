#pragma once

#include <cstdint>

#include "kms/formats/format.h"
#include "kms/objects/properties.h"

namespace vitrine::kms {

constexpr uint32_t kMaxPlanes = 32;

// What a plane can do. It never changes while the card is open.
struct Plane {
    // Fills in all but the index and the largest size. Legacy calls reach none of the optional properties.
    [[nodiscard]] int read(const Host& host, Device& device, uint32_t planeId, bool atomic, uint32_t quirks);

    bool supports(Format format) const { return (formats & bit(format)) != 0; }
    bool supports(Transform transform) const { return (transforms & bit(transform)) != 0; }
    bool supports(Blend blend) const { return (blends & bit(blend)) != 0; }

    // A plane without the properties is taken to convert as BT.601 in the limited range, as most do.
    bool supports(YuvEncoding encoding, YuvRange range) const {
        return (yuvEncodings & bit(encoding)) != 0 && (yuvRanges & bit(range)) != 0;
    }

    uint32_t index = 0;  // in Card::plane()
    uint32_t id = 0;
    PlaneKind kind = PlaneKind::Primary;
    uint32_t formats = 0;                            // a set of bit(Format), for linear buffers
    uint32_t transforms = bit(Transform::Identity);  // a set of bit(Transform)
    // A set of bit(Blend), for formats with alpha. Without Opaque here, use the format's X twin.
    uint32_t blends = 0;
    uint8_t yuvEncodings = bit(YuvEncoding::Bt601);
    uint8_t yuvRanges = bit(YuvRange::Limited);
    bool globalAlpha = false;
    uint32_t maxWidth = 0;
    uint32_t maxHeight = 0;

    uint32_t possibleCrtcs = 0;  // a set of bit(Crtc::index)
    int32_t depth = 0;           // the default stacking order
    Object object;
};

// What the driver accepts of a plane in one mode, found by asking it.
struct PlaneCapabilities {
    bool moves = false;   // may be smaller than the mode, at any position
    bool crops = false;   // may show a part of a larger framebuffer
    bool scales = false;  // source and destination may differ in size
    // Its size and format may change from one frame to the next. Otherwise that hides it for a frame.
    bool resizes = true;
};

}  // namespace vitrine::kms
