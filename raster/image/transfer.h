// Vulkan's transfer commands on whole images. Nothing here allocates, or reads its destination.
#pragma once

#include "raster/image/layout.h"
#include "raster/image/surface_ops.h"

namespace vitrine::raster {

struct BoundImage {
    ImageLayout layout;
    uint8_t* memory = nullptr;
};

// One range or region of the command of the same name: any aspects, levels and layers. `buffer` is the buffer's start.
void clearImage(const BoundImage& image, const VkClearValue& value, const VkImageSubresourceRange& range);
void copyBufferToImage(const uint8_t* buffer, const BoundImage& image, const VkBufferImageCopy& region);
void copyImageToBuffer(const BoundImage& image, uint8_t* buffer, const VkBufferImageCopy& region);
void copyImage(const BoundImage& from, const BoundImage& to, const VkImageCopy& region);
void blitImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageBlit& region, VkFilter filter);
void resolveImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageResolve& region);

}  // namespace vitrine::raster
