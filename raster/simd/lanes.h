// The vector types, and the operations that the compiler's vector extension already does well everywhere.
#pragma once

#include <cstdint>
#include <cstring>

#define VITRINE_INLINE [[gnu::always_inline]] inline

namespace vitrine::raster::VITRINE_ISA {

constexpr int kLanes = VITRINE_LANES;

// Arithmetic, bit and comparison operators work lane by lane, and a scalar operand is repeated.
// A comparison gives an I32 of all ones or all zeros, and `mask ? a : b` picks lane by lane.
using F32 = float __attribute__((vector_size(4 * kLanes)));
using I32 = int32_t __attribute__((vector_size(4 * kLanes)));
using U32 = uint32_t __attribute__((vector_size(4 * kLanes)));
using U8 = uint8_t __attribute__((vector_size(4 * kLanes)));
// One four-byte pixel a lane.
using Pixels = U32;

template <class To, class From>
VITRINE_INLINE To as(From value) {
    return __builtin_bit_cast(To, value);
}

template <class Vector>
VITRINE_INLINE Vector load(const void* from) {
    Vector value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <class Vector>
VITRINE_INLINE void store(void* to, Vector value) {
    std::memcpy(to, &value, sizeof value);
}

VITRINE_INLINE F32 splat(float value) { return value - F32{}; }
VITRINE_INLINE I32 splat(int32_t value) { return value + I32{}; }
VITRINE_INLINE U32 splat(uint32_t value) { return value + U32{}; }

VITRINE_INLINE I32 laneIndex() {
    static constexpr int32_t kIndices[8]{0, 1, 2, 3, 4, 5, 6, 7};
    return load<I32>(kIndices);
}

VITRINE_INLINE F32 toFloat(I32 value) { return __builtin_convertvector(value, F32); }
VITRINE_INLINE F32 abs(F32 value) { return as<F32>(as<U32>(value) & 0x7fffffffU); }
VITRINE_INLINE I32 min(I32 a, I32 b) { return a < b ? a : b; }
VITRINE_INLINE I32 max(I32 a, I32 b) { return a > b ? a : b; }
VITRINE_INLINE U32 min(U32 a, U32 b) { return a < b ? a : b; }
VITRINE_INLINE U32 max(U32 a, U32 b) { return a > b ? a : b; }

// Like `mask ? a : b`, without the comparison against zero that a stored mask would cost.
template <class Vector>
VITRINE_INLINE Vector select(I32 mask, Vector a, Vector b) {
    return as<Vector>((mask & as<I32>(a)) | (~mask & as<I32>(b)));
}

}  // namespace vitrine::raster::VITRINE_ISA
