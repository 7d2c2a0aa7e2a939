// What every x86-64 processor has.
#pragma once

#include <emmintrin.h>

#include "raster/simd/lanes.h"

namespace vitrine::raster::sse2 {

VITRINE_INLINE __m128i native(U32 value) { return as<__m128i>(value); }

VITRINE_INLINE F32 min(F32 a, F32 b) { return _mm_min_ps(a, b); }
VITRINE_INLINE F32 max(F32 a, F32 b) { return _mm_max_ps(a, b); }
VITRINE_INLINE F32 mulAdd(F32 a, F32 b, F32 c) { return a * b + c; }
VITRINE_INLINE F32 divide(F32 a, F32 b) { return a / b; }
VITRINE_INLINE F32 reciprocal(F32 value) { return 1.0F / value; }
VITRINE_INLINE F32 sqrt(F32 value) { return _mm_sqrt_ps(value); }
VITRINE_INLINE I32 truncateToInt(F32 value) { return as<I32>(_mm_cvttps_epi32(value)); }
VITRINE_INLINE I32 roundToInt(F32 value) { return as<I32>(_mm_cvtps_epi32(value)); }

VITRINE_INLINE F32 floor(F32 value) {
    const F32 whole = toFloat(truncateToInt(value));
    return select(abs(value) < 0x1p23F, whole + toFloat(whole > value), value);
}

VITRINE_INLINE bool any(I32 mask) { return _mm_movemask_ps(as<F32>(mask)) != 0; }
VITRINE_INLINE F32 swapColumns(F32 value) { return _mm_shuffle_ps(value, value, 0xb1); }
VITRINE_INLINE F32 swapRows(F32 value) { return _mm_shuffle_ps(value, value, 0x4e); }

VITRINE_INLINE __m128i loadLow(const uint8_t* from) { return _mm_cvtsi64_si128(load<int64_t>(from)); }

VITRINE_INLINE U32 loadBytes(const uint8_t* from) {
    return as<U32>(_mm_unpacklo_epi16(_mm_unpacklo_epi8(_mm_cvtsi32_si128(load<int32_t>(from)), __m128i{}), __m128i{}));
}

VITRINE_INLINE U32 loadHalves(const uint8_t* from) { return as<U32>(_mm_unpacklo_epi16(loadLow(from), __m128i{})); }

VITRINE_INLINE void storeHalves(uint8_t* to, U32 value) {
    const __m128i extended = _mm_srai_epi32(native(value << 16), 16);  // the only pack here is a signed one
    store(to, _mm_cvtsi128_si64(_mm_packs_epi32(extended, extended)));
}

template <class Address>
VITRINE_INLINE void gatherPairs(Address address, Pixels& left, Pixels& right) {
    const __m128i first = _mm_unpacklo_epi32(loadLow(address(0)), loadLow(address(1)));
    const __m128i second = _mm_unpacklo_epi32(loadLow(address(2)), loadLow(address(3)));
    left = as<Pixels>(_mm_unpacklo_epi64(first, second));
    right = as<Pixels>(_mm_unpackhi_epi64(first, second));
}

using U16 = uint16_t __attribute__((vector_size(16)));

VITRINE_INLINE U16 low(Pixels value) { return as<U16>(_mm_unpacklo_epi8(native(value), __m128i{})); }
VITRINE_INLINE U16 high(Pixels value) { return as<U16>(_mm_unpackhi_epi8(native(value), __m128i{})); }
VITRINE_INLINE Pixels narrow(U16 first, U16 second) {
    return as<Pixels>(_mm_packus_epi16(as<__m128i>(first), as<__m128i>(second)));
}
VITRINE_INLINE U16 divideBy255(U16 value) {
    return as<U16>(_mm_mulhi_epu16(as<__m128i>(value + 128), _mm_set1_epi16(257)));
}

VITRINE_INLINE Pixels multiply(Pixels a, Pixels b) {
    return narrow(divideBy255(low(a) * low(b)), divideBy255(high(a) * high(b)));
}

VITRINE_INLINE Pixels mix(Pixels a, Pixels b, Pixels weight) {
    return narrow(divideBy255(low(a) * low(~weight) + low(b) * low(weight)),
                  divideBy255(high(a) * high(~weight) + high(b) * high(weight)));
}

VITRINE_INLINE Pixels filter(Pixels a, Pixels b, Pixels weight) {
    return narrow(((low(a) << 7) + (low(b) - low(a)) * low(weight) + 64) >> 7,
                  ((high(a) << 7) + (high(b) - high(a)) * high(weight) + 64) >> 7);
}

VITRINE_INLINE Pixels addSaturated(Pixels a, Pixels b) { return as<Pixels>(_mm_adds_epu8(native(a), native(b))); }

// The colour and the weight are the same in every pixel, so one half serves for both.
class ConstantMix {
public:
    VITRINE_INLINE ConstantMix(Pixels colour, Pixels weight)
        : rest_(256 - low(weight)), share_(low(colour) * low(weight) + 128) {}
    VITRINE_INLINE Pixels operator()(Pixels below) const {
        return narrow((low(below) * rest_ + share_) >> 8, (high(below) * rest_ + share_) >> 8);
    }

private:
    U16 rest_, share_;
};

// There is no byte shuffle, but a shift by 32 or more gives the zero that 0x80 asks for.
class Shuffle {
public:
    VITRINE_INLINE explicit Shuffle(uint32_t pattern) : pattern_(pattern) {}
    VITRINE_INLINE Pixels operator()(Pixels pixels) const {
        return pick(pixels, 0) | pick(pixels, 8) | pick(pixels, 16) | pick(pixels, 24);
    }

private:
    VITRINE_INLINE Pixels pick(Pixels pixels, int shift) const {
        const __m128i distance = _mm_cvtsi32_si128(int(8 * (pattern_ >> shift & 0xff)));
        return (as<Pixels>(_mm_srl_epi32(native(pixels), distance)) & 0xffU) << shift;
    }

    uint32_t pattern_;
};

template <int Index>
VITRINE_INLINE Pixels spreadByte(Pixels pixels) {
    Pixels spread = pixels >> (8 * Index) & 0xffU;
    spread |= spread << 8;
    return spread | spread << 16;
}

}  // namespace vitrine::raster::sse2
