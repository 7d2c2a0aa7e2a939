// AArch64, and ARMv7 with only VFPv3: there is no fused multiply, division, square root or rounding there.
#pragma once

#include <arm_neon.h>

#include "raster/simd/lanes.h"

namespace vitrine::raster::neon {

VITRINE_INLINE float32x4_t native(F32 value) { return as<float32x4_t>(value); }
VITRINE_INLINE uint8x16_t bytes(Pixels value) { return as<uint8x16_t>(value); }
VITRINE_INLINE I32 truncateToInt(F32 value) { return as<I32>(vcvtq_s32_f32(native(value))); }

#if defined(__aarch64__)

VITRINE_INLINE F32 min(F32 a, F32 b) { return as<F32>(vminnmq_f32(native(a), native(b))); }
VITRINE_INLINE F32 max(F32 a, F32 b) { return as<F32>(vmaxnmq_f32(native(a), native(b))); }
VITRINE_INLINE F32 mulAdd(F32 a, F32 b, F32 c) { return as<F32>(vfmaq_f32(native(c), native(a), native(b))); }
VITRINE_INLINE F32 divide(F32 a, F32 b) { return a / b; }
VITRINE_INLINE F32 reciprocal(F32 value) { return 1.0F / value; }
VITRINE_INLINE F32 sqrt(F32 value) { return as<F32>(vsqrtq_f32(native(value))); }
VITRINE_INLINE F32 floor(F32 value) { return as<F32>(vrndmq_f32(native(value))); }
VITRINE_INLINE I32 roundToInt(F32 value) { return as<I32>(vcvtnq_s32_f32(native(value))); }
VITRINE_INLINE bool any(I32 mask) { return vmaxvq_u32(as<uint32x4_t>(mask)) != 0; }

VITRINE_INLINE uint16x8_t productHigh(uint8x16_t a, uint8x16_t b) { return vmull_high_u8(a, b); }
VITRINE_INLINE uint8x16_t lookUp(uint8x16_t table, uint8x16_t indices) { return vqtbl1q_u8(table, indices); }
constexpr U32 kPixelStarts{0, 0x04040404, 0x08080808, 0x0c0c0c0c};

#else

VITRINE_INLINE F32 min(F32 a, F32 b) { return select(a < b, a, b); }
VITRINE_INLINE F32 max(F32 a, F32 b) { return select(a > b, a, b); }
VITRINE_INLINE F32 mulAdd(F32 a, F32 b, F32 c) { return as<F32>(vmlaq_f32(native(c), native(a), native(b))); }
VITRINE_INLINE F32 divide(F32 a, F32 b) { return a / b; }

VITRINE_INLINE F32 reciprocal(F32 value) {
    float32x4_t estimate = vrecpeq_f32(native(value));
    estimate = vmulq_f32(estimate, vrecpsq_f32(native(value), estimate));
    return as<F32>(vmulq_f32(estimate, vrecpsq_f32(native(value), estimate)));
}

VITRINE_INLINE F32 sqrt(F32 value) {
    const float32x4_t x = native(value);
    float32x4_t inverse = vrsqrteq_f32(x);
    inverse = vmulq_f32(inverse, vrsqrtsq_f32(vmulq_f32(x, inverse), inverse));
    inverse = vmulq_f32(inverse, vrsqrtsq_f32(vmulq_f32(x, inverse), inverse));
    const F32 root = value * as<F32>(inverse);
    // A last step on the root itself makes perfect squares exact.
    const F32 refined = mulAdd(value - root * root, as<F32>(inverse) * 0.5F, root);
    return select((value == 0.0F) | (value == __builtin_inff()), value, refined);
}

// Adding 2^23 pushes the fraction out of the mantissa; larger values have none.
VITRINE_INLINE F32 roundToWhole(F32 value) {
    const F32 shifter = select(splat(INT32_MIN), value, splat(0x1p23F));
    const F32 whole = as<F32>(vsubq_f32(vaddq_f32(native(value), native(shifter)), native(shifter)));
    return select(abs(value) < 0x1p23F, whole, value);
}

VITRINE_INLINE F32 floor(F32 value) {
    const F32 whole = roundToWhole(value);
    return whole + toFloat(whole > value);
}

VITRINE_INLINE I32 roundToInt(F32 value) { return truncateToInt(roundToWhole(value)); }

VITRINE_INLINE bool any(I32 mask) {
    const uint32x2_t half = vorr_u32(vget_low_u32(as<uint32x4_t>(mask)), vget_high_u32(as<uint32x4_t>(mask)));
    return vget_lane_u32(vpmax_u32(half, half), 0) != 0;
}

VITRINE_INLINE uint16x8_t productHigh(uint8x16_t a, uint8x16_t b) { return vmull_u8(vget_high_u8(a), vget_high_u8(b)); }
// Each half looks into its own two pixels. Here and below, only assembly writes the halves of a vector in place:
// from intrinsics, GCC copies one of them every time.
VITRINE_INLINE uint8x16_t lookUp(uint8x16_t table, uint8x16_t indices) {
    uint8x16_t result;
    asm("vtbl.8 %e0, {%e1}, %e2\n\tvtbl.8 %f0, {%f1}, %f2" : "=w"(result) : "w"(table), "w"(indices));
    return result;
}
constexpr U32 kPixelStarts{0, 0x04040404, 0, 0x04040404};

#endif

VITRINE_INLINE F32 swapColumns(F32 value) { return as<F32>(vrev64q_f32(native(value))); }
VITRINE_INLINE F32 swapRows(F32 value) { return as<F32>(vextq_f32(native(value), native(value), 2)); }

VITRINE_INLINE U32 loadBytes(const uint8_t* from) {
    return as<U32>(vmovl_u16(vget_low_u16(vmovl_u8(vreinterpret_u8_u32(vdup_n_u32(load<uint32_t>(from)))))));
}

VITRINE_INLINE U32 loadHalves(const uint8_t* from) { return as<U32>(vmovl_u16(vreinterpret_u16_u8(vld1_u8(from)))); }

VITRINE_INLINE void storeHalves(uint8_t* to, U32 value) {
    vst1_u8(to, vreinterpret_u8_u16(vmovn_u32(as<uint32x4_t>(value))));
}

// The two pixels at each address.
VITRINE_INLINE uint32x4_t loadPairs(const uint8_t* first, const uint8_t* second) {
#if defined(__aarch64__)
    return vreinterpretq_u32_u8(vcombine_u8(vld1_u8(first), vld1_u8(second)));
#else
    using Pair = const uint8_t[8];
    uint32x4_t pairs;
    asm("vld1.8 {%e0}, [%1]\n\tvld1.8 {%f0}, [%2]"
        : "=w"(pairs)
        : "r"(first), "r"(second), "m"(*reinterpret_cast<Pair*>(first)), "m"(*reinterpret_cast<Pair*>(second)));
    return pairs;
#endif
}

// Lane loads of structures would part the pairs for free, but GCC surrounds each with register moves.
template <class Address>
VITRINE_INLINE void gatherPairs(Address address, Pixels& left, Pixels& right) {
    const uint8_t *first = address(0), *second = address(1), *third = address(2), *fourth = address(3);
    const uint32x4x2_t sides = vuzpq_u32(loadPairs(first, second), loadPairs(third, fourth));
    left = as<Pixels>(sides.val[0]);
    right = as<Pixels>(sides.val[1]);
}

struct Wide {
    uint16x8_t low, high;
};

#if defined(__aarch64__)

VITRINE_INLINE Wide sumOfProducts(Pixels a, Pixels aWeight, Pixels b, Pixels bWeight) {
    const auto low = [](Pixels pixels) { return vget_low_u8(bytes(pixels)); };
    return {vmlal_u8(vmull_u8(low(b), low(bWeight)), low(a), low(aWeight)),
            vmlal_high_u8(vmull_high_u8(bytes(b), bytes(bWeight)), bytes(a), bytes(aWeight))};
}

// The high byte of each a + b + 128.
VITRINE_INLINE Pixels addAndNarrow(Wide a, Wide b) {
    return as<Pixels>(vraddhn_high_u16(vraddhn_u16(a.low, b.low), a.high, b.high));
}

VITRINE_INLINE Pixels divideBy128(Wide value) {
    return as<Pixels>(vrshrn_high_n_u16(vrshrn_n_u16(value.low, 7), value.high, 7));
}

#else

VITRINE_INLINE Wide sumOfProducts(Pixels a, Pixels aWeight, Pixels b, Pixels bWeight) {
    Wide sum;
    asm("vmull.u8 %q0, %e4, %e5\n\tvmull.u8 %q1, %f4, %f5\n\tvmlal.u8 %q0, %e2, %e3\n\tvmlal.u8 %q1, %f2, %f3"
        : "=&w"(sum.low), "=&w"(sum.high)
        : "w"(a), "w"(aWeight), "w"(b), "w"(bWeight));
    return sum;
}

VITRINE_INLINE Pixels addAndNarrow(Wide a, Wide b) {
    uint8x16_t result;
    asm("vraddhn.i16 %e0, %q1, %q2\n\tvraddhn.i16 %f0, %q3, %q4"
        : "=&w"(result)
        : "w"(a.low), "w"(b.low), "w"(a.high), "w"(b.high));
    return as<Pixels>(result);
}

VITRINE_INLINE Pixels divideBy128(Wide value) {
    uint8x16_t result;
    asm("vrshrn.i16 %e0, %q1, #7\n\tvrshrn.i16 %f0, %q2, #7" : "=&w"(result) : "w"(value.low), "w"(value.high));
    return as<Pixels>(result);
}

#endif

VITRINE_INLINE Wide product(Pixels a, Pixels b) {
    return {vmull_u8(vget_low_u8(bytes(a)), vget_low_u8(bytes(b))), productHigh(bytes(a), bytes(b))};
}

VITRINE_INLINE Pixels divideBy255(Wide value) {
    return addAndNarrow(value, {vrshrq_n_u16(value.low, 8), vrshrq_n_u16(value.high, 8)});
}

VITRINE_INLINE Pixels multiply(Pixels a, Pixels b) { return divideBy255(product(a, b)); }

VITRINE_INLINE Pixels mix(Pixels a, Pixels b, Pixels weight) {
    return divideBy255(sumOfProducts(a, ~weight, b, weight));
}

VITRINE_INLINE Pixels filter(Pixels a, Pixels b, Pixels weight) {
    return divideBy128(sumOfProducts(a, 0x80808080U - weight, b, weight));
}

VITRINE_INLINE Pixels addSaturated(Pixels a, Pixels b) { return as<Pixels>(vqaddq_u8(bytes(a), bytes(b))); }

// The same three for half a vector of bytes, which is one channel of eight pixels.
VITRINE_INLINE uint8x8_t divideBy255(uint16x8_t value) { return vraddhn_u16(value, vrshrq_n_u16(value, 8)); }
VITRINE_INLINE uint8x8_t multiply(uint8x8_t a, uint8x8_t b) { return divideBy255(vmull_u8(a, b)); }
VITRINE_INLINE uint8x8_t mix(uint8x8_t a, uint8x8_t b, uint8x8_t weight) {
    return divideBy255(vmlal_u8(vmull_u8(b, weight), a, vmvn_u8(weight)));
}

class ConstantMix {
public:
    VITRINE_INLINE ConstantMix(Pixels colour, Pixels weight)
        : rest_(as<Pixels>(-as<U8>(weight))), share_(product(colour, weight)) {}
    VITRINE_INLINE Pixels operator()(Pixels below) const { return addAndNarrow(product(below, rest_), share_); }

private:
    Pixels rest_;
    Wide share_;
};

class Shuffle {
public:
    VITRINE_INLINE explicit Shuffle(uint32_t pattern) : indices_(kPixelStarts + pattern) {}
    VITRINE_INLINE Pixels operator()(Pixels pixels) const { return as<Pixels>(lookUp(bytes(pixels), bytes(indices_))); }

private:
    U32 indices_;
};

template <int Index>
VITRINE_INLINE Pixels spreadByte(Pixels pixels) {
    return Shuffle(Index * 0x01010101U)(pixels);
}

}  // namespace vitrine::raster::neon
