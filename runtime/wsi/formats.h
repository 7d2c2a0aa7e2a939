// How Vulkan's formats and colour spaces correspond to the display's.
#pragma once

#include <vulkan/vulkan_core.h>

#include "kms/display/update.h"
#include "kms/objects/plane.h"

namespace vitrine {

struct SurfaceFormat {
    VkFormat format;
    kms::Format layout;  // the twin without alpha
};

// In the order in which they are offered: the first is the one that every plane has.
constexpr SurfaceFormat kSurfaceFormats[] = {
    {VK_FORMAT_B8G8R8A8_UNORM, kms::Format::Xrgb8888},
    {VK_FORMAT_B8G8R8A8_SRGB, kms::Format::Xrgb8888},
    {VK_FORMAT_R8G8B8A8_UNORM, kms::Format::Xbgr8888},
    {VK_FORMAT_R8G8B8A8_SRGB, kms::Format::Xbgr8888},
    {VK_FORMAT_R5G6B5_UNORM_PACK16, kms::Format::Rgb565},
    {VK_FORMAT_A2R10G10B10_UNORM_PACK32, kms::Format::Xrgb2101010},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, kms::Format::Xbgr2101010},
    {VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, kms::Format::Nv12},
    {VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, kms::Format::Yuv420},
    {VK_FORMAT_G8B8G8R8_422_UNORM, kms::Format::Yuyv},
};

struct SurfaceColourSpace {
    VkColorSpaceKHR colourSpace;
    kms::ColourSpace signal;
};

constexpr SurfaceColourSpace kSurfaceColourSpaces[] = {
    {VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, kms::ColourSpace::Default},
    {VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT, kms::ColourSpace::DisplayP3},
    {VK_COLOR_SPACE_HDR10_ST2084_EXT, kms::ColourSpace::Bt2020Pq},
    {VK_COLOR_SPACE_HDR10_HLG_EXT, kms::ColourSpace::Bt2020Hlg},
};

constexpr bool isTenBit(kms::Format layout) {
    return layout == kms::Format::Xrgb2101010 || layout == kms::Format::Xbgr2101010;
}

// These take only what the tables above hold.
kms::Format layoutOf(VkFormat format);
VkFormat unormFormatOf(kms::Format format);
kms::ColourSpace signalOf(VkColorSpaceKHR colourSpace);

// How the samples of a Y'CbCr swapchain stand for colours.
struct YuvCoding {
    VkSamplerYcbcrModelConversion model = VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601;
    VkSamplerYcbcrRange range = VK_SAMPLER_YCBCR_RANGE_ITU_NARROW;

    bool operator==(const YuvCoding&) const = default;
};

// What a VkSamplerYcbcrConversionCreateInfo in the chain says, or else what untagged video of that size mostly is.
YuvCoding codingOf(const VkSwapchainCreateInfoKHR& info);

}  // namespace vitrine
