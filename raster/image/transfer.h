// Clears, copies, blits and resolves. Nothing here allocates, or reads its destination.
#pragma once

#include "raster/base/rect.h"
#include "raster/image/layout.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

// One texel as it lies in memory.
struct PackedTexel {
    uint32_t words[4]{};
};

// `format` is that of a Surface, which says whether the colour, the depth or the stencil is meant.
PackedTexel packClearValue(VkFormat format, const VkClearValue& value);

// These three work on the first slice, in ascending runs, and touch nothing outside `area`, which has the same
// coordinates in both surfaces. `fill` and `copy` cover every sample. Both surfaces have one format.
void fill(const Surface& to, const Rect& area, const PackedTexel& texel);
void copy(const Surface& from, const Surface& to, const Rect& area);
void resolve(Isa isa, const Surface& from, const Surface& to, const Rect& area, VkResolveModeFlagBits mode);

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
