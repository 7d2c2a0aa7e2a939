// Positions between texels, as the integer filter takes them.
#pragma once

#include <cstdint>

namespace vitrine::raster {

// Texel coordinates carry this many bits of fraction, of which the filter takes the first seven.
constexpr int kTexelFractionBits = 32, kFilterBits = 7;
constexpr int64_t kOneTexel = int64_t(1) << kTexelFractionBits;

constexpr int32_t texelOf(int64_t coordinate) { return int32_t(coordinate >> kTexelFractionBits); }
// The share of the next texel, out of 128.
constexpr uint32_t weightOf(int64_t coordinate) { return uint32_t(coordinate) >> (kTexelFractionBits - kFilterBits); }

}  // namespace vitrine::raster
