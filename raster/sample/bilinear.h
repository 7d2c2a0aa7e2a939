// Bilinear filtering: one definition in integers and one in floats. Vulkan, "Texel Linear Filtering":
//
//     left   = upperLeft  + (lowerLeft  - upperLeft)  * down
//     right  = upperRight + (lowerRight - upperRight) * down
//     result = left + (right - left) * across
//
// Going down first lets a scaler do that step once for a whole row of texels.
#pragma once

#include "raster/sample/filter_weight.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// In integers, each byte has its weight out of 128, and both steps round to the nearest byte.

struct Footprint2x2 {
    Pixels upperLeft, upperRight, lowerLeft, lowerRight;
};

VITRINE_INLINE Pixels filterDown(Pixels upper, Pixels lower, Pixels down) { return filter(upper, lower, down); }
VITRINE_INLINE Pixels filterAcross(Pixels left, Pixels right, Pixels across) { return filter(left, right, across); }

VITRINE_INLINE Pixels bilinear(const Footprint2x2& texels, Pixels across, Pixels down) {
    return filterAcross(asOneVector(filterDown(texels.upperLeft, texels.lowerLeft, down)),
                        asOneVector(filterDown(texels.upperRight, texels.lowerRight, down)), across);
}

// For texels of one byte. Each lane has the left one in its lowest byte, as the result will be, and the right one next.
VITRINE_INLINE Pixels bilinearOfBytes(Pixels upper, Pixels lower, Pixels across, Pixels down) {
    const Pixels pair = filterDown(upper, lower, down);
    return filterAcross(pair, pair >> 8, across);
}

// In floats, weights run from 0 to 1.

VITRINE_INLINE F32 interpolate(F32 from, F32 to, F32 weight) { return mulAdd(to - from, weight, from); }

// The same for formats that can hold an infinity, which must stay out of the sum when it has no weight.
VITRINE_INLINE F32 interpolateAny(F32 from, F32 to, F32 weight) {
    return select((weight == 0.0F) | (from == to), from, mulAdd(to, weight, from * (1.0F - weight)));
}

// Upper left, upper right, lower left, lower right.
VITRINE_INLINE F32 bilinear(const F32 (&texels)[4], F32 across, F32 down) {
    return interpolate(interpolate(texels[0], texels[2], down), interpolate(texels[1], texels[3], down), across);
}

}  // namespace vitrine::raster::VITRINE_ISA
