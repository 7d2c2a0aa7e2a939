// What a shader sees of an image view and of a sampler.
#pragma once

#include "raster/image/pixmap.h"

namespace vitrine::raster {

class ImageContents;
struct YcbcrTexture;

constexpr uint32_t kMaxMipLevels = 14;
constexpr float kMaxAnisotropy = 16;
// A footprint this little longer than a whole number of probes is not worth another.
constexpr float kIgnoredAnisotropy = 0.0625F;
constexpr float kMaxLodBias = 15;

struct Texture {
    VkImageViewType type = VK_IMAGE_VIEW_TYPE_2D;
    // Never IDENTITY: each component names its source.
    VkComponentMapping swizzle{VK_COMPONENT_SWIZZLE_R, VK_COMPONENT_SWIZZLE_G, VK_COMPONENT_SWIZZLE_B,
                               VK_COMPONENT_SWIZZLE_A};
    uint32_t levelCount = 1;
    // From the view's first level and layer, in the view's format.
    Pixmap levels[kMaxMipLevels];
    // Of the whole image; null when nothing follows its changes.
    const ImageContents* contents = nullptr;
    // Of video, whose `levels` have only a size: sampling goes through this.
    const YcbcrTexture* ycbcr = nullptr;
};

// Every member has four bytes, so that a sampler can be hashed as it lies.
struct Sampler {
    VkFilter magFilter = VK_FILTER_NEAREST, minFilter = VK_FILTER_NEAREST;
    VkSamplerMipmapMode mipmapMode = VK_SAMPLER_MIPMAP_MODE_NEAREST;
    VkSamplerAddressMode addressMode[3]{};
    float lodBias = 0, minLod = 0, maxLod = 0;
    // 1 when anisotropy is off.
    float maxAnisotropy = 1;
    VkBool32 compareEnable = VK_FALSE;
    VkCompareOp compareOp = VK_COMPARE_OP_NEVER;
    VkBorderColor borderColour = VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK;
    VkBool32 unnormalizedCoordinates = VK_FALSE;
};

}  // namespace vitrine::raster
