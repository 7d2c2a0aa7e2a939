// Quick conversions for the formats that displays and most textures have.
#pragma once

#include "raster/image/format.h"
#include "raster/image/srgb.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// Two for each pixel: room to add up or weigh its even bytes, or its odd ones.
using Halves = uint16_t __attribute__((vector_size(4 * kLanes)));

#if defined(VITRINE_ISA_NEON)
// Saturating to 16 fraction bits is the clamp, and x * 255 is x * 256 - x.
VITRINE_INLINE uint8x8_t toUnorm8(F32 a, F32 b) {
    const uint16x8_t fixed =
        vcombine_u16(vqmovn_u32(vcvtq_n_u32_f32(native(a), 16)), vqmovn_u32(vcvtq_n_u32_f32(native(b), 16)));
    return vrsubhn_u16(fixed, vshrq_n_u16(fixed, 8));
}
#elif defined(VITRINE_ISA_AVX2)
// The packs clamp, except for what is too large to convert. Each half of the result has four bytes of each operand.
VITRINE_INLINE __m256i toUnorm8(F32 a, F32 b, F32 c, F32 d) {
    const auto whole = [](F32 value) { return as<__m256i>(roundToInt(min(splat(1.0F), value) * 255.0F)); };
    return _mm256_packus_epi16(_mm256_packs_epi32(whole(a), whole(b)), _mm256_packs_epi32(whole(c), whole(d)));
}
#endif

// Clamps four channels to 0..1, and makes them the bytes of each pixel from the lowest up.
VITRINE_INLINE Pixels packUnorm8(F32 first, F32 second, F32 third, F32 fourth) {
#if defined(VITRINE_ISA_NEON)
    const U8 planes = as<U8>(vcombine_u8(toUnorm8(first, second), toUnorm8(third, fourth)));
    return as<Pixels>(__builtin_shufflevector(planes, planes, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
#elif defined(VITRINE_ISA_AVX2)
    const __m256i planes = toUnorm8(first, second, third, fourth);
    return as<Pixels>(_mm256_shuffle_epi8(planes, native((as<U32>(laneIndex()) & 3U) * 0x01010101U + 0x0c080400U)));
#else
    return as<Pixels>(toUnorm(first, 255) | toUnorm(second, 255) << 8 | toUnorm(third, 255) << 16) |
           as<Pixels>(toUnorm(fourth, 255)) << 24;
#endif
}

VITRINE_INLINE U32 byteAt(Pixels pixels, uint32_t shift) { return pixels >> shift & 0xffU; }
VITRINE_INLINE F32 fromUnorm8(U32 bytes) { return toFloat(as<I32>(bytes)) * (1.0F / 255); }

template <class Vector, class Entry>
VITRINE_INLINE Vector lookUpEach(const Entry* table, U32 indices) {
    Vector values{};
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) values[lane] = table[indices[lane]];
    return values;
}

VITRINE_INLINE F32 fromSrgb8(U32 bytes) { return lookUpEach<F32>(kSrgb.toLinear, bytes); }

// One of the two nearest codes, and nearly always the nearer.
VITRINE_INLINE U32 toSrgb8Quickly(F32 linear) {
    return lookUpEach<U32>(kSrgb.fromLinear12, as<U32>(toUnorm(linear, kLargestLinear12)));
}

// The lowest field of a 565 texel is the lowest byte of a pixel. The alpha byte is set.
VITRINE_INLINE Pixels from565(U32 texels) {
    const U32 ends = (texels << 3 & 0xf8U) | (texels << 8 & 0xf80000U);
    const U32 middle = texels << 5 & 0xfc00U;
    return ends | middle | (ends >> 5 & 0x070007U) | (middle >> 6 & 0x0300U) | kAlphaByte;
}

VITRINE_INLINE U32 to565(Pixels pixels) {
    const U32 fields = multiply(pixels, splat(0x001f3f1fU));
    return (fields & 0x1fU) | (fields >> 3 & 0x07e0U) | (fields >> 5 & 0xf800U);
}

// Stores `to565` of two vectors.
VITRINE_INLINE void store565(uint8_t* to, Pixels first, Pixels second) {
#if defined(VITRINE_ISA_NEON)
    // The top bits of each sum are the nearest field, for every byte:
    // (x * 249 + 1014) >> 11 is round(x * 31 / 255), and (x * 253 + 505) >> 10 is round(x * 63 / 255).
    const uint16x8x2_t halves = vuzpq_u16(as<uint16x8_t>(first), as<uint16x8_t>(second));
    const auto fiveBits = [](uint8x8_t bytes) { return vmlal_u8(vdupq_n_u16(1014), bytes, vdup_n_u8(249)); };
    const uint16x8_t green = vmlal_u8(vdupq_n_u16(505), vshrn_n_u16(halves.val[0], 8), vdup_n_u8(253));
    const uint16x8_t upper = vsriq_n_u16(fiveBits(vmovn_u16(halves.val[1])), green, 5);
    store(to, vsriq_n_u16(upper, fiveBits(vmovn_u16(halves.val[0])), 11));
#else
    storeHalves(to, to565(first));
    storeHalves(to + 2 * kLanes, to565(second));
#endif
}

}  // namespace vitrine::raster::VITRINE_ISA
