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

// Rounded down, and held between zero and `last`, which a float can hold. Not a number becomes zero.
VITRINE_INLINE I32 clampToInt(F32 value, I32 last) {
#if defined(VITRINE_ISA_NEON)
    return as<I32>(min(as<U32>(vcvtq_u32_f32(native(value))), as<U32>(last)));
#else
    return truncateToInt(min(max(value, F32{}), toFloat(last)));
#endif
}

// Hides that a vector was made in halves. On AArch64, GCC otherwise keeps a copy of the low one for the next step.
VITRINE_INLINE Pixels asOneVector(Pixels pixels) {
#if defined(VITRINE_ISA_NEON) && defined(__aarch64__)
    asm("" : "+w"(pixels));
#endif
    return pixels;
}

VITRINE_INLINE I32 floorToInt(F32 value) {
#if defined(VITRINE_ISA_NEON) && defined(__aarch64__)
    return as<I32>(vcvtmq_s32_f32(native(value)));
#else
    const I32 truncated = truncateToInt(value);
    return truncated + (toFloat(truncated) > value);
#endif
}

// The high bytes of the 16-bit fields: those of `evens` become bytes 0 and 2 of each lane, and those of `odds` 1 and 3.
VITRINE_INLINE Pixels highBytes(U32 evens, U32 odds) {
#if defined(VITRINE_ISA_NEON)
    return as<Pixels>(vtrnq_u8(bytes(evens), bytes(odds)).val[1]);
#else
    return (evens >> 8 & 0x00ff00ffU) | (odds & 0xff00ff00U);
#endif
}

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
