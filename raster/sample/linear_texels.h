// sRGB texels as linear light, in four 16-bit numbers each, for filtering. They have 14 bits.
#pragma once

#include <initializer_list>

#include "raster/image/srgb.h"
#include "raster/simd/shorts.h"

namespace vitrine::raster::VITRINE_ISA {

// One value for the colours of each texel, and another for its alpha.
VITRINE_INLINE I16 byChannel(int16_t colour, int16_t alpha) {
    I16 values = splatShort(colour);
#pragma GCC unroll 4
    for (int lane = 3; lane < 2 * kLanes; lane += 4) values[lane] = alpha;
    return values;
}

// From bytes times 128. A vector has no look-up, so the curve is a polynomial fitted to it: within a fifth of a code.
// Codes up to 10 lie on sRGB's straight segment, and alpha is only rescaled.
VITRINE_INLINE I16 decodeSrgb(I16 x) {
    I16 curve = splatShort(-1888);
#pragma GCC unroll 4
    for (const int16_t coefficient : {int16_t(8620), int16_t(9315), int16_t(454), int16_t(18)})
        curve = timesFraction(curve, x) + coefficient;
    return x > byChannel(10 * 128, INT16_MAX) ? curve : timesFraction(x, byChannel(1273, 16384));
}

// Colours in 12 bits, for SrgbTables::fromLinear12, and alpha as a byte.
VITRINE_INLINE I16 narrowLinear(I16 linear) { return timesFraction(linear, byChannel(32768 / 4, 32768 / 64)); }

// The steps of bilinear.h, for weights out of 128 times 256.
VITRINE_INLINE I16 interpolate(I16 from, I16 to, I16 weight) { return from + timesFraction(to - from, weight); }

}  // namespace vitrine::raster::VITRINE_ISA
