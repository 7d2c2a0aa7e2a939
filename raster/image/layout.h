// Where each texel of an image lies in its memory. Linear and optimal tiling are the same.
#pragma once

#include <span>

#include "raster/image/format.h"
#include "raster/image/texture.h"

namespace vitrine::raster {

// Kernels address texels by 32-bit offsets, so larger images must be refused.
constexpr uint64_t kMaxImageBytes = uint64_t(1) << 31;
constexpr uint32_t kImageAlignment = 64;

// Aspects come in the order of their bits; within an aspect come levels, then layers, then samples, then rows.
struct ImageLayout {
    VkFormat format = VK_FORMAT_UNDEFINED;
    VkImageType type = VK_IMAGE_TYPE_2D;
    VkExtent3D extent{1, 1, 1};
    uint32_t levels = 1, layers = 1, samples = 1;
    // Where a decoder or a camera has put each plane of an image with one level and layer. Unused while the pitch is 0.
    struct Placement {
        uint32_t offset = 0, rowPitch = 0;
    } placements[3];

    static ImageLayout of(const VkImageCreateInfo& info);

    // Takes the planes' places from outside. False when the kernels could not work with them.
    [[nodiscard]] bool place(std::span<const VkSubresourceLayout> planes, VkImageUsageFlags usage);

    // Without kReadSlack, which the memory's owner adds.
    uint64_t size() const;
    VkExtent3D levelExtent(uint32_t level) const;
    VkSubresourceLayout subresource(const VkImageSubresource& which) const;

    // One aspect of the image at `memory`. The layers of a 3D image are its depth slices. `layerCount` stops at the
    // last layer, so that VK_REMAINING_ARRAY_LAYERS works.
    Pixmap pixmap(uint8_t* memory, VkImageAspectFlags aspect, uint32_t level = 0, uint32_t firstLayer = 0,
                  uint32_t layerCount = VK_REMAINING_ARRAY_LAYERS) const;
    // One aspect of a view, in the view's format. `contents` is left null.
    Texture texture(uint8_t* memory, const VkImageViewCreateInfo& view, VkImageAspectFlags aspect) const;
};

Texture texelBufferTexture(uint8_t* data, uint64_t bytes, VkFormat format);
Sampler samplerOf(const VkSamplerCreateInfo& info);

}  // namespace vitrine::raster
