// How a primitive's pixels map to the texels of its texture.
#pragma once

#include "raster/fixed/paint.h"

namespace vitrine::raster {

// An error of less than half the filter's step changes no weight.
constexpr double kTolerance = 0.5 / (1 << kFilterBits);

// Texel coordinates at the corners, by axis.
struct CornerTexels {
    CornerTexels(const Primitive& primitive, const FixedTexture& texture) {
#pragma GCC unroll 2
        for (int axis = 0; axis < 2; ++axis) {
#pragma GCC unroll 3
            for (int corner = 0; corner < 3; ++corner) {
                at[axis][corner] = primitive.corners[corner]->varyings()[texture.coordinates.varying[axis]] *
                                   texture.coordinates.scale[axis];
            }
        }
    }

    bool areEqual() const {
        return at[0][0] == at[0][1] && at[0][0] == at[0][2] && at[1][0] == at[1][1] && at[1][0] == at[1][2];
    }

    // False for what is not a number.
    bool lieWithin(int axis, Shape shape, float low, float high) const {
        const float* values = at[axis];
        const auto within = [&](float value) { return value >= low && value <= high; };
        return within(values[0]) && within(values[1]) && within(values[2]) &&
               (shape == Shape::Triangle || within(values[1] + values[2] - values[0]));
    }

    float at[2][3];
};

// These two are for primitives without perspective.

// Works out the level of detail, and from it the filter and the taps. False when those are too many.
bool chooseTaps(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels, Paint& paint);

// Chooses Copy, Scaled or Affine, when the address mode allows one. The filter and the taps must be known.
bool mapToRows(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels, Paint& paint);

// The texels of the first level that may decide a piece of a primitive. All of them when in doubt.
Rect texelsUnder(const Primitive& primitive, const Rect& piece);

}  // namespace vitrine::raster
