// The formats that the rasterizer knows, and what it can do with each.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>

namespace vitrine::raster {

// Float has 32, 16, 11 or 10 bits. The alpha of an Srgb format is linear.
enum class Numeric : uint8_t { Unorm, Snorm, Uscaled, Sscaled, Uint, Sint, Float, Srgb, SharedExponent };

enum class Compression : uint8_t { None, Etc2, Etc2Punchthrough, Etc2Eac, Eac };

struct Format {
    // Of one texel or block. Zero for a format that is not supported.
    uint8_t bytes = 0;
    uint8_t aspects = 0;
    Numeric numeric = Numeric::Unorm;
    Compression compression = Compression::None;
    // Red, green, blue and alpha; a channel that is absent has no bits. Depth, or stencil alone, counts as red.
    uint8_t bits[4]{};
    // From the lowest bit of the texel. No channel crosses a multiple of 32.
    uint8_t shift[4]{};
    // Y'CbCr 4:2:2, whose block is two texels side by side.
    bool paired = false;

    constexpr bool isInteger() const { return numeric == Numeric::Uint || numeric == Numeric::Sint; }
    constexpr bool isCompressed() const { return compression != Compression::None; }

    constexpr uint32_t blocksFor(uint32_t texels) const { return isCompressed() ? (texels + 3) / 4 : texels; }
    constexpr uint32_t blocksAcross(uint32_t texels) const { return paired ? (texels + 1) / 2 : blocksFor(texels); }
    // Y'CbCr 4:2:0, with an aspect for each plane.
    constexpr bool isMultiPlanar() const { return aspects & VK_IMAGE_ASPECT_PLANE_0_BIT; }
    constexpr bool isYuv() const { return paired || isMultiPlanar(); }
    // Four bytes of UNORM or sRGB: red lies in byte shift[0] / 8, which is 0 or 2, and alpha in byte 3.
    constexpr bool is8888() const {
        return bytes == 4 && bits[0] == 8 && (numeric == Numeric::Unorm || numeric == Numeric::Srgb);
    }
    constexpr bool is565() const { return bytes == 2 && bits[1] == 6; }
    // Of an 8888 or 565 format: whether the lowest byte of a pixel is blue. 565 is widened in its own order.
    constexpr bool isBlueFirst() const { return shift[0] != 0; }
};

// In a pixel of four bytes.
constexpr uint32_t kAlphaByte = 0xff000000, kColourBytes = 0x00ffffff, kWhite = 0xffffffff;

// Any value may be asked about.
const Format& formatOf(VkFormat format);
VkFormatProperties formatProperties(VkFormat format);
// For an optimally tiled 2D image that is not a storage image.
VkSampleCountFlags sampleCounts(VkFormat format);

// The format of the Pixmap that holds one aspect: depth and stencil lie apart, and so do planes.
VkFormat aspectFormat(VkFormat format, VkImageAspectFlags aspect);

}  // namespace vitrine::raster
