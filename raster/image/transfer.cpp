#include "raster/image/transfer.h"

namespace vitrine::raster {
namespace {

Pixmap sliceOf(Pixmap pixmap, uint32_t slice) {
    pixmap.data = pixmap.texel(0, 0, slice);
    pixmap.slices = 1;
    return pixmap;
}

// What lies to the right of and below `offset`, measured in blocks.
Pixmap blocksFrom(Pixmap pixmap, const VkOffset3D& offset) {
    const Format& format = formatOf(pixmap.format);
    const uint32_t width = format.blocksAcross(pixmap.width), height = format.blocksFor(pixmap.height);
    const uint32_t x = std::min(format.blocksAcross(uint32_t(offset.x)), width);
    const uint32_t y = std::min(format.blocksFor(uint32_t(offset.y)), height);
    pixmap.data = pixmap.texel(x, y);
    pixmap.width = width - x;
    pixmap.height = height - y;
    return pixmap;
}

// The same, and behind it.
Pixmap blocksFrom(const BoundImage& image, VkImageAspectFlags aspect, const VkImageSubresourceLayers& layers,
                  const VkOffset3D& offset) {
    const bool is3d = image.layout.type == VK_IMAGE_TYPE_3D;
    return blocksFrom(
        image.layout.pixmap(image.memory, aspect, layers.mipLevel, is3d ? uint32_t(offset.z) : layers.baseArrayLayer,
                            is3d ? VK_REMAINING_ARRAY_LAYERS : layers.layerCount),
        offset);
}

// Calls `function(from, to, area)` for each slice of as much of `extent` as both pixmaps have. `from` gives the unit.
template <class Function>
void forEachSlice(const Pixmap& from, const Pixmap& to, const VkExtent3D& extent, bool is3d, Function function) {
    const Format& format = formatOf(from.format);
    const Rect area{0, 0, int32_t(std::min({format.blocksAcross(extent.width), from.width, to.width})),
                    int32_t(std::min({format.blocksFor(extent.height), from.height, to.height}))};
    const uint32_t slices = std::min({from.slices, to.slices, is3d ? extent.depth : UINT32_MAX});
    if (from.texelBytes != to.texelBytes) return;
    for (uint32_t slice = 0; slice < slices; ++slice) function(sliceOf(from, slice), sliceOf(to, slice), area);
}

void copyWithBuffer(const Pixmap& inImage, bool is3d, uint8_t* buffer, const VkBufferImageCopy& region, bool toImage) {
    const Format& format = formatOf(inImage.format);
    const VkExtent3D& extent = region.imageExtent;
    Pixmap inBuffer = inImage;
    inBuffer.data = buffer + region.bufferOffset;
    inBuffer.rowPitch =
        size_t(format.blocksAcross(region.bufferRowLength ? region.bufferRowLength : extent.width)) * format.bytes;
    inBuffer.slicePitch =
        inBuffer.rowPitch * format.blocksFor(region.bufferImageHeight ? region.bufferImageHeight : extent.height);
    inBuffer.samples = 1;
    forEachSlice(toImage ? inBuffer : inImage, toImage ? inImage : inBuffer, extent, is3d, copy);
}

void copyWithBuffer(const BoundImage& image, uint8_t* buffer, const VkBufferImageCopy& region, bool toImage) {
    const VkImageSubresourceLayers& part = region.imageSubresource;
    copyWithBuffer(blocksFrom(image, part.aspectMask, part, region.imageOffset), image.layout.type == VK_IMAGE_TYPE_3D,
                   buffer, region, toImage);
}

template <class Region, class Function>
void forEachSliceOf(const BoundImage& from, const BoundImage& to, const Region& region, Function function) {
    const bool is3d = from.layout.type == VK_IMAGE_TYPE_3D && to.layout.type == VK_IMAGE_TYPE_3D;
    forEachAspect(region.srcSubresource.aspectMask, [&](VkImageAspectFlags aspect) {
        // A plane may be copied to another plane, or to or from the colour of an ordinary image.
        const bool depthStencil = aspect & (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
        const VkImageAspectFlags toAspect = depthStencil ? aspect : region.dstSubresource.aspectMask;
        forEachSlice(blocksFrom(from, aspect, region.srcSubresource, region.srcOffset),
                     blocksFrom(to, toAspect, region.dstSubresource, region.dstOffset), region.extent, is3d, function);
    });
}

}  // namespace

void clearImage(const BoundImage& image, const VkClearValue& value, const VkImageSubresourceRange& range) {
    const ImageLayout& layout = image.layout;
    const uint32_t layers = layout.type == VK_IMAGE_TYPE_3D ? VK_REMAINING_ARRAY_LAYERS : range.layerCount;
    const uint64_t end = std::min<uint64_t>(uint64_t(range.baseMipLevel) + range.levelCount, layout.levels);
    if (formatOf(layout.format).isCompressed()) return;
    forEachAspect(range.aspectMask & formatOf(layout.format).aspects, [&](VkImageAspectFlags aspect) {
        const PackedTexel texel = packClearValue(aspectFormat(layout.format, aspect), value);
        for (uint32_t level = range.baseMipLevel; level < end; ++level) {
            const Pixmap pixmap = layout.pixmap(image.memory, aspect, level, range.baseArrayLayer, layers);
            for (uint32_t slice = 0; slice < pixmap.slices; ++slice) {
                fill(sliceOf(pixmap, slice), pixmap.bounds(), texel);
            }
        }
    });
}

void copyBufferToImage(const uint8_t* buffer, const BoundImage& image, const VkBufferImageCopy& region) {
    copyWithBuffer(image, const_cast<uint8_t*>(buffer), region, true);
}

void copyBufferToPixmap(const uint8_t* buffer, const Pixmap& pixmap, const VkBufferImageCopy& region) {
    copyWithBuffer(blocksFrom(pixmap, region.imageOffset), false, const_cast<uint8_t*>(buffer), region, true);
}

void copyImageToBuffer(const BoundImage& image, uint8_t* buffer, const VkBufferImageCopy& region) {
    copyWithBuffer(image, buffer, region, false);
}

void copyImage(const BoundImage& from, const BoundImage& to, const VkImageCopy& region) {
    forEachSliceOf(from, to, region, copy);
}

void resolveImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageResolve& region) {
    forEachSliceOf(from, to, region, [isa](const Pixmap& source, const Pixmap& target, const Rect& area) {
        resolve(isa, source, target, area, VK_RESOLVE_MODE_AVERAGE_BIT);
    });
}

}  // namespace vitrine::raster
