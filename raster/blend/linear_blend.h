// The equation of integer_blend.h for one channel of an sRGB target. Light adds up only when it is linear, and eight
// linear bits are too few for the darks, so values have twelve.
#pragma once

#include <algorithm>

#include "raster/blend/mode.h"
#include "raster/image/srgb.h"

namespace vitrine::raster {

// Factors run to 4096, so that a product is scaled back by a shift and one is exact.
constexpr uint32_t kLinearOne = kLargestLinear12 + 1;

constexpr uint32_t linearFactor(uint32_t linear) { return linear + (linear >> 11); }
constexpr uint32_t roundLinear(uint32_t product) { return (product + kLinearOne / 2) / kLinearOne; }

// Both factors follow from the source's alpha. `isWeighted` is false for an alpha that Over does not weigh by itself.
template <BlendMode Mode>
constexpr uint32_t blendLinear(uint32_t source, uint32_t alpha, uint32_t target, bool isWeighted = true) {
    if (Mode == BlendMode::Replace) return source;
    const uint32_t sourceFactor = Mode == BlendMode::Over && isWeighted ? linearFactor(alpha) : kLinearOne;
    const uint32_t targetFactor = Mode == BlendMode::Add ? kLinearOne : kLinearOne - linearFactor(alpha);
    const uint32_t sum = roundLinear(source * sourceFactor + target * targetFactor);
    return Mode == BlendMode::Over ? sum : std::min(sum, kLargestLinear12);
}

}  // namespace vitrine::raster
