// Four vectors of floats at a time become one vector of bytes for each channel, and those become pixels. Each byte is
// what packUnorm8 gives, for two thirds of the work. The order within a plane is the instruction set's own.
#pragma once

#include "raster/base/stepping.h"
#include "raster/image/pixels.h"

namespace vitrine::raster::VITRINE_ISA {

constexpr int kPlanePixels = 4 * kLanes;

VITRINE_INLINE Pixels loadPlaneNext(const uint8_t*& floats) {
    F32 values[4];
    loadEachNext(floats, values);
#if defined(VITRINE_ISA_NEON)
    return as<Pixels>(vcombine_u8(toUnorm8(values[0], values[1]), toUnorm8(values[2], values[3])));
#elif defined(VITRINE_ISA_AVX2)
    return as<Pixels>(toUnorm8(values[0], values[1], values[2], values[3]));
#else
    return packUnorm8(values[0], values[1], values[2], values[3]);
#endif
}

// The planes are the bytes of a pixel, from the lowest up.
VITRINE_INLINE void storePlanesNext(uint8_t*& to, Pixels first, Pixels second, Pixels third, Pixels fourth) {
#if defined(VITRINE_ISA_NEON)
    vst4q_u8(to, {{bytes(first), bytes(second), bytes(third), bytes(fourth)}});
    stepOn(to, 4 * kPlanePixels);
#elif defined(VITRINE_ISA_AVX2)
    const __m256i lower[2]{low(first, second), high(first, second)}, upper[2]{low(third, fourth), high(third, fourth)};
#pragma GCC unroll 2
    for (int half = 0; half < 2; ++half) {
        storeNext(to, _mm256_unpacklo_epi16(lower[half], upper[half]));
        storeNext(to, _mm256_unpackhi_epi16(lower[half], upper[half]));
    }
#else
#pragma GCC unroll 4
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        storeNext(to, byteAt(first, shift) | byteAt(second, shift) << 8 | byteAt(third, shift) << 16 |
                          byteAt(fourth, shift) << 24);
    }
#endif
}

}  // namespace vitrine::raster::VITRINE_ISA
