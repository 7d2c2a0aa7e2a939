// findSpans for a small triangle and pixel centres, a vector of rows at a time. The results are the same.
#pragma once

#include <utility>

#include "raster/draw/coverage.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// The first pixel of each row whose centre is on an edge or to its right: the ceiling of a fraction. Floats give a
// whole number within one of the fraction, and integers then tell on which side that lies.
class EdgeColumns {
public:
    // The corners are in subpixels from the centre of a pixel, and rows and columns count from that pixel.
    VITRINE_INLINE EdgeColumns(int32_t upperX, int32_t upperY, int32_t lowerX, int32_t lowerY)
        : numerator_(upperX * (lowerY - upperY) - upperY * (lowerX - upperX)),
          perRow_((lowerX - upperX) * kSubpixels),
          denominator_((lowerY - upperY) * kSubpixels),
          inverse_(1 / float(denominator_)) {}

    VITRINE_INLINE I32 at(I32 rows) const {
        const U32 numerator = as<U32>(rows) * uint32_t(perRow_) + uint32_t(numerator_);
        const U32 near = as<U32>(roundSmall(toFloat(as<I32>(numerator)) * inverse_));
        return as<I32>(near - as<U32>(as<I32>(near * uint32_t(denominator_) - numerator) < 0));
    }

private:
    int32_t numerator_, perRow_, denominator_;
    float inverse_;
};

// False, with nothing done, for a triangle so large that its products might overflow.
VITRINE_INLINE bool findSmallSpans(const Primitive& primitive, const Rect& piece, Spans& spans) {
    static_assert(kTileHeight % kLanes == 0, "whole vectors of rows are stored");
    constexpr int32_t kReach = 32 * kSubpixels;
    const int32_t originX = piece.left * kSubpixels + kPixelCentre, originY = piece.top * kSubpixels + kPixelCentre;
    const Vertex *top = primitive.corners[0], *middle = primitive.corners[1], *bottom = primitive.corners[2];
    if (top->y > middle->y) std::swap(top, middle);
    if (middle->y > bottom->y) std::swap(middle, bottom);
    if (top->y > middle->y) std::swap(top, middle);
    const int32_t x0 = top->x - originX, x1 = middle->x - originX, x2 = bottom->x - originX;
    const int32_t y0 = top->y - originY, y1 = middle->y - originY, y2 = bottom->y - originY;
    if (uint32_t((x0 + kReach) | (x1 + kReach) | (x2 + kReach) | (y0 + kReach) | (y2 + kReach)) >= 2 * kReach)
        return false;

    // The piece lies within the triangle's bounds, so each of its rows crosses the long edge and one short one.
    const EdgeColumns whole(x0, y0, x2, y2), upper(x0, y0, x1, y1), lower(x1, y1, x2, y2);
    const bool middleIsRight = (x1 - x0) * (y2 - y0) > (x2 - x0) * (y1 - y0);
    int32_t* const ofLong = middleIsRight ? spans.left : spans.right;
    int32_t* const ofShort = middleIsRight ? spans.right : spans.left;
    const int32_t firstLowerRow = firstPixelFrom(y1, 0), left = piece.left, width = piece.width();
    spans.top = piece.top;
    spans.bottom = piece.bottom;
    for (int32_t row = 0, height = piece.height(); row < height; row += kLanes) {
        const I32 rows = laneIndex() + row;
        store(ofLong + row, clamp(whole.at(rows), 0, width) + left);
        store(ofShort + row, clamp(select(rows < firstLowerRow, upper.at(rows), lower.at(rows)), 0, width) + left);
    }
    return true;
}

}  // namespace vitrine::raster::VITRINE_ISA
