// Y'CbCr by the equations of ITU-R BT.601, BT.709 and BT.2020, in doubles.
#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <array>

namespace vitrine::test {

constexpr VkFormat kYuvFormats[] = {VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM,
                                    VK_FORMAT_G8B8G8R8_422_UNORM};
constexpr VkSamplerYcbcrModelConversion kYuvModels[] = {VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709,
                                                        VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601,
                                                        VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_2020};
constexpr VkSamplerYcbcrRange kYuvRanges[] = {VK_SAMPLER_YCBCR_RANGE_ITU_NARROW, VK_SAMPLER_YCBCR_RANGE_ITU_FULL};

// Y, Cb and Cr; or red, green and blue. Each runs from 0 to 255.
using Triple = std::array<double, 3>;

class YuvEquations {
public:
    YuvEquations(VkSamplerYcbcrModelConversion model, VkSamplerYcbcrRange range) {
        constexpr double kWeights[][2] = {{0.2126, 0.0722}, {0.299, 0.114}, {0.2627, 0.0593}};
        red_ = kWeights[model - kYuvModels[0]][0];
        blue_ = kWeights[model - kYuvModels[0]][1];
        if (range == VK_SAMPLER_YCBCR_RANGE_ITU_FULL) return;
        black_ = 16;
        lumaScale_ = 219.0 / 255;
        chromaScale_ = 224.0 / 255;
    }

    Triple encode(const Triple& rgb) const {
        const double luma = red_ * rgb[0] + (1 - red_ - blue_) * rgb[1] + blue_ * rgb[2];
        return {black_ + luma * lumaScale_, 128 + (rgb[2] - luma) / (2 - 2 * blue_) * chromaScale_,
                128 + (rgb[0] - luma) / (2 - 2 * red_) * chromaScale_};
    }

    Triple decode(const Triple& yuv) const {
        const double luma = (yuv[0] - black_) / lumaScale_;
        const double red = luma + (yuv[2] - 128) / chromaScale_ * (2 - 2 * red_);
        const double blue = luma + (yuv[1] - 128) / chromaScale_ * (2 - 2 * blue_);
        const double green = (luma - red_ * red - blue_ * blue) / (1 - red_ - blue_);
        return {std::clamp(red, 0.0, 255.0), std::clamp(green, 0.0, 255.0), std::clamp(blue, 0.0, 255.0)};
    }

private:
    double red_, blue_, black_ = 0, lumaScale_ = 1, chromaScale_ = 1;
};

}  // namespace vitrine::test
