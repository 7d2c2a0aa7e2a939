// The tint of a primitive without perspective, along rows of pixels.
#pragma once

#include "raster/base/four.h"
#include "raster/blend/mode.h"
#include "raster/draw/primitive.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// Each byte is a plane equation with 16 bits of fraction. The sums wrap around, which is harmless: within the
// primitive they end between 0 and 256.
class Gradient {
public:
    explicit Gradient(const Primitive& primitive) {
        const WeightSlopes<double> slopes(primitive.corners);
        const Vertex& first = *primitive.corners[0];
        const int32_t x = first.x >> kSubpixelBits, y = first.y >> kSubpixelBits;
        const double toCentreX = double(x * kSubpixels + kPixelCentre - first.x) / kSubpixels;
        const double toCentreY = double(y * kSubpixels + kPixelCentre - first.y) / kSubpixels;
        const auto fixedPoint = [](double value) {
            return uint32_t(int64_t(value * 65536 + (value < 0 ? -0.5 : 0.5)));
        };
        for (int byte = 0; byte < 4; ++byte) {
            const auto at = [&](int corner) { return int32_t(primitive.corners[corner]->tint >> 8 * byte & 0xff); };
            const double alongX = (at(1) - at(0)) * slopes.alongX[0] + (at(2) - at(0)) * slopes.alongX[1];
            const double alongY = (at(1) - at(0)) * slopes.alongY[0] + (at(2) - at(0)) * slopes.alongY[1];
            alongX_[byte] = fixedPoint(alongX);
            alongY_[byte] = fixedPoint(alongY);
            origin_[byte] = fixedPoint(at(0) + 0.5 + alongX * toCentreX + alongY * toCentreY);
        }
        origin_ -= alongX_ * uint32_t(x) + alongY_ * uint32_t(y);
    }

    bool variesAlongX() const { return alongX_[0] | alongX_[1] | alongX_[2] | alongX_[3]; }
    bool variesAlongY() const { return alongY_[0] | alongY_[1] | alongY_[2] | alongY_[3]; }

    // Of a gradient that does not vary along x.
    VITRINE_INLINE uint32_t colourOfRow(int32_t y) const {
        const Four values = origin_ + alongY_ * uint32_t(y);
        return packed(values[0], values[1], values[2], values[3]);
    }

    // Stores shade(tints, to) in whole vectors.
    template <class Shade>
    VITRINE_INLINE void shadeRow(int32_t y, int32_t left, int32_t count, uint8_t* to, Shade shade) const {
        const Four start = origin_ + alongX_ * uint32_t(left) + alongY_ * uint32_t(y),
                   step = alongX_ * uint32_t(kLanes);
        const auto lanesOf = [&](int byte) { return as<U32>(laneIndex()) * alongX_[byte] + start[byte]; };
        U32 first = lanesOf(0), second = lanesOf(1), third = lanesOf(2), fourth = lanesOf(3);
        for (const uint8_t* end = to + 4 * count; to < end; to += sizeof(Pixels)) {
            store(to, shade(packed(first, second, third, fourth), to));
            first += step[0];
            second += step[1];
            third += step[2];
            fourth += step[3];
        }
    }

private:
    template <class Words>
    VITRINE_INLINE static Words packed(Words first, Words second, Words third, Words fourth) {
        return (first >> 16 & 0xffU) | (second >> 8 & 0xff00U) | (third & 0xff0000U) | (fourth << 8 & kAlphaByte);
    }

    Four origin_{}, alongX_{}, alongY_{};
};

}  // namespace vitrine::raster::VITRINE_ISA
