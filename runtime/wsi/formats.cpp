#include "runtime/wsi/formats.h"

#include "runtime/api/structures.h"

namespace vitrine {

kms::Format layoutOf(VkFormat format) {
    for (const SurfaceFormat& entry : kSurfaceFormats) {
        if (entry.format == format) return entry.layout;
    }
    return kms::Format::Xrgb8888;
}

VkFormat unormFormatOf(kms::Format format) {
    for (const SurfaceFormat& entry : kSurfaceFormats) {
        if (entry.layout == format || withAlpha(entry.layout) == format) return entry.format;
    }
    return VK_FORMAT_UNDEFINED;
}

YuvCoding codingOf(const VkSwapchainCreateInfoKHR& info) {
    const auto* stated = findInput<VkSamplerYcbcrConversionCreateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO);
    if (stated) return {stated->ycbcrModel, stated->ycbcrRange};
    const bool highDefinition = info.imageExtent.width >= 1280 || info.imageExtent.height > 576;
    return {highDefinition ? VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709 : VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601};
}

kms::ColourSpace signalOf(VkColorSpaceKHR colourSpace) {
    for (const SurfaceColourSpace& entry : kSurfaceColourSpaces) {
        if (entry.colourSpace == colourSpace) return entry.signal;
    }
    return kms::ColourSpace::Default;
}

}  // namespace vitrine
