// AVX2 with FMA, chosen at run time.
#pragma once

#include <immintrin.h>

#include "raster/simd/lanes.h"

namespace vitrine::raster::avx2 {

VITRINE_INLINE __m256i native(U32 value) { return as<__m256i>(value); }

VITRINE_INLINE F32 min(F32 a, F32 b) { return _mm256_min_ps(a, b); }
VITRINE_INLINE F32 max(F32 a, F32 b) { return _mm256_max_ps(a, b); }
VITRINE_INLINE F32 mulAdd(F32 a, F32 b, F32 c) { return _mm256_fmadd_ps(a, b, c); }
VITRINE_INLINE F32 divide(F32 a, F32 b) { return a / b; }
VITRINE_INLINE F32 reciprocal(F32 value) { return 1.0F / value; }
VITRINE_INLINE F32 sqrt(F32 value) { return _mm256_sqrt_ps(value); }
VITRINE_INLINE F32 floor(F32 value) { return _mm256_floor_ps(value); }
VITRINE_INLINE I32 truncateToInt(F32 value) { return as<I32>(_mm256_cvttps_epi32(value)); }
VITRINE_INLINE I32 roundToInt(F32 value) { return as<I32>(_mm256_cvtps_epi32(value)); }
VITRINE_INLINE bool any(I32 mask) { return _mm256_movemask_ps(as<F32>(mask)) != 0; }
VITRINE_INLINE F32 swapColumns(F32 value) { return _mm256_permute_ps(value, 0xb1); }
VITRINE_INLINE F32 swapRows(F32 value) { return _mm256_permute_ps(value, 0x4e); }

VITRINE_INLINE U32 loadBytes(const uint8_t* from) {
    return as<U32>(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(load<int64_t>(from))));
}

VITRINE_INLINE U32 loadHalves(const uint8_t* from) { return as<U32>(_mm256_cvtepu16_epi32(load<__m128i>(from))); }

VITRINE_INLINE void storeHalves(uint8_t* to, U32 value) {
    store(to, _mm_packus_epi32(_mm256_castsi256_si128(native(value)), _mm256_extracti128_si256(native(value), 1)));
}

// Broadcasts need only the load ports and blends any port, which beats both inserts and the gather instruction.
template <class Address>
VITRINE_INLINE void gatherPairs(Address address, Pixels& left, Pixels& right) {
    const auto pair = [&](int lane) { return _mm256_set1_epi64x(load<int64_t>(address(lane))); };
    const auto four = [&](int lane) {
        return as<F32>(_mm256_blend_epi32(_mm256_blend_epi32(pair(lane), pair(lane + 1), 0x0c),
                                          _mm256_blend_epi32(pair(lane + 4), pair(lane + 5), 0xc0), 0xf0));
    };
    const F32 first = four(0), second = four(2);
    left = as<Pixels>(_mm256_shuffle_ps(first, second, 0x88));
    right = as<Pixels>(_mm256_shuffle_ps(first, second, 0xdd));
}

using U16 = uint16_t __attribute__((vector_size(32)));

VITRINE_INLINE __m256i low(Pixels a, Pixels b) { return _mm256_unpacklo_epi8(native(a), native(b)); }
VITRINE_INLINE __m256i high(Pixels a, Pixels b) { return _mm256_unpackhi_epi8(native(a), native(b)); }

// Of two vectors of sums that already hold the 128 that rounds them.
VITRINE_INLINE Pixels divideBy255(U16 first, U16 second) {
    const __m256i factor = _mm256_set1_epi16(257);
    return as<Pixels>(_mm256_packus_epi16(_mm256_mulhi_epu16(as<__m256i>(first), factor),
                                          _mm256_mulhi_epu16(as<__m256i>(second), factor)));
}

VITRINE_INLINE Pixels multiply(Pixels a, Pixels b) {
    const Pixels zero{};
    return divideBy255(as<U16>(low(a, zero)) * as<U16>(low(b, zero)) + 128,
                       as<U16>(high(a, zero)) * as<U16>(high(b, zero)) + 128);
}

// The multiply-add takes one signed operand, so the pixels are moved down by 128 and the sums back up.
constexpr uint32_t kSignBits = 0x80808080;

VITRINE_INLINE Pixels mix(Pixels a, Pixels b, Pixels weight) {
    a ^= kSignBits;
    b ^= kSignBits;
    return divideBy255(as<U16>(_mm256_maddubs_epi16(low(~weight, weight), low(a, b))) ^ 0x8000,
                       as<U16>(_mm256_maddubs_epi16(high(~weight, weight), high(a, b))) ^ 0x8000);
}

VITRINE_INLINE Pixels filter(Pixels a, Pixels b, Pixels weight) {
    a ^= kSignBits;
    b ^= kSignBits;
    const Pixels rest = kSignBits - weight;
    const __m256i scale = _mm256_set1_epi16(256);
    const __m256i first = _mm256_mulhrs_epi16(_mm256_maddubs_epi16(low(rest, weight), low(a, b)), scale);
    const __m256i second = _mm256_mulhrs_epi16(_mm256_maddubs_epi16(high(rest, weight), high(a, b)), scale);
    return as<Pixels>(_mm256_packs_epi16(first, second)) ^ kSignBits;
}

VITRINE_INLINE Pixels addSaturated(Pixels a, Pixels b) { return as<Pixels>(_mm256_adds_epu8(native(a), native(b))); }

// Even and odd bytes are weighed apart, which takes no shuffle.
class ConstantMix {
public:
    VITRINE_INLINE ConstantMix(Pixels colour, Pixels weight)
        : rest_{256 - even(weight), 256 - odd(weight)},
          share_{even(colour) * even(weight) + 128, odd(colour) * odd(weight) + 128} {}
    VITRINE_INLINE Pixels operator()(Pixels below) const {
        return as<Pixels>((even(below) * rest_[0] + share_[0]) >> 8 | ((odd(below) * rest_[1] + share_[1]) & 0xff00));
    }

private:
    VITRINE_INLINE static U16 even(Pixels pixels) { return as<U16>(pixels) & 0xff; }
    VITRINE_INLINE static U16 odd(Pixels pixels) { return as<U16>(pixels) >> 8; }

    U16 rest_[2], share_[2];
};

class Shuffle {
public:
    VITRINE_INLINE explicit Shuffle(uint32_t pattern) : indices_((as<U32>(laneIndex()) & 3U) * 0x04040404U + pattern) {}
    VITRINE_INLINE Pixels operator()(Pixels pixels) const {
        return as<Pixels>(_mm256_shuffle_epi8(native(pixels), native(indices_)));
    }

private:
    U32 indices_;
};

template <int Index>
VITRINE_INLINE Pixels spreadByte(Pixels pixels) {
    return Shuffle(Index * 0x01010101U)(pixels);
}

}  // namespace vitrine::raster::avx2
