// Elementary functions, within the precision that Vulkan asks of shaders. Each reduces its argument to a short
// range and sums the Taylor series there.
#pragma once

#include <cstddef>
#include <numbers>

#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

constexpr float kPi = std::numbers::pi_v<float>;
constexpr float kInfinity = __builtin_inff();
constexpr uint32_t kSignBit = 0x80000000U;

// Coefficients go from the highest power to the constant.
template <class... Coefficients>
VITRINE_INLINE F32 polynomial(F32 x, float highest, Coefficients... lower) {
    F32 sum = splat(highest);
    ((sum = mulAdd(sum, x, splat(float(lower)))), ...);
    return sum;
}

// Negates `value` in the lanes where `sign` has its top bit set.
VITRINE_INLINE F32 flipSign(F32 value, U32 sign) { return as<F32>(as<U32>(value) ^ (sign & kSignBit)); }

VITRINE_INLINE F32 exp2(F32 x) {
    x = clamp(x, -127.0F, 129.0F);
    const I32 whole = min(roundToInt(x), splat(127));
    const F32 rest = (x - toFloat(whole)) * std::numbers::ln2_v<float>;
    const F32 power = polynomial(rest, 1.0F / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1);
    return power * as<F32>(as<U32>(whole + 127) << 23);
}

VITRINE_INLINE F32 log2(F32 x) {
    // The mantissa lands between the square roots of a half and of two.
    constexpr uint32_t kRootOfHalf = 0x3f3504f3;
    const I32 exponent = as<I32>(as<U32>(x) - kRootOfHalf) >> 23;
    const F32 mantissa = as<F32>(as<U32>(x) - (as<U32>(exponent) << 23));
    const F32 ratio = (mantissa - 1.0F) * reciprocal(mantissa + 1.0F);
    const F32 series = polynomial(ratio * ratio, 2.0F / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2);
    const F32 result = mulAdd(series, ratio * std::numbers::log2e_v<float>, toFloat(exponent));
    const F32 special = select(x == 0.0F, splat(-kInfinity), as<F32>(as<I32>(x) | (x < 0.0F)));
    return select((x > 0.0F) & (x < kInfinity), result, special);
}

// What is left of `x` after the nearest whole number of half turns. Pi comes in two parts, the first with so few
// bits that its multiples are exact.
VITRINE_INLINE F32 withoutHalfTurns(F32 x, U32& oddTurns) {
    const I32 turns = roundToInt(x * std::numbers::inv_pi_v<float>);
    oddTurns = as<U32>(turns) << 31;
    const F32 coarse = mulAdd(toFloat(turns), splat(-3.140625F), x);
    return clamp(mulAdd(toFloat(turns), splat(float(3.140625 - std::numbers::pi)), coarse), -2.0F, 2.0F);
}

VITRINE_INLINE F32 sin(F32 x) {
    U32 odd;
    x = withoutHalfTurns(x, odd);
    return flipSign(x * polynomial(x * x, -1.0F / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1), odd);
}

VITRINE_INLINE F32 cos(F32 x) {
    U32 odd;
    x = withoutHalfTurns(x, odd);
    return flipSign(polynomial(x * x, 1.0F / 479001600, -1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -0.5, 1),
                    odd);
}

VITRINE_INLINE F32 atan2(F32 y, F32 x) {
    const F32 larger = max(abs(x), abs(y));
    const F32 slope = select(larger == 0.0F, F32{}, divide(min(abs(x), abs(y)), larger));
    const I32 pastEighth = slope > std::numbers::sqrt2_v<float> - 1;
    const F32 t = select(pastEighth, (slope - 1.0F) * reciprocal(slope + 1.0F), slope);
    F32 angle = t * polynomial(t * t, -1.0F / 15, 1.0 / 13, -1.0 / 11, 1.0 / 9, -1.0 / 7, 1.0 / 5, -1.0 / 3, 1);
    angle = select(pastEighth, angle + kPi / 4, angle);
    angle = select(abs(y) > abs(x), kPi / 2 - angle, angle);
    return flipSign(select(x < 0.0F, kPi - angle, angle), as<U32>(y));
}

}  // namespace vitrine::raster::VITRINE_ISA
