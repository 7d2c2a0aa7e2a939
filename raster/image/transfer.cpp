#include "raster/image/transfer.h"

#include "raster/image/transfer_kernels.h"

namespace vitrine::raster {
namespace {

template <class Function>
void forEachAspect(VkImageAspectFlags aspects, Function function) {
    for (VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT; aspect <= VK_IMAGE_ASPECT_STENCIL_BIT; aspect <<= 1) {
        if (aspects & aspect) function(aspect);
    }
}

Surface sliceOf(Surface surface, uint32_t slice) {
    surface.data = surface.texel(0, 0, slice);
    surface.slices = 1;
    return surface;
}

// What lies to the right of, below and behind `offset`, measured in blocks.
Surface blocksFrom(const BoundImage& image, VkImageAspectFlags aspect, const VkImageSubresourceLayers& layers,
                   const VkOffset3D& offset) {
    const bool is3d = image.layout.type == VK_IMAGE_TYPE_3D;
    Surface surface =
        image.layout.surface(image.memory, aspect, layers.mipLevel, is3d ? uint32_t(offset.z) : layers.baseArrayLayer,
                             is3d ? VK_REMAINING_ARRAY_LAYERS : layers.layerCount);
    const Format& format = formatOf(surface.format);
    const uint32_t width = format.blocksFor(surface.width), height = format.blocksFor(surface.height);
    const uint32_t x = std::min(format.blocksFor(uint32_t(offset.x)), width);
    const uint32_t y = std::min(format.blocksFor(uint32_t(offset.y)), height);
    surface.data = surface.texel(x, y);
    surface.width = width - x;
    surface.height = height - y;
    return surface;
}

// Calls `function(from, to, area)` for each slice of as much of `extent` as both surfaces have. `from` gives the unit.
template <class Function>
void forEachSlice(const Surface& from, const Surface& to, const VkExtent3D& extent, bool is3d, Function function) {
    const Format& format = formatOf(from.format);
    const Rect area{0, 0, int32_t(std::min({format.blocksFor(extent.width), from.width, to.width})),
                    int32_t(std::min({format.blocksFor(extent.height), from.height, to.height}))};
    const uint32_t slices = std::min({from.slices, to.slices, is3d ? extent.depth : UINT32_MAX});
    if (from.texelBytes != to.texelBytes) return;
    for (uint32_t slice = 0; slice < slices; ++slice) function(sliceOf(from, slice), sliceOf(to, slice), area);
}

void copyWithBuffer(const BoundImage& image, uint8_t* buffer, const VkBufferImageCopy& region, bool toImage) {
    const Surface inImage =
        blocksFrom(image, region.imageSubresource.aspectMask, region.imageSubresource, region.imageOffset);
    const Format& format = formatOf(inImage.format);
    const VkExtent3D& extent = region.imageExtent;
    Surface inBuffer = inImage;
    inBuffer.data = buffer + region.bufferOffset;
    inBuffer.rowPitch =
        size_t(format.blocksFor(region.bufferRowLength ? region.bufferRowLength : extent.width)) * format.bytes;
    inBuffer.slicePitch =
        inBuffer.rowPitch * format.blocksFor(region.bufferImageHeight ? region.bufferImageHeight : extent.height);
    inBuffer.samples = 1;
    forEachSlice(toImage ? inBuffer : inImage, toImage ? inImage : inBuffer, extent,
                 image.layout.type == VK_IMAGE_TYPE_3D, copy);
}

template <class Region, class Function>
void forEachSliceOf(const BoundImage& from, const BoundImage& to, const Region& region, Function function) {
    const bool is3d = from.layout.type == VK_IMAGE_TYPE_3D && to.layout.type == VK_IMAGE_TYPE_3D;
    forEachAspect(region.srcSubresource.aspectMask, [&](VkImageAspectFlags aspect) {
        forEachSlice(blocksFrom(from, aspect, region.srcSubresource, region.srcOffset),
                     blocksFrom(to, aspect, region.dstSubresource, region.dstOffset), region.extent, is3d, function);
    });
}

// A 3D image has one layer, with all its depth.
Surface layerOf(const BoundImage& image, VkImageAspectFlags aspect, const VkImageSubresourceLayers& layers,
                uint32_t index) {
    if (image.layout.type == VK_IMAGE_TYPE_3D) return image.layout.surface(image.memory, aspect, layers.mipLevel);
    return image.layout.surface(image.memory, aspect, layers.mipLevel, layers.baseArrayLayer + index, 1);
}

// Most blits only scale or flip a whole picture, which is quicker done as a display would. False for the others.
bool blitAsPicture(Isa isa, const Surface& from, const Surface& to, const VkImageBlit& region, VkFilter filter) {
    const Format &source = formatOf(from.format), &target = formatOf(to.format);
    if (!source.is8888() || !target.is8888() || source.numeric != target.numeric) return false;
    if (from.slices > 1 || to.slices > 1) return false;

    TransformedCopy copy{from, to, Rect::between(region.srcOffsets), Rect::between(region.dstOffsets)};
    if (!from.bounds().contains(copy.fromArea)) return false;
    // A blit filters linear light, and reaches beyond its region.
    const bool scaled = copy.fromArea.width() != copy.toArea.width() || copy.fromArea.height() != copy.toArea.height();
    const bool filtersAlike = source.numeric == Numeric::Unorm && copy.fromArea == from.bounds();
    if (scaled && filter == VK_FILTER_LINEAR && !filtersAlike) return false;

    const auto isFlipped = [&](int32_t VkOffset3D::*axis) {
        return (region.srcOffsets[0].*axis > region.srcOffsets[1].*axis) !=
               (region.dstOffsets[0].*axis > region.dstOffsets[1].*axis);
    };
    constexpr VkSurfaceTransformFlagBitsKHR kByFlips[2][2]{
        {VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_180_BIT_KHR},
        {VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_BIT_KHR, VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR}};
    copy.transform = kByFlips[isFlipped(&VkOffset3D::x)][isFlipped(&VkOffset3D::y)];
    copy.filter = filter;
    copyTransformed(isa, copy, copy.toArea);
    return true;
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
            const Surface surface = layout.surface(image.memory, aspect, level, range.baseArrayLayer, layers);
            for (uint32_t slice = 0; slice < surface.slices; ++slice) {
                fill(sliceOf(surface, slice), surface.bounds(), texel);
            }
        }
    });
}

void copyBufferToImage(const uint8_t* buffer, const BoundImage& image, const VkBufferImageCopy& region) {
    copyWithBuffer(image, const_cast<uint8_t*>(buffer), region, true);
}

void copyImageToBuffer(const BoundImage& image, uint8_t* buffer, const VkBufferImageCopy& region) {
    copyWithBuffer(image, buffer, region, false);
}

void copyImage(const BoundImage& from, const BoundImage& to, const VkImageCopy& region) {
    forEachSliceOf(from, to, region, copy);
}

void resolveImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageResolve& region) {
    forEachSliceOf(from, to, region, [isa](const Surface& source, const Surface& target, const Rect& area) {
        resolve(isa, source, target, area, VK_RESOLVE_MODE_AVERAGE_BIT);
    });
}

void blitImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageBlit& region, VkFilter filter) {
    if (formatOf(to.layout.format).isCompressed()) return;
    const VkImageSubresourceLayers &source = region.srcSubresource, &target = region.dstSubresource;
    const uint32_t layers = std::min(source.layerCount, from.layout.layers - source.baseArrayLayer);
    forEachAspect(source.aspectMask, [&](VkImageAspectFlags aspect) {
        for (uint32_t layer = 0; layer < layers; ++layer) {
            const Surface read = layerOf(from, aspect, source, layer), written = layerOf(to, aspect, target, layer);
            if (blitAsPicture(isa, read, written, region, filter)) continue;
            VITRINE_FOR_ISA(isa, blit)(read, region.srcOffsets, written, region.dstOffsets, filter);
        }
    });
}

}  // namespace vitrine::raster
