// What each arithmetic operation computes. Stages, uniform steps and constant folding all come from these.
#pragma once

#include "raster/image/small_float.h"
#include "raster/simd/math.h"

namespace vitrine::raster::VITRINE_ISA {

template <class Function>
VITRINE_INLINE U32 laneByLane(Function function) {
    U32 result{};
    for (int lane = 0; lane < kLanes; ++lane) result[lane] = uint32_t(function(lane));
    return result;
}

VITRINE_INLINE U32 opCopy(U32 a) { return a; }

VITRINE_INLINE F32 opAdd(F32 a, F32 b) { return a + b; }
VITRINE_INLINE F32 opSubtract(F32 a, F32 b) { return a - b; }
VITRINE_INLINE F32 opMultiply(F32 a, F32 b) { return a * b; }
VITRINE_INLINE F32 opDivide(F32 a, F32 b) { return divide(a, b); }
VITRINE_INLINE F32 opMultiplyAdd(F32 a, F32 b, F32 c) { return mulAdd(a, b, c); }
VITRINE_INLINE U32 opNegate(U32 a) { return a ^ kSignBit; }
VITRINE_INLINE F32 opAbs(F32 a) { return abs(a); }
#if defined(__ARM_NEON)
VITRINE_INLINE F32 opAbsDifference(F32 a, F32 b) { return as<F32>(vabdq_f32(native(a), native(b))); }
#else
VITRINE_INLINE F32 opAbsDifference(F32 a, F32 b) { return abs(a - b); }
#endif
VITRINE_INLINE F32 opMin(F32 a, F32 b) { return min(a, b); }
VITRINE_INLINE F32 opMax(F32 a, F32 b) { return max(a, b); }
VITRINE_INLINE F32 opClamp(F32 a, F32 low, F32 high) { return min(max(a, low), high); }
// Exact at both ends. No shorter form stays within Vulkan's precision where denormal products are flushed.
VITRINE_INLINE F32 opMix(F32 a, F32 b, F32 weight) { return mulAdd(weight, b, a * (1.0F - weight)); }

// smoothstep, from `start` over a width of 1 / `scale`.
VITRINE_INLINE F32 smoothCurve(F32 t) { return t * t * mulAdd(t, splat(-2.0F), splat(3.0F)); }
VITRINE_INLINE F32 opSmooth(F32 a, F32 start, F32 scale) { return smoothCurve(clamp((a - start) * scale, 0.0F, 1.0F)); }

VITRINE_INLINE F32 opSumOfSquares(F32 a, F32 b) { return a * a + b * b; }
VITRINE_INLINE F32 opSqrt(F32 a) { return sqrt(a); }
VITRINE_INLINE F32 opInverseSqrt(F32 a) { return reciprocal(sqrt(a)); }
VITRINE_INLINE F32 opFloor(F32 a) { return floor(a); }
VITRINE_INLINE F32 opFract(F32 a) { return a - floor(a); }
VITRINE_INLINE F32 opTruncate(F32 a) { return flipSign(floor(abs(a)), as<U32>(a)); }

// From 2^23 on, every float is whole.
VITRINE_INLINE F32 opRoundEven(F32 a) {
    return select(abs(a) < 0x1p23F, flipSign(toFloat(roundToInt(abs(a))), as<U32>(a)), a);
}

VITRINE_INLINE F32 opExp2(F32 a) { return exp2(a); }
VITRINE_INLINE F32 opLog2(F32 a) { return log2(a); }
VITRINE_INLINE F32 opSin(F32 a) { return sin(a); }
VITRINE_INLINE F32 opCos(F32 a) { return cos(a); }
VITRINE_INLINE F32 opAtan2(F32 y, F32 x) { return atan2(y, x); }
// Four lanes are a 2x2 quad. Bit 0 of a lane's index is its column and bit 1 its row: each is shifted to the sign.
VITRINE_INLINE F32 opDerivativeX(F32 a) { return flipSign(swapColumns(a) - a, as<U32>(laneIndex()) << 31); }
VITRINE_INLINE F32 opDerivativeY(F32 a) { return flipSign(swapRows(a) - a, as<U32>(laneIndex()) << 30); }

VITRINE_INLINE I32 opEqual(F32 a, F32 b) { return a == b; }
VITRINE_INLINE I32 opLess(F32 a, F32 b) { return a < b; }
VITRINE_INLINE I32 opLessOrEqual(F32 a, F32 b) { return a <= b; }

VITRINE_INLINE U32 opIntAdd(U32 a, U32 b) { return a + b; }
VITRINE_INLINE U32 opIntSubtract(U32 a, U32 b) { return a - b; }
VITRINE_INLINE U32 opIntMultiply(U32 a, U32 b) { return a * b; }

// Division by zero, and the one quotient that overflows, are undefined but must not trap.
inline U32 opSignedDivide(I32 a, I32 b) {
    return laneByLane([&](int i) { return b[i] == 0 || b[i] == -1 ? 0 - uint32_t(a[i]) : uint32_t(a[i] / b[i]); });
}

inline U32 opUnsignedDivide(U32 a, U32 b) {
    return laneByLane([&](int i) { return b[i] == 0 ? UINT32_MAX : a[i] / b[i]; });
}

inline U32 opSignedMultiplyHigh(I32 a, I32 b) {
    return laneByLane([&](int i) { return int64_t(a[i]) * b[i] >> 32; });
}

inline U32 opUnsignedMultiplyHigh(U32 a, U32 b) {
    return laneByLane([&](int i) { return uint64_t(a[i]) * b[i] >> 32; });
}

VITRINE_INLINE I32 opSignedMin(I32 a, I32 b) { return min(a, b); }
VITRINE_INLINE I32 opSignedMax(I32 a, I32 b) { return max(a, b); }
VITRINE_INLINE U32 opUnsignedMin(U32 a, U32 b) { return min(a, b); }
VITRINE_INLINE U32 opUnsignedMax(U32 a, U32 b) { return max(a, b); }
VITRINE_INLINE I32 opIntEqual(U32 a, U32 b) { return a == b; }
VITRINE_INLINE I32 opSignedLess(I32 a, I32 b) { return a < b; }
VITRINE_INLINE I32 opUnsignedLess(U32 a, U32 b) { return a < b; }

VITRINE_INLINE U32 opShiftLeft(U32 a, U32 b) { return a << (b & 31U); }
VITRINE_INLINE U32 opShiftRight(U32 a, U32 b) { return a >> (b & 31U); }
VITRINE_INLINE I32 opShiftRightSigned(I32 a, I32 b) { return a >> (b & 31); }
VITRINE_INLINE U32 opAnd(U32 a, U32 b) { return a & b; }
VITRINE_INLINE U32 opOr(U32 a, U32 b) { return a | b; }
VITRINE_INLINE U32 opXor(U32 a, U32 b) { return a ^ b; }
VITRINE_INLINE U32 opNot(U32 a) { return ~a; }
VITRINE_INLINE U32 opSelect(I32 mask, U32 a, U32 b) { return select(mask, a, b); }

inline U32 opBitCount(U32 a) {
    return laneByLane([&](int i) { return __builtin_popcount(a[i]); });
}

// Exchanges the halves, then the halves of those, down to single bits.
inline U32 opBitReverse(U32 a) {
    for (uint32_t width = 16, low = 0xffff; width; width /= 2, low ^= low << width) {
        a = (a >> width & low) | (a & low) << width;
    }
    return a;
}

// -1 for zero.
inline U32 opHighestBit(U32 a) {
    return laneByLane([&](int i) { return a[i] ? 31 - __builtin_clz(a[i]) : -1; });
}

VITRINE_INLINE F32 opSignedToFloat(I32 a) { return toFloat(a); }
VITRINE_INLINE I32 opFloatToSigned(F32 a) { return truncateToInt(a); }

VITRINE_INLINE F32 opUnsignedToFloat(U32 a) {
    return mulAdd(toFloat(as<I32>(a >> 16)), splat(65536.0F), toFloat(as<I32>(a & 0xffffU)));
}

VITRINE_INLINE I32 opFloatToUnsigned(F32 a) {
    return select(a >= 0x1p31F, truncateToInt(a - 0x1p31F) ^ INT32_MIN, truncateToInt(a));
}

// Half-precision values lie in the low 16 bits.
VITRINE_INLINE U32 opFloatToHalf(F32 a) { return toSmallFloat(a, 16); }
VITRINE_INLINE F32 opHalfToFloat(U32 a) { return fromSmallFloat(a, 16); }

}  // namespace vitrine::raster::VITRINE_ISA
