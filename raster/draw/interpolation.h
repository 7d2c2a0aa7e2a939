// Values across a primitive, from the weights of its corners. The span kernels and the stages both use this, so
// a primitive has exactly the same depth whichever draws it.
#pragma once

#include "raster/draw/primitive.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// Of corners 1 and 2.
struct Weights {
    F32 first, second;
};

class PlaneEquation {
public:
    VITRINE_INLINE PlaneEquation(float corner0, float corner1, float corner2, float offset = 0)
        : base_(corner0 + offset), first_(corner1 - corner0), second_(corner2 - corner0) {}

    VITRINE_INLINE F32 at(Weights weights) const {
        return mulAdd(weights.second, splat(second_), mulAdd(weights.first, splat(first_), splat(base_)));
    }

private:
    float base_, first_, second_;
};

class Interpolator {
public:
    VITRINE_INLINE explicit Interpolator(const Primitive& primitive)
        : slopes_(primitive.corners),
          originX_(float(kPixelCentre - primitive.corners[0]->x) / kSubpixels),
          originY_(float(kPixelCentre - primitive.corners[0]->y) / kSubpixels) {}

    // Distances from corner 0 to the centres of these pixels; exact.
    VITRINE_INLINE F32 distanceX(I32 x) const { return toFloat(x) + originX_; }
    VITRINE_INLINE F32 distanceY(I32 y) const { return toFloat(y) + originY_; }

    VITRINE_INLINE Weights at(F32 distanceX, F32 distanceY) const {
        return {mulAdd(distanceX, splat(slopes_.alongX[0]), distanceY * slopes_.alongY[0]),
                mulAdd(distanceX, splat(slopes_.alongX[1]), distanceY * slopes_.alongY[1])};
    }

private:
    WeightSlopes<float> slopes_;
    float originX_, originY_;
};

VITRINE_INLINE PlaneEquation depthPlane(const Primitive& primitive) {
    return {primitive.corners[0]->depth, primitive.corners[1]->depth, primitive.corners[2]->depth, primitive.depthBias};
}

class Perspective {
public:
    VITRINE_INLINE explicit Perspective(const Primitive& primitive)
        : first_(primitive.corners[1]->inverseW),
          second_(primitive.corners[2]->inverseW),
          inverseW_(primitive.corners[0]->inverseW, first_, second_) {}

    VITRINE_INLINE F32 inverseW(Weights onScreen) const { return inverseW_.at(onScreen); }
    VITRINE_INLINE Weights correct(Weights onScreen) const {
        const F32 w = reciprocal(inverseW(onScreen));
        return {onScreen.first * first_ * w, onScreen.second * second_ * w};
    }

private:
    float first_, second_;
    PlaneEquation inverseW_;
};

}  // namespace vitrine::raster::VITRINE_ISA
