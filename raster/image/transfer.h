// Vulkan's transfer commands on whole images, but for blits, which filter.
// Nothing here allocates, or reads its destination.
#pragma once

#include "raster/image/layout.h"
#include "raster/image/pixmap_ops.h"

namespace vitrine::raster {

struct BoundImage {
    ImageLayout layout;
    uint8_t* memory = nullptr;
};

template <class Function>
void forEachAspect(VkImageAspectFlags aspects, Function function) {
    for (VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT; aspect <= VK_IMAGE_ASPECT_PLANE_2_BIT; aspect <<= 1) {
        if (aspects & aspect) function(aspect);
    }
}

// One range or region of the command of the same name: any aspects, levels and layers. `buffer` is the buffer's start.
void clearImage(const BoundImage& image, const VkClearValue& value, const VkImageSubresourceRange& range);
void copyBufferToImage(const uint8_t* buffer, const BoundImage& image, const VkBufferImageCopy& region);
// Into memory that stands for the region's subresource.
void copyBufferToPixmap(const uint8_t* buffer, const Pixmap& pixmap, const VkBufferImageCopy& region);
void copyImageToBuffer(const BoundImage& image, uint8_t* buffer, const VkBufferImageCopy& region);
void copyImage(const BoundImage& from, const BoundImage& to, const VkImageCopy& region);
void resolveImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageResolve& region);

}  // namespace vitrine::raster
