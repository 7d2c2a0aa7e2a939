#include "raster/draw/pixel_mask.h"

#include "raster/base/assert.h"

namespace vitrine::raster {

void PixelMask::reset(const Rect& area, bool full) {
    VITRINE_ASSERT(tilesOf(area).area() == 1);
    tileLeft_ = area.left & -kTileWidth;
    top_ = area.top;
    bottom_ = area.bottom;
    std::fill_n(&row(top_), area.height(), full ? columnsOf(area) : RowBits{});
}

void PixelMask::assign(const Rect& area, const Spans& spans) {
    reset(area, false);
    int32_t left = 0, right = 0;
    RowBits bits{};
    for (int32_t y = spans.top, index = 0; y < spans.bottom; ++y, ++index) {
        if (spans.left[index] != left || spans.right[index] != right) {
            left = spans.left[index];
            right = spans.right[index];
            bits = RowBits::run(left - tileLeft_, right - tileLeft_);
        }
        row(y) = bits;
    }
}

bool PixelMask::takeSpans(Rect& bounds, Spans& spans) {
    while (top_ < bottom_ && !row(top_)) ++top_;
    while (top_ < bottom_ && !row(bottom_ - 1)) --bottom_;
    bounds = {INT32_MAX, top_, 0, bottom_};
    spans.top = top_;
    spans.bottom = bottom_;

    // Rows are mostly like the one above.
    int changes = 0;
    int32_t left = 0, right = 0;
    RowBits previous{}, rest{};
    for (int32_t y = top_; y < bottom_; ++y) {
        if (row(y) != previous) {
            rest = previous = row(y);
            left = right = 0;
            ++changes;
            if (rest) {
                rest.takeRun(left, right);
                bounds.left = std::min(bounds.left, tileLeft_ + left);
                bounds.right = std::max(bounds.right, tileLeft_ + right);
            }
        }
        row(y) = rest;
        spans.left[y - top_] = tileLeft_ + left;
        spans.right[y - top_] = tileLeft_ + right;
    }
    if (changes == 0) bounds = {};
    return changes > 1;
}

}  // namespace vitrine::raster
