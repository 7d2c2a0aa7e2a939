// A view of video with a sampler Y'CbCr conversion, as plain textures and a matrix. Whatever samples a plain texture
// can then sample video. Vulkan, "Sampler Y'CbCr Conversion", with implicit chroma reconstruction.
#pragma once

#include "raster/image/layout.h"

namespace vitrine::raster {

// Kr and Kb, the shares of red and blue in luma.
struct LumaWeights {
    float red, blue;

    static constexpr LumaWeights of(VkSamplerYcbcrModelConversion model) {
        if (model == VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601) return {0.299F, 0.114F};
        if (model == VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709) return {0.2126F, 0.0722F};
        return {0.2627F, 0.0593F};
    }
    constexpr float green() const { return 1 - red - blue; }
};

struct YcbcrTexture {
    struct Plane {
        // Its swizzle puts Cr in red, luma in green and Cb in blue, as Vulkan names them.
        Texture texture;
        // Which of those three it has, a bit each.
        uint32_t components = 0;
        // From the image's normalized coordinates to its own.
        float scale[2]{1, 1}, shift[2]{};
    };

    YcbcrTexture(const ImageLayout& layout, uint8_t* memory, const VkSamplerYcbcrConversionCreateInfo& conversion);

    std::span<const Plane> planes() const { return {planeStore, planeCount}; }

    Plane planeStore[3];
    uint32_t planeCount = 0;
    // A row for each of red, green, blue and alpha: the weights of Cr, luma and Cb, and then a constant.
    float matrix[4][4]{};
    // Differs between any two conversions that give different colours.
    uint32_t key = 0;
};

}  // namespace vitrine::raster
