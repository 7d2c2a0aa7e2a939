// The vector layer, for kernel sources only: the build names the instruction set. plain.h says what each
// operation does.
#pragma once

#if defined(VITRINE_ISA_NEON)
#define VITRINE_ISA neon
#define VITRINE_LANES 4
#include "raster/simd/neon.h"
#elif defined(VITRINE_ISA_AVX2)
#define VITRINE_ISA avx2
#define VITRINE_LANES 8
#include "raster/simd/avx2.h"
#elif defined(VITRINE_ISA_SSE2)
#define VITRINE_ISA sse2
#define VITRINE_LANES 4
#include "raster/simd/sse2.h"
#else
#define VITRINE_ISA plain
#define VITRINE_LANES 4
#include "raster/simd/plain.h"
#endif

namespace vitrine::raster::VITRINE_ISA {

// Not a number becomes `low`.
VITRINE_INLINE F32 clamp(F32 value, float low, float high) { return min(max(value, splat(low)), splat(high)); }
VITRINE_INLINE I32 clamp(I32 value, int32_t low, int32_t high) { return min(max(value, splat(low)), splat(high)); }

// A value in 0..1 as an integer in 0..largest. Every path stores depth through this, so that they agree exactly.
VITRINE_INLINE I32 toUnorm(F32 value, float largest) { return roundToInt(clamp(value, 0.0F, 1.0F) * largest); }

// To the nearest, for values within 2^22: adding this leaves no room for a fraction. ARMv7 has no such instruction.
VITRINE_INLINE I32 roundSmall(F32 value) {
    constexpr float kShifter = 0x1.8p23F;
    return as<I32>(as<U32>(value + kShifter) - as<uint32_t>(kShifter));
}

// The four bytes at each byte offset.
VITRINE_INLINE U32 gather(const uint8_t* base, U32 offsets) {
    U32 values{};
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) values[lane] = load<uint32_t>(base + offsets[lane]);
    return values;
}

}  // namespace vitrine::raster::VITRINE_ISA
