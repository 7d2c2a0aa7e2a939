// Vectors of signed 16-bit numbers, two in each lane. They hold texel bytes with seven bits of fraction.
#pragma once

#include <algorithm>
#include <cstddef>

#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

using I16 = int16_t __attribute__((vector_size(4 * kLanes)));

// What one vector of bytes widens to.
struct Shorts {
    I16 low, high;
};

VITRINE_INLINE I16 splatShort(int16_t value) { return value + I16{}; }

#if defined(VITRINE_ISA_NEON)

// Each of a vector's bytes, times 128.
VITRINE_INLINE Shorts loadTimes128(const uint8_t* from) {
    const uint8x16_t loaded = vld1q_u8(from);
    return {as<I16>(vshll_n_u8(vget_low_u8(loaded), 7)), as<I16>(vshll_n_u8(vget_high_u8(loaded), 7))};
}

// first * (128 - weight) + second * weight, for a vector of bytes from each. Every byte of `weight` holds it.
VITRINE_INLINE Shorts loadWeighted(const uint8_t* first, const uint8_t* second, Pixels weight) {
    const Wide sum = sumOfProducts(load<Pixels>(first), 0x80808080U - weight, load<Pixels>(second), weight);
    return {as<I16>(sum.low), as<I16>(sum.high)};
}

// value * fraction / 32768, rounded to the nearest.
VITRINE_INLINE I16 timesFraction(I16 value, I16 fraction) {
    return as<I16>(vqrdmulhq_s16(as<int16x8_t>(value), as<int16x8_t>(fraction)));
}

// The sum of each lane's two products.
VITRINE_INLINE I32 dotPairs(I16 a, I16 b) {
    const auto x = as<int16x8_t>(a), y = as<int16x8_t>(b);
    const int32x4_t low = vmull_s16(vget_low_s16(x), vget_low_s16(y));
#if defined(__aarch64__)
    return as<I32>(vpaddq_s32(low, vmull_high_s16(x, y)));
#else
    const int32x4_t high = vmull_s16(vget_high_s16(x), vget_high_s16(y));
    return as<I32>(vcombine_s32(vpadd_s32(vget_low_s32(low), vget_high_s32(low)),
                                vpadd_s32(vget_low_s32(high), vget_high_s32(high))));
#endif
}

// The first and the second half of the numbers, one a lane.
VITRINE_INLINE I32 widenLow(I16 value) { return as<I32>(vmovl_s16(vget_low_s16(as<int16x8_t>(value)))); }
VITRINE_INLINE I32 widenHigh(I16 value) { return as<I32>(vmovl_s16(vget_high_s16(as<int16x8_t>(value)))); }

#elif defined(VITRINE_ISA_AVX2)

VITRINE_INLINE I16 loadWidened(const uint8_t* from) { return as<I16>(_mm256_cvtepu8_epi16(load<__m128i>(from))); }
VITRINE_INLINE I16 timesFraction(I16 value, I16 fraction) {
    return as<I16>(_mm256_mulhrs_epi16(as<__m256i>(value), as<__m256i>(fraction)));
}
VITRINE_INLINE I32 dotPairs(I16 a, I16 b) { return as<I32>(_mm256_madd_epi16(as<__m256i>(a), as<__m256i>(b))); }
VITRINE_INLINE I32 widenLow(I16 value) {
    return as<I32>(_mm256_cvtepi16_epi32(_mm256_castsi256_si128(as<__m256i>(value))));
}
VITRINE_INLINE I32 widenHigh(I16 value) {
    return as<I32>(_mm256_cvtepi16_epi32(_mm256_extracti128_si256(as<__m256i>(value), 1)));
}

#else

using HalfOfBytes = uint8_t __attribute__((vector_size(2 * kLanes)));
using HalfOfShorts = int16_t __attribute__((vector_size(2 * kLanes)));

VITRINE_INLINE I16 loadWidened(const uint8_t* from) { return __builtin_convertvector(load<HalfOfBytes>(from), I16); }
VITRINE_INLINE I32 widenLow(I16 value) { return __builtin_convertvector(load<HalfOfShorts>(&value), I32); }
VITRINE_INLINE I32 widenHigh(I16 value) {
    return __builtin_convertvector(load<HalfOfShorts>(reinterpret_cast<const int16_t*>(&value) + kLanes), I32);
}
VITRINE_INLINE I32 firstOfPairs(I16 value) { return as<I32>(as<U32>(value) << 16) >> 16; }
VITRINE_INLINE I32 secondOfPairs(I16 value) { return as<I32>(value) >> 16; }
VITRINE_INLINE I32 dotPairs(I16 a, I16 b) {
    return firstOfPairs(a) * firstOfPairs(b) + secondOfPairs(a) * secondOfPairs(b);
}
VITRINE_INLINE I16 timesFraction(I16 value, I16 fraction) {
    const auto rounded = [](I32 product) { return as<U32>((product + 0x4000) >> 15); };
    return as<I16>((rounded(firstOfPairs(value) * firstOfPairs(fraction)) & 0xffffU) |
                   rounded(secondOfPairs(value) * secondOfPairs(fraction)) << 16);
}

#endif

#if !defined(VITRINE_ISA_NEON)

VITRINE_INLINE Shorts loadTimes128(const uint8_t* from) {
    return {loadWidened(from) << 7, loadWidened(from + 2 * kLanes) << 7};
}

VITRINE_INLINE Shorts loadWeighted(const uint8_t* first, const uint8_t* second, Pixels weight) {
    const I16 share = as<I16>(weight) & 0xff, rest = 128 - share;
    return {loadWidened(first) * rest + loadWidened(second) * share,
            loadWidened(first + 2 * kLanes) * rest + loadWidened(second + 2 * kLanes) * share};
}

#endif

// The even and the odd lanes of two vectors, in order.
VITRINE_INLINE void unzipLanes(U32 first, U32 second, U32& even, U32& odd) {
#if VITRINE_LANES == 8
    even = __builtin_shufflevector(first, second, 0, 2, 4, 6, 8, 10, 12, 14);
    odd = __builtin_shufflevector(first, second, 1, 3, 5, 7, 9, 11, 13, 15);
#else
    even = __builtin_shufflevector(first, second, 0, 2, 4, 6);
    odd = __builtin_shufflevector(first, second, 1, 3, 5, 7);
#endif
}

VITRINE_INLINE I16 wrappingDifference(I16 a, I16 b) {
    using Unsigned = uint16_t __attribute__((vector_size(sizeof(I16))));
    return as<I16>(as<Unsigned>(a) - as<Unsigned>(b));
}

// The low halves of the lanes of two vectors, in order.
VITRINE_INLINE I16 narrowInOrder(I32 first, I32 second) {
#if VITRINE_LANES == 8
    return __builtin_shufflevector(as<I16>(first), as<I16>(second), 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26,
                                   28, 30);
#else
    return __builtin_shufflevector(as<I16>(first), as<I16>(second), 0, 2, 4, 6, 8, 10, 12, 14);
#endif
}

// Gives each number of a vector the one at its column of a line. Columns ascend or descend, and eight of them span
// less than eight, so that they can be shuffled out of one load of sixteen bytes. All of that must be readable.
class ShortPicker {
public:
    VITRINE_INLINE explicit ShortPicker(I16 columns) : indices_(columns) {
#if defined(VITRINE_ISA_NEON) || defined(VITRINE_ISA_AVX2)
#if VITRINE_LANES == 8
        const I16 first = __builtin_shufflevector(columns, columns, 0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8);
        const I16 last =
            __builtin_shufflevector(columns, columns, 7, 7, 7, 7, 7, 7, 7, 7, 15, 15, 15, 15, 15, 15, 15, 15);
#else
        const I16 first = splatShort(columns[0]), last = splatShort(columns[7]);
#endif
        const I16 least = first < last ? first : last;
        firstStart_ = 2 * ptrdiff_t(least[0]);
        lastStart_ = 2 * ptrdiff_t(least[2 * kLanes - 1]);
        indices_ = (columns - least) * 0x0202 + 0x0100;
#endif
    }

    VITRINE_INLINE I16 operator()(const uint8_t* line) const {
        [[maybe_unused]] const uint8_t* const upperLine = line + lastStart_;
        line += firstStart_;
#if defined(VITRINE_ISA_NEON) && defined(__aarch64__)
        return as<I16>(vqtbl1q_u8(vld1q_u8(line), as<uint8x16_t>(indices_)));
#elif defined(VITRINE_ISA_NEON)
        I16 picked;
        asm("vtbl.8 %e0, {%e1, %f1}, %e2\n\tvtbl.8 %f0, {%e1, %f1}, %f2"
            : "=&w"(picked)
            : "w"(vld1q_u8(line)), "w"(indices_));
        return picked;
#elif defined(VITRINE_ISA_AVX2)
        const __m256i window = _mm256_set_m128i(load<__m128i>(upperLine), load<__m128i>(line));
        return as<I16>(_mm256_shuffle_epi8(window, as<__m256i>(indices_)));
#else
        I16 picked{};
#pragma GCC unroll 8
        for (int i = 0; i < 2 * kLanes; ++i) picked[i] = load<int16_t>(line + 2 * ptrdiff_t(indices_[i]));
        return picked;
#endif
    }

private:
    // In bytes, for the first and the last group of eight.
    ptrdiff_t firstStart_ = 0, lastStart_ = 0;
    I16 indices_;
};

// Gives each lane two neighbouring numbers of a line: the one at its column, and the next. Columns ascend or descend,
// and those of four lanes span less than 8 * Windows - 1. They can then be shuffled out of that many loads of sixteen
// bytes, which is several times cheaper than a gather. All of the windows must be readable.
template <int Windows>
class PairPicker {
public:
    VITRINE_INLINE explicit PairPicker(I32 columns) {
#if defined(VITRINE_ISA_NEON) || defined(VITRINE_ISA_AVX2)
#if VITRINE_LANES == 8
        const I32 least = min(__builtin_shufflevector(columns, columns, 0, 0, 0, 0, 4, 4, 4, 4),
                              __builtin_shufflevector(columns, columns, 3, 3, 3, 3, 7, 7, 7, 7));
#else
        const I32 least = min(splat(columns[0]), splat(columns[3]));
#endif
        for (int group = 0; group < kLanes / 4; ++group) starts_[group] = 2 * ptrdiff_t(least[4 * group]);
        indices_ = as<U32>(columns - least) * 0x02020202U + 0x03020100U;
#else
        indices_ = as<U32>(columns) * 2;
#endif
    }

    VITRINE_INLINE I16 operator()(const uint8_t* line) const {
#if defined(VITRINE_ISA_NEON) && defined(__aarch64__)
        if constexpr (Windows == 1) return as<I16>(vqtbl1q_u8(vld1q_u8(line + starts_[0]), bytes(indices_)));
        return as<I16>(vqtbl2q_u8(vld1q_u8_x2(line + starts_[0]), bytes(indices_)));
#elif defined(VITRINE_ISA_NEON)
        const auto pick = [&](uint8x8_t indices) {
            const uint8_t* from = line + starts_[0];
            if constexpr (Windows == 1) return vtbl2_u8({{vld1_u8(from), vld1_u8(from + 8)}}, indices);
            return vtbl4_u8({{vld1_u8(from), vld1_u8(from + 8), vld1_u8(from + 16), vld1_u8(from + 24)}}, indices);
        };
        return as<I16>(vcombine_u8(pick(vget_low_u8(bytes(indices_))), pick(vget_high_u8(bytes(indices_)))));
#elif defined(VITRINE_ISA_AVX2)
        const auto pick = [&](ptrdiff_t offset, U8 indices) {
            const __m256i window =
                _mm256_set_m128i(load<__m128i>(line + starts_[1] + offset), load<__m128i>(line + starts_[0] + offset));
            return as<I16>(_mm256_shuffle_epi8(window, as<__m256i>(indices)));
        };
        if constexpr (Windows == 1) return pick(0, as<U8>(indices_));
        // An index with its top bit set gives zero.
        return pick(0, as<U8>(indices_) + 0x70) | pick(16, as<U8>(indices_) - 16);
#else
        return as<I16>(gather(line, indices_));
#endif
    }

private:
    ptrdiff_t starts_[kLanes / 4]{};
    U32 indices_;
};

}  // namespace vitrine::raster::VITRINE_ISA
