// Which images can be made, from what the rasterizer can do with each format.
#include "runtime/device/formats.h"

#include <bit>

#include "raster/image/layout.h"
#include "runtime/api/log.h"
#include "runtime/api/structures.h"
#include "runtime/device/dma_buf_source.h"
#include "runtime/device/physical_device.h"

namespace vitrine {
namespace {

constexpr VkFormatFeatureFlags kAttachmentFeatures =
    VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;

bool allowsUsage(VkFormatFeatureFlags features, VkImageUsageFlags usage) {
    constexpr struct {
        VkImageUsageFlags usage;
        VkFormatFeatureFlags anyOf;
    } kNeeds[] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
        {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
        {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
        {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
        {VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT, kAttachmentFeatures},
    };
    for (const auto& need : kNeeds) {
        if ((usage & need.usage) && !(features & need.anyOf)) return false;
    }
    return true;
}

// Adds the features that only the 64-bit flags can name. A shader's access always takes its format from the view.
VkFormatFeatureFlags2 widen(VkFormat format, VkFormatFeatureFlags2 features) {
    if (features & (VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT | VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT))
        features |=
            VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT | VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
    if ((features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) &&
        (raster::formatOf(format).aspects & VK_IMAGE_ASPECT_DEPTH_BIT))
        features |= VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT;
    return features;
}

VkExtent3D largestExtent(VkImageType type) {
    const VkPhysicalDeviceLimits& limits = PhysicalDevice::limits();
    if (type == VK_IMAGE_TYPE_1D) return {limits.maxImageDimension1D, 1, 1};
    if (type == VK_IMAGE_TYPE_2D) return {limits.maxImageDimension2D, limits.maxImageDimension2D, 1};
    return {limits.maxImageDimension3D, limits.maxImageDimension3D, limits.maxImageDimension3D};
}

VkResult describe(VkFormat format, VkImageType type, VkImageTiling tiling, VkImageUsageFlags usage,
                  VkImageCreateFlags flags, VkImageFormatProperties& properties) {
    constexpr VkImageCreateFlags kAbsent = VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT |
                                           VK_IMAGE_CREATE_SPARSE_ALIASED_BIT | VK_IMAGE_CREATE_PROTECTED_BIT |
                                           VK_IMAGE_CREATE_DISJOINT_BIT;
    properties = {};
    const VkFormatProperties all = raster::formatProperties(format);
    const VkFormatFeatureFlags features =
        tiling == VK_IMAGE_TILING_OPTIMAL ? all.optimalTilingFeatures : all.linearTilingFeatures;
    // With extended usage it is the formats of the views that must have the features.
    const bool usable = ((flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) && !raster::formatOf(format).isYuv()) ||
                        allowsUsage(features, usage);
    if (!features || !usable || (flags & kAbsent)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    if (type == VK_IMAGE_TYPE_1D && raster::formatOf(format).isCompressed()) return VK_ERROR_FORMAT_NOT_SUPPORTED;

    const bool multisampled = type == VK_IMAGE_TYPE_2D && tiling == VK_IMAGE_TILING_OPTIMAL &&
                              (features & kAttachmentFeatures) && !(flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) &&
                              !(usage & VK_IMAGE_USAGE_STORAGE_BIT);
    const VkExtent3D extent = largestExtent(type);
    if (raster::formatOf(format).isYuv() || tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) {
        // All that a dma-buf holds, and all that Vulkan asks of video (VUID-VkImageCreateInfo-format-06410 to 06412).
        if (type != VK_IMAGE_TYPE_2D || (flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT))
            return VK_ERROR_FORMAT_NOT_SUPPORTED;
        properties = {extent, 1, 1, VK_SAMPLE_COUNT_1_BIT, raster::kMaxImageBytes};
        return VK_SUCCESS;
    }
    properties = {extent, uint32_t(std::bit_width(extent.width)),
                  type == VK_IMAGE_TYPE_3D ? 1 : PhysicalDevice::limits().maxImageArrayLayers,
                  multisampled ? raster::sampleCounts(format) : VkSampleCountFlags(VK_SAMPLE_COUNT_1_BIT),
                  raster::kMaxImageBytes};
    return VK_SUCCESS;
}

template <class List, class Features>
void listModifiers(List* list, VkFormat format, Features features) {
    if (!list) return;
    OutputArray out(&list->drmFormatModifierCount, list->pDrmFormatModifierProperties);
    if (features) out.push({kLinearModifier, uint32_t(std::popcount(raster::formatOf(format).aspects)), features});
}

}  // namespace

void describeCompression(void* next) {
    if (auto* out =
            findOutput<VkImageCompressionPropertiesEXT>(next, VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_PROPERTIES_EXT)) {
        out->imageCompressionFlags = VK_IMAGE_COMPRESSION_DISABLED_EXT;
        out->imageCompressionFixedRateFlags = VK_IMAGE_COMPRESSION_FIXED_RATE_NONE_EXT;
    }
}

VkResult checkImage(const Logger& logger, const VkImageCreateInfo& info) {
    VkImageFormatProperties most;
    // A usage that the format lacks does no harm until the image is used so.
    const VkResult result = describe(info.format, info.imageType, info.tiling, 0, info.flags, most);
    const VkExtent3D& extent = info.extent;
    if (result != VK_SUCCESS) {
        return fail(
            logger, VK_ERROR_FORMAT_NOT_SUPPORTED,
            "no image of format %d with that type and those flags; ask vkGetPhysicalDeviceImageFormatProperties first",
            info.format);
    }
    if (extent.width > most.maxExtent.width || extent.height > most.maxExtent.height ||
        extent.depth > most.maxExtent.depth || info.mipLevels > most.maxMipLevels ||
        info.arrayLayers > most.maxArrayLayers || !(info.samples & most.sampleCounts) ||
        raster::ImageLayout::of(info).size() > most.maxResourceSize) {
        return fail(
            logger, VK_ERROR_OUT_OF_DEVICE_MEMORY,
            "an image of %ux%ux%u with %u levels, %u layers and %u samples is past the limits (%u texels a side, "
            "2 GB); ask vkGetPhysicalDeviceImageFormatProperties first",
            extent.width, extent.height, extent.depth, info.mipLevels, info.arrayLayers, info.samples,
            most.maxExtent.width);
    }
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkGetPhysicalDeviceFormatProperties(VkPhysicalDevice, VkFormat format,
                                                       VkFormatProperties* properties) {
    *properties = raster::formatProperties(format);
}

VITRINE_ENTRY void vkGetPhysicalDeviceFormatProperties2(VkPhysicalDevice, VkFormat format,
                                                        VkFormatProperties2* properties) {
    const VkFormatProperties& basic = properties->formatProperties = raster::formatProperties(format);
    if (auto* wide = findOutput<VkFormatProperties3>(properties->pNext, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3)) {
        wide->linearTilingFeatures = widen(format, basic.linearTilingFeatures);
        wide->optimalTilingFeatures = widen(format, basic.optimalTilingFeatures);
        wide->bufferFeatures = widen(format, basic.bufferFeatures);
    }
    listModifiers(findOutput<VkDrmFormatModifierPropertiesListEXT>(
                      properties->pNext, VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT),
                  format, basic.linearTilingFeatures);
    listModifiers(findOutput<VkDrmFormatModifierPropertiesList2EXT>(
                      properties->pNext, VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT),
                  format, widen(format, basic.linearTilingFeatures));
}

VITRINE_ENTRY void vkGetPhysicalDeviceExternalBufferProperties(VkPhysicalDevice,
                                                               const VkPhysicalDeviceExternalBufferInfo* info,
                                                               VkExternalBufferProperties* properties) {
    properties->externalMemoryProperties = externalMemoryProperties(info->handleType);
    if (info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT)
        properties->externalMemoryProperties.externalMemoryFeatures = 0;
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceImageFormatProperties(VkPhysicalDevice, VkFormat format, VkImageType type,
                                                                VkImageTiling tiling, VkImageUsageFlags usage,
                                                                VkImageCreateFlags flags,
                                                                VkImageFormatProperties* properties) {
    return describe(format, type, tiling, usage, flags, *properties);
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice,
                                                                 const VkPhysicalDeviceImageFormatInfo2* info,
                                                                 VkImageFormatProperties2* properties) {
    describeCompression(properties->pNext);
    const auto* wanted = findInput<VkPhysicalDeviceExternalImageFormatInfo>(
        info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    const bool shared = wanted && wanted->handleType;
    const VkExternalMemoryProperties memory =
        shared ? externalMemoryProperties(wanted->handleType) : VkExternalMemoryProperties{};
    if (auto* external = findOutput<VkExternalImageFormatProperties>(
            properties->pNext, VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES)) {
        external->externalMemoryProperties = memory;
    }
    if (auto* video = findOutput<VkSamplerYcbcrConversionImageFormatProperties>(
            properties->pNext, VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES)) {
        video->combinedImageSamplerDescriptorCount = 1;
    }
    const auto* modifier = findInput<VkPhysicalDeviceImageDrmFormatModifierInfoEXT>(
        info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT);
    const bool possible =
        (!shared || memory.externalMemoryFeatures) && (!modifier || modifier->drmFormatModifier == kLinearModifier);
    const VkFormat format = possible ? info->format : VK_FORMAT_UNDEFINED;
    const auto* stencil =
        findInput<VkImageStencilUsageCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO);
    const VkImageUsageFlags usage = info->usage | (stencil ? stencil->stencilUsage : 0);
    return describe(format, info->type, info->tiling, usage, info->flags, properties->imageFormatProperties);
}

}  // namespace vitrine
