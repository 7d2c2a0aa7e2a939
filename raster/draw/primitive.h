// What geometry hands to the tiles: vertices in framebuffer coordinates, and the shapes between them.
#pragma once

#include "raster/base/limits.h"
#include "raster/base/rect.h"

namespace vitrine::raster {

struct Draw;

constexpr int32_t kSubpixels = 1 << kSubpixelBits;
constexpr int32_t kPixelCentre = kSubpixels / 2;

constexpr uint32_t kNotASprite = 0x80008000;

// The draw's varyings follow it in memory, in the order of the fragment shader's inputs.
struct Vertex {
    // For fixed-function draws: the colour varyings times their constants, as a pixel of the target.
    uint32_t tint;
    // For fixed-function draws: how far the texture coordinates lie from the position, in whole texels, x in the
    // low half. kNotASprite unless that is whole. A primitive whose corners agree maps texels one to one.
    uint32_t spriteOffset;
    // In subpixels.
    int32_t x, y;
    float depth, inverseW;

    const float* varyings() const { return reinterpret_cast<const float*>(this + 1); }
    float* varyings() { return reinterpret_cast<float*>(this + 1); }
};

// A parallelogram's fourth corner lies opposite corners[0]. So does a rectangle's, which fills its bounds at every
// sample. A clear has bounds and no corners.
enum class Shape : uint8_t { Triangle, Parallelogram, Rectangle, Clear };

struct Primitive {
    const Draw* draw;
    // The first gives the flat varyings.
    const Vertex* corners[3];
    // Within the draw's scissor and the render area.
    Rect bounds;
    float depthBias;
    Shape shape;
    bool frontFacing;
    // Whether the corners' tints are their true colours: one outside 0..1 does not fit a pixel.
    bool tintsFit;
};

// Whether it is free of perspective.
inline bool isAffine(const Primitive& primitive) {
    const auto bitsOf = [&](int corner) { return __builtin_bit_cast(uint32_t, primitive.corners[corner]->inverseW); };
    return bitsOf(0) == bitsOf(1) && bitsOf(0) == bitsOf(2);
}

inline bool hasOneDepth(const Primitive& primitive) {
    const float depth = primitive.corners[0]->depth;
    return depth == primitive.corners[1]->depth && depth == primitive.corners[2]->depth;
}

// Whether its two sides run along the axes.
inline bool isUprightCorner(const Vertex& corner, const Vertex& a, const Vertex& b) {
    return (corner.x == a.x && corner.y == b.y) || (corner.y == a.y && corner.x == b.x);
}

// Twice the area, in square subpixels. Positive when the corners run clockwise on the screen.
inline int64_t doubledArea(const Vertex& a, const Vertex& b, const Vertex& c) {
    return int64_t(b.x - a.x) * (c.y - a.y) - int64_t(c.x - a.x) * (b.y - a.y);
}

// The first pixel whose sample, `sampleOffset` subpixels into it, lies at or after `position`.
inline int32_t firstPixelFrom(int32_t position, int32_t sampleOffset = kPixelCentre) {
    return (position - sampleOffset + kSubpixels - 1) >> kSubpixelBits;
}

// How the weights of corners 1 and 2 grow from one pixel to the next. Both are zero at corner 0.
template <class Real>
struct WeightSlopes {
    explicit WeightSlopes(const Vertex* const (&corners)[3]) {
        const double x1 = corners[1]->x - corners[0]->x, y1 = corners[1]->y - corners[0]->y;
        const double x2 = corners[2]->x - corners[0]->x, y2 = corners[2]->y - corners[0]->y;
        const double scale = kSubpixels / (x1 * y2 - x2 * y1);
        alongX[0] = Real(y2 * scale);
        alongY[0] = Real(-x2 * scale);
        alongX[1] = Real(-y1 * scale);
        alongY[1] = Real(x1 * scale);
    }

    Real alongX[2], alongY[2];
};

}  // namespace vitrine::raster
