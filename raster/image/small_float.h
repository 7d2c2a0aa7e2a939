// Floats of 16, 11 and 10 bits, each in the low bits of a lane.
#pragma once

#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

constexpr uint32_t kFloatInfinity = 0x7f800000;
// From the exponent bias of the small floats to that of 32-bit floats.
constexpr uint32_t kRebias = (127 - 15) << 23;

constexpr uint32_t lowBits(uint32_t count) { return UINT32_MAX >> (32 - count); }
inline float powerOfTwo(int exponent) { return as<float>(uint32_t(127 + exponent) << 23); }

// Half floats have a sign; the 11- and 10-bit ones do not. All have five bits of exponent.
constexpr uint32_t mantissaBitsOf(uint32_t bits) { return bits == 16 ? 10 : bits - 5; }

// Neither of these two makes a denormal 32-bit float, which ARMv7's NEON would flush.
inline F32 fromSmallFloat(U32 field, uint32_t bits) {
    const uint32_t mantissaBits = mantissaBitsOf(bits);
    const I32 magnitude = as<I32>(field & lowBits(mantissaBits + 5));
    const U32 moved = as<U32>(magnitude) << (23 - mantissaBits);
    U32 value = select(magnitude >= (31 << mantissaBits), moved | kFloatInfinity, moved + kRebias);
    const F32 denormal = toFloat(magnitude) * powerOfTwo(-14 - int(mantissaBits));
    value = select(magnitude < (1 << mantissaBits), as<U32>(denormal), value);
    return as<F32>(value | (field & 0x8000U) << 16);
}

inline U32 toSmallFloat(F32 value, uint32_t bits) {
    const uint32_t mantissaBits = mantissaBitsOf(bits);
    const uint32_t dropped = 23 - mantissaBits;
    const uint32_t infinity = 31U << mantissaBits;
    const U32 magnitude = as<U32>(abs(value));
    const U32 rounded = (magnitude - kRebias + lowBits(dropped - 1) + (magnitude >> dropped & 1U)) >> dropped;
    // The unsigned formats keep finite values finite.
    U32 field = min(rounded, splat(bits == 16 ? infinity : infinity - 1));
    const I32 denormal = roundToInt(abs(value) * powerOfTwo(14 + int(mantissaBits)));
    field = select(abs(value) < 0x1p-14F, as<U32>(denormal), field);
    field = select(magnitude == kFloatInfinity, splat(infinity), field);
    field = bits == 16 ? field | (as<U32>(value) >> 16 & 0x8000U) : select(as<I32>(value) < 0, U32{}, field);
    return select(magnitude > kFloatInfinity, splat(infinity | 1U << (mantissaBits - 1)), field);
}

}  // namespace vitrine::raster::VITRINE_ISA
