#include "raster/image/layout.h"

#include <algorithm>
#include <bit>

#include "raster/base/allocator.h"

namespace vitrine::raster {
namespace {

// In texels. Span kernels read and write whole vectors in place.
constexpr uint32_t kRowAlignment = 8;

struct LevelSizes {
    uint64_t rowPitch, samplePitch, slicePitch;
    uint32_t slices;

    uint64_t total() const { return alignUp(slicePitch * slices, kImageAlignment); }
};

VkExtent3D extentOf(const ImageLayout& image, VkImageAspectFlags aspect, uint32_t level) {
    const VkExtent3D extent = image.levelExtent(level);
    const bool chroma = aspect & (VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT);
    return chroma ? VkExtent3D{(extent.width + 1) / 2, (extent.height + 1) / 2, extent.depth} : extent;
}

const ImageLayout::Placement& placementOf(const ImageLayout& image, VkImageAspectFlags aspect) {
    return image.placements[aspect == VK_IMAGE_ASPECT_PLANE_2_BIT ? 2 : aspect == VK_IMAGE_ASPECT_PLANE_1_BIT ? 1 : 0];
}

LevelSizes sizesOf(const ImageLayout& image, VkImageAspectFlags aspect, uint32_t level) {
    const Format& format = formatOf(aspectFormat(image.format, aspect));
    const VkExtent3D extent = extentOf(image, aspect, level);
    uint64_t rowPitch = placementOf(image, aspect).rowPitch;
    if (!rowPitch) rowPitch = alignUp<uint64_t>(format.blocksAcross(extent.width), kRowAlignment) * format.bytes;
    const uint64_t samplePitch = rowPitch * format.blocksFor(extent.height);
    return {rowPitch, samplePitch, samplePitch * image.samples, extent.depth * image.layers};
}

uint64_t sizeOfLevels(const ImageLayout& image, VkImageAspectFlags aspect, uint32_t levelCount) {
    uint64_t size = 0;
    for (uint32_t level = 0; level < levelCount; ++level) size += sizesOf(image, aspect, level).total();
    return size;
}

uint64_t offsetOf(const ImageLayout& image, VkImageAspectFlags aspect, uint32_t level) {
    if (image.placements[0].rowPitch) return placementOf(image, aspect).offset;
    uint64_t offset = sizeOfLevels(image, aspect, level);
    for (uint32_t earlier = formatOf(image.format).aspects & ((aspect & -aspect) - 1); earlier;
         earlier &= earlier - 1) {
        offset += sizeOfLevels(image, earlier & -earlier, image.levels);
    }
    return offset;
}

VkComponentSwizzle named(VkComponentSwizzle swizzle, VkComponentSwizzle identity) {
    return swizzle == VK_COMPONENT_SWIZZLE_IDENTITY ? identity : swizzle;
}

}  // namespace

ImageLayout ImageLayout::of(const VkImageCreateInfo& info) {
    return {info.format, info.imageType, info.extent, info.mipLevels, info.arrayLayers, uint32_t(info.samples)};
}

bool ImageLayout::place(std::span<const VkSubresourceLayout> planes, VkImageUsageFlags usage) {
    uint32_t aspects = formatOf(format).aspects;
    if (planes.size() != size_t(std::popcount(aspects))) return false;
    // Only what is drawn into or stored to needs whole vectors. Video never is, and decoders pack it tightly.
    const bool isLoose = formatOf(format).isYuv() || usage == VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    for (size_t index = 0; index < planes.size(); ++index, aspects &= aspects - 1) {
        const VkSubresourceLayout& plane = planes[index];
        const VkImageAspectFlags aspect = aspects & -aspects;
        const Format& texel = formatOf(aspectFormat(format, aspect));
        const uint32_t step = texel.bytes * (isLoose ? 1 : kRowAlignment);
        if (plane.offset > kMaxImageBytes || plane.rowPitch > kMaxImageBytes ||
            plane.rowPitch < uint64_t(texel.blocksAcross(extentOf(*this, aspect, 0).width)) * texel.bytes ||
            uint32_t(plane.rowPitch) % step != 0 || uint32_t(plane.offset) % (isLoose ? step : kImageAlignment) != 0) {
            return false;
        }
        placements[index] = {uint32_t(plane.offset), uint32_t(plane.rowPitch)};
    }
    return size() <= kMaxImageBytes;
}

uint64_t ImageLayout::size() const {
    uint32_t aspects = formatOf(format).aspects;
    if (!placements[0].rowPitch) return offsetOf(*this, std::bit_floor(aspects), levels);
    uint64_t end = 0;
    for (; aspects; aspects &= aspects - 1) {
        end = std::max(end, offsetOf(*this, aspects & -aspects, 0) + sizesOf(*this, aspects & -aspects, 0).slicePitch);
    }
    return end;
}

VkExtent3D ImageLayout::levelExtent(uint32_t level) const {
    const auto halved = [level](uint32_t size) { return level < 32 ? std::max(size >> level, 1U) : 1U; };
    return {halved(extent.width), halved(extent.height), halved(extent.depth)};
}

VkSubresourceLayout ImageLayout::subresource(const VkImageSubresource& which) const {
    const LevelSizes sizes = sizesOf(*this, which.aspectMask, which.mipLevel);
    const uint64_t layerSize = sizes.slicePitch * levelExtent(which.mipLevel).depth;
    return {offsetOf(*this, which.aspectMask, which.mipLevel) + which.arrayLayer * layerSize, layerSize, sizes.rowPitch,
            layerSize, sizes.slicePitch};
}

Pixmap ImageLayout::pixmap(uint8_t* memory, VkImageAspectFlags aspect, uint32_t level, uint32_t firstLayer,
                           uint32_t layerCount) const {
    const LevelSizes sizes = sizesOf(*this, aspect, level);
    const VkExtent3D size = extentOf(*this, aspect, level);
    const VkFormat planeFormat = aspectFormat(format, aspect);
    firstLayer = std::min(firstLayer, sizes.slices - 1);
    return {.data = memory ? memory + offsetOf(*this, aspect, level) + firstLayer * sizes.slicePitch : nullptr,
            .format = planeFormat,
            .texelBytes = formatOf(planeFormat).bytes,
            .width = size.width,
            .height = size.height,
            .slices = std::min(layerCount, sizes.slices - firstLayer),
            .samples = samples,
            .rowPitch = size_t(sizes.rowPitch),
            .slicePitch = size_t(sizes.slicePitch),
            .samplePitch = size_t(sizes.samplePitch)};
}

Texture ImageLayout::texture(uint8_t* memory, const VkImageViewCreateInfo& view, VkImageAspectFlags aspect) const {
    const VkImageSubresourceRange& range = view.subresourceRange;
    Texture texture;
    texture.type = view.viewType;
    texture.swizzle = {
        named(view.components.r, VK_COMPONENT_SWIZZLE_R), named(view.components.g, VK_COMPONENT_SWIZZLE_G),
        named(view.components.b, VK_COMPONENT_SWIZZLE_B), named(view.components.a, VK_COMPONENT_SWIZZLE_A)};
    texture.levelCount = std::min({range.levelCount, levels - range.baseMipLevel, kMaxMipLevels});

    const Format& own = formatOf(format);
    const uint32_t layerCount = view.viewType == VK_IMAGE_VIEW_TYPE_3D ? VK_REMAINING_ARRAY_LAYERS : range.layerCount;
    for (uint32_t index = 0; index < texture.levelCount; ++index) {
        Pixmap& level = texture.levels[index];
        level = pixmap(memory, aspect, range.baseMipLevel + index, range.baseArrayLayer, layerCount);
        level.format = aspectFormat(view.format, aspect);
        // An uncompressed view of a compressed image has a texel for each block.
        if (!formatOf(view.format).isCompressed()) {
            level.width = own.blocksFor(level.width);
            level.height = own.blocksFor(level.height);
        }
    }
    return texture;
}

Texture texelBufferTexture(uint8_t* data, uint64_t bytes, VkFormat format) {
    const uint32_t texelBytes = formatOf(format).bytes;
    Texture texture;
    texture.type = VK_IMAGE_VIEW_TYPE_1D;
    texture.levels[0] = {.data = data,
                         .format = format,
                         .texelBytes = texelBytes,
                         .width = texelBytes ? uint32_t(std::min(bytes, kMaxImageBytes - 1)) / texelBytes : 0,
                         .height = 1};
    return texture;
}

Sampler samplerOf(const VkSamplerCreateInfo& info) {
    return {.magFilter = info.magFilter,
            .minFilter = info.minFilter,
            .mipmapMode = info.mipmapMode,
            .addressMode = {info.addressModeU, info.addressModeV, info.addressModeW},
            .lodBias = info.mipLodBias,
            .minLod = info.minLod,
            .maxLod = info.maxLod,
            .maxAnisotropy = info.anisotropyEnable ? info.maxAnisotropy : 1,
            .compareEnable = info.compareEnable,
            .compareOp = info.compareEnable ? info.compareOp : VK_COMPARE_OP_NEVER,
            .borderColour = info.borderColor,
            .unnormalizedCoordinates = info.unnormalizedCoordinates};
}

}  // namespace vitrine::raster
