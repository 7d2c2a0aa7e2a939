#include "raster/sample/blit.h"

#include "raster/sample/transform.h"

namespace vitrine::raster {
namespace {

// A 3D image has one layer, with all its depth.
Pixmap layerOf(const BoundImage& image, VkImageAspectFlags aspect, const VkImageSubresourceLayers& layers,
               uint32_t index) {
    if (image.layout.type == VK_IMAGE_TYPE_3D) return image.layout.pixmap(image.memory, aspect, layers.mipLevel);
    return image.layout.pixmap(image.memory, aspect, layers.mipLevel, layers.baseArrayLayer + index, 1);
}

// Most blits only scale or flip a whole picture, which is quicker done as a display would. False for the others.
bool blitAsPicture(Isa isa, const Pixmap& from, const Pixmap& to, const VkImageBlit& region, VkFilter filter) {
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

void blitImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageBlit& region, VkFilter filter) {
    if (formatOf(to.layout.format).isCompressed()) return;
    const VkImageSubresourceLayers &source = region.srcSubresource, &target = region.dstSubresource;
    const uint32_t layers = std::min(source.layerCount, from.layout.layers - source.baseArrayLayer);
    forEachAspect(source.aspectMask, [&](VkImageAspectFlags aspect) {
        for (uint32_t layer = 0; layer < layers; ++layer) {
            const Pixmap read = layerOf(from, aspect, source, layer), written = layerOf(to, aspect, target, layer);
            if (blitAsPicture(isa, read, written, region, filter)) continue;
            VITRINE_FOR_ISA(isa, blit)(read, region.srcOffsets, written, region.dstOffsets, filter);
        }
    });
}

}  // namespace vitrine::raster
