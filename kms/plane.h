#pragma once

#include <cstdint>

#include "kms/geometry.h"

namespace vitrine::kms {

constexpr uint32_t kMaxPlanes = 32;

enum class PlaneKind : uint8_t { Primary, Cursor, Overlay };

// What a buffer's alpha channel means. Formats without one are always opaque.
enum class Blend : uint8_t { Opaque, Premultiplied, Coverage };

// Pixel layouts under their DRM names: channels from the highest bit of a little-endian word down.
// Xrgb8888 is Vulkan's B8G8R8A8, Xbgr8888 its R8G8B8A8, Xrgb2101010 its A2R10G10B10.
enum class Format : uint8_t {
    Xrgb8888,
    Argb8888,
    Xbgr8888,
    Abgr8888,
    Xrgb2101010,
    Argb2101010,
    Xbgr2101010,
    Abgr2101010,
    Rgb565,
};
constexpr uint32_t kFormatCount = 9;

constexpr bool hasAlpha(Format format) { return (unsigned(format) & 1) != 0; }
constexpr uint32_t bytesPerPixel(Format format) { return format == Format::Rgb565 ? 2 : 4; }

constexpr uint32_t fourcc(Format format) {
    constexpr char kCodes[kFormatCount][5] = {"XR24", "AR24", "XB24", "AB24", "XR30", "AR30", "XB30", "AB30", "RG16"};
    const char* code = kCodes[unsigned(format)];
    return uint32_t(code[0]) | uint32_t(code[1]) << 8 | uint32_t(code[2]) << 16 | uint32_t(code[3]) << 24;
}

// What a plane can do. It never changes while the card is open.
struct Plane {
    uint32_t index = 0;  // in Card::plane(), and Vulkan's plane index
    uint32_t id = 0;
    PlaneKind kind = PlaneKind::Primary;
    uint32_t formats = 0;                            // a set of bit(Format)
    uint32_t transforms = bit(Transform::Identity);  // a set of bit(Transform)
    // A set of bit(Blend), for formats with alpha. Without Opaque here, use the format's X twin.
    uint32_t blends = 0;
    bool globalAlpha = false;

    uint32_t maxWidth = 0;
    uint32_t maxHeight = 0;

    bool supports(Format format) const { return (formats & bit(format)) != 0; }
    bool supports(Transform transform) const { return (transforms & bit(transform)) != 0; }
    bool supports(Blend blend) const { return (blends & bit(blend)) != 0; }
};

// What the driver accepts of a plane in one mode, found by asking it.
struct PlaneFreedom {
    bool moves = false;   // may be smaller than the mode, at any position
    bool crops = false;   // may show a part of a larger buffer
    bool scales = false;  // source and destination may differ in size
};

}  // namespace vitrine::kms
