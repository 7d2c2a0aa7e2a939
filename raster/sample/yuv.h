// Video to RGB, for the planes that cannot.
#pragma once

#include "raster/sample/transform.h"

namespace vitrine::raster {

// Eight-bit Y'CbCr, with chroma midway between the pixels that share it.
struct YuvImage {
    // Y, Cb and Cr; or Y and the pairs of Cb and Cr; or G8B8G8R8_422 alone. The rest have no data.
    Pixmap planes[3];
    VkSamplerYcbcrModelConversion model = VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709;  // 601, 709 or 2020
    VkSamplerYcbcrRange range = VK_SAMPLER_YCBCR_RANGE_ITU_NARROW;
};

// As `copyTransformed` for all of `toArea`, with `image` in the place of `copy.from`. Scaling is always bilinear. At
// 1:1 from an even column, each pixel takes the chroma sample that it lies in. Colours are within 2/255.
void convertYuv(Isa isa, const YuvImage& image, const TransformedCopy& copy);

VITRINE_DECLARE_FOR_EACH_ISA(void convertYuvArea(const YuvImage& image, const TransformedCopy& copy, const Rect& area))

}  // namespace vitrine::raster
