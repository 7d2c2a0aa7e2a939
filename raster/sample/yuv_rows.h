// Rows of Y'CbCr to B8G8R8A8, sixteen pixels at a time. Vulkan, "Sampler Y'CbCr Model Conversion":
//
//     R = Y + (2 - 2 Kr) Cr
//     G = Y - (2 - 2 Kb) Kb / Kg Cb - (2 - 2 Kr) Kr / Kg Cr
//     B = Y + (2 - 2 Kb) Cb
//
// Each 16-bit lane has a pair of pixels that share their chroma, so its terms are worked out once for both.
#pragma once

#include <cmath>

#include "raster/image/ycbcr.h"
#include "raster/sample/yuv.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {

constexpr int32_t kYuvStep = 16;

// A byte in each lane.
struct PixelPairs {
    QuadHalves evenLuma, oddLuma, blue, red;
};

// Terms have six bits of fraction. They are signed, but wrap as unsigned ones do until they are added to the luma.
class YuvMatrix {
    using Signed = int16_t __attribute__((vector_size(16)));

public:
    YuvMatrix(VkSamplerYcbcrModelConversion model, VkSamplerYcbcrRange range) {
        const LumaWeights weights = LumaWeights::of(model);
        const float kr = weights.red, kb = weights.blue;
        const bool narrow = range == VK_SAMPLER_YCBCR_RANGE_ITU_NARROW;
        const auto fixed = [narrow](float factor) {
            return int(std::lrint(factor * (narrow ? 255.0F / 224 : 1) * 64));
        };
        const int redToRed = fixed(2 - 2 * kr), blueToBlue = fixed(2 - 2 * kb);
        // Green adds the errors of two factors, so these have a seventh bit.
        const int blueToGreen = -fixed(2 * (2 - 2 * kb) * kb / weights.green());
        const int redToGreen = -fixed(2 * (2 - 2 * kr) * kr / weights.green());
        // The luma's factor has one too: 255 / 219 is 149 / 128.
        const int black = narrow ? 16 * 149 / 2 : 0;
        const auto all = [](int value) { return uint16_t(value) + QuadHalves{}; };
        luma_ = all(narrow ? 149 : 128);
        redToRed_ = all(redToRed);
        blueToBlue_ = all(blueToBlue);
        blueToGreen_ = all(blueToGreen);
        redToGreen_ = all(redToGreen);
        redBias_ = all(-128 * redToRed - black);
        greenBias_ = all(-128 * (blueToGreen + redToGreen) - 2 * black);
        blueBias_ = all(-128 * blueToBlue - black);
    }

    VITRINE_INLINE void convert(const PixelPairs& pairs, uint8_t* to) const {
        const QuadHalves even = pairs.evenLuma * luma_ >> 1, odd = pairs.oddLuma * luma_ >> 1;
        const QuadHalves blue = blueBias_ + pairs.blue * blueToBlue_, red = redBias_ + pairs.red * redToRed_;
        const QuadHalves green =
            as<QuadHalves>(as<Signed>(greenBias_ + pairs.blue * blueToGreen_ + pairs.red * redToGreen_) >> 1);
#if defined(VITRINE_ISA_NEON)
        const auto channel = [ even, odd ](QuadHalves chroma) __attribute__((always_inline)) {
            const auto byteOf = [chroma](QuadHalves luma) {
                return vqrshrun_n_s16(vqaddq_s16(as<int16x8_t>(luma), as<int16x8_t>(chroma)), 6);
            };
            return as<uint8x16_t>(__builtin_shufflevector(byteOf(even), byteOf(odd), 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5,
                                                          13, 6, 14, 7, 15));
        };
        vst4q_u8(to, (uint8x16x4_t{{channel(blue), channel(green), channel(red), vdupq_n_u8(0xff)}}));
#else
        const auto zip = [](auto first, auto second, Quad(&zipped)[2]) {
            zipped[0] = as<Quad>(__builtin_shufflevector(first, second, 0, 8, 1, 9, 2, 10, 3, 11));
            zipped[1] = as<Quad>(__builtin_shufflevector(first, second, 4, 12, 5, 13, 6, 14, 7, 15));
        };
        Quad evens[2], odds[2];
        zip(byteOf(even, blue) | byteOf(even, green) << 8, byteOf(even, red) | 0xff00, evens);
        zip(byteOf(odd, blue) | byteOf(odd, green) << 8, byteOf(odd, red) | 0xff00, odds);
        for (int half = 0; half < 2; ++half) {
            store(to + 32 * half, __builtin_shufflevector(evens[half], odds[half], 0, 4, 1, 5));
            store(to + 32 * half + 16, __builtin_shufflevector(evens[half], odds[half], 2, 6, 3, 7));
        }
#endif
    }

private:
    // Rounded and clamped. The luma is never negative, so cutting the chroma down first keeps the sum in range.
    VITRINE_INLINE static QuadHalves byteOf(QuadHalves luma, QuadHalves chroma) {
        const Signed room = 255 * 64 - as<Signed>(luma), term = as<Signed>(chroma);
        const Signed sum = as<Signed>(luma) + (term < room ? term : room);
        return as<QuadHalves>(((sum > 0 ? sum : Signed{}) + 32) >> 6);
    }

    QuadHalves luma_, redToRed_, blueToBlue_, blueToGreen_, redToGreen_, redBias_, greenBias_, blueBias_;
};

// Each of these reads the next sixteen pixels of one layout.

struct ThreePlaneReader {
    const uint8_t *luma, *blue, *red;

    VITRINE_INLINE PixelPairs next() {
        using EightBytes = uint8_t __attribute__((vector_size(8)));
        const auto widen = [](const uint8_t* from) {
#if defined(VITRINE_ISA_NEON)
            return as<QuadHalves>(vmovl_u8(load<EightBytes>(from)));
#else
            return __builtin_convertvector(load<EightBytes>(from), QuadHalves);
#endif
        };
        const auto lumas = load<QuadHalves>(luma);
        const PixelPairs pairs{lumas & 0xff, lumas >> 8, widen(blue), widen(red)};
        *this = {luma + kYuvStep, blue + kYuvStep / 2, red + kYuvStep / 2};
        return pairs;
    }
};

struct TwoPlaneReader {
    const uint8_t *luma, *chroma;

    VITRINE_INLINE PixelPairs next() {
        const auto lumas = load<QuadHalves>(luma), chromas = load<QuadHalves>(chroma);
        *this = {luma + kYuvStep, chroma + kYuvStep};
        return {lumas & 0xff, lumas >> 8, chromas & 0xff, chromas >> 8};
    }
};

struct PackedReader {
    const uint8_t* bytes;

    VITRINE_INLINE PixelPairs next() {
        const auto first = load<QuadHalves>(bytes), second = load<QuadHalves>(bytes + kYuvStep);
        bytes += 2 * kYuvStep;
        const QuadHalves even = __builtin_shufflevector(first, second, 0, 2, 4, 6, 8, 10, 12, 14);
        const QuadHalves odd = __builtin_shufflevector(first, second, 1, 3, 5, 7, 9, 11, 13, 15);
        return {even & 0xff, odd & 0xff, even >> 8, odd >> 8};
    }
};

// Reads up to a whole step past `count` pixels, and writes none.
template <class Reader>
[[gnu::noinline]] void convertYuvRow(const YuvMatrix& shared, Reader reader, int32_t count, uint8_t* to) {
    const YuvMatrix matrix = shared;  // in registers, although `to` could point at it
    uint8_t tail[4 * kYuvStep];
    for (uint8_t* const end = to + size_t(count & -kYuvStep) * 4; to != end; to += sizeof tail) {
        matrix.convert(reader.next(), to);
    }
    if (count % kYuvStep == 0) return;
    matrix.convert(reader.next(), tail);
    std::memcpy(to, tail, size_t(count % kYuvStep) * 4);
}

}  // namespace vitrine::raster::VITRINE_ISA
