// How an image gets to its place on a display: what the plane does, and what is left to software. Pure arithmetic.
//
//     image --(CopyPlan, in software)--> framebuffer --(kms::PlaneUpdate, by the plane)--> display
//
// Cropping, rotating, scaling, converting and fading can each happen on either arrow. A ScanoutMethod says how they
// are shared out; the caller offers each method's plan to the driver, cheapest first, until it takes one.
#pragma once

#include <vulkan/vulkan_core.h>

#include <optional>

#include "kms/display/update.h"
#include "kms/objects/mode.h"
#include "raster/base/rect.h"
#include "runtime/wsi/formats.h"

namespace vitrine {

// `first`, and then `second`.
kms::Transform combine(kms::Transform first, kms::Transform second);
kms::Transform inverse(kms::Transform transform);
// Where `rect` lands when a picture of that extent is transformed.
raster::Rect transformRect(const raster::Rect& rect, VkExtent2D extent, kms::Transform transform);
VkExtent2D transformExtent(VkExtent2D extent, kms::Transform transform);

inline raster::Rect rectOf(VkExtent2D extent) { return raster::Rect::of({{}, extent}); }

// What stays the same for a swapchain's life.
struct ScanoutConfig {
    const kms::Mode* mode = nullptr;
    const kms::Plane* plane = nullptr;
    kms::PlaneCapabilities capabilities;
    VkExtent2D extent{};
    kms::Format layout = kms::Format::Xrgb8888;
    kms::Transform transform = kms::Transform::Identity;
    kms::Blend blend = kms::Blend::Opaque;
    float globalAlpha = 1;
    uint32_t stackIndex = kms::kDefaultStackIndex;
    bool dither = false;  // RGB565 is the format to prefer
    YuvCoding coding;
};

// What each present may choose.
struct PresentRects {
    raster::Rect source;       // in the image's pixels
    raster::Rect destination;  // in the mode's

    bool operator==(const PresentRects&) const = default;
};

// Gravity is meant as the image is: its left, whichever side of the panel that becomes.
PresentRects scaledRects(const ScanoutConfig& config, VkPresentScalingFlagsEXT scaling,
                         VkPresentGravityFlagsEXT gravityX, VkPresentGravityFlagsEXT gravityY);

// The work of getting an image into a scanout buffer.
struct CopyPlan {
    raster::Rect from, to;
    kms::Transform transform = kms::Transform::Identity;
    bool forceOpaque = false;
    bool premultiply = false;
    bool dither = false;
    bool padded = false;    // the buffer is shown beyond `to`, and must be blank there
    bool verbatim = false;  // the buffer holds the image's own bytes, so commands can write into it
    float globalAlpha = 1;
    YuvCoding coding;

    bool operator==(const CopyPlan&) const = default;
};

struct ScanoutPlan {
    VkExtent2D bufferExtent{};
    kms::Format bufferFormat = kms::Format::Xrgb8888;
    CopyPlan copy;
    kms::PlaneUpdate update;  // without a buffer
};

// From the cheapest to the one that asks least of the driver.
enum class ScanoutMethod : uint8_t {
    VideoPlane,  // the plane converts Y'CbCr as well
    Plane,       // the plane crops, rotates, scales and positions the image
    Positioned,  // software does all but the positioning
    Padded,      // software does everything, into a buffer as large as the plane must be
};

// Nothing when the plane is known not to manage it.
std::optional<ScanoutPlan> planScanout(const ScanoutConfig& config, const PresentRects& rects, ScanoutMethod method);

}  // namespace vitrine
