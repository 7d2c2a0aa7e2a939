// A set of pixels within one tile, a bit each. Tests and samples narrow a primitive's coverage in this form, and what
// is left goes back to the kernels as spans.
#pragma once

#include <bit>

#include "raster/draw/coverage.h"

namespace vitrine::raster {

// Bit n is column n of a tile.
struct RowBits {
    static_assert(kTileWidth == 128);

    static RowBits before(int32_t column) {
        const auto lowest = [](int32_t count) { return count >= 64 ? ~uint64_t(0) : (uint64_t(1) << count) - 1; };
        return {lowest(column), column > 64 ? lowest(column - 64) : 0};
    }
    static RowBits run(int32_t left, int32_t right) { return before(right) & ~before(left); }

    explicit operator bool() const { return (low | high) != 0; }
    bool operator==(const RowBits&) const = default;
    RowBits operator~() const { return {~low, ~high}; }
    RowBits operator&(RowBits other) const { return {low & other.low, high & other.high}; }
    RowBits operator|(RowBits other) const { return {low | other.low, high | other.high}; }

    // kTileWidth, and zero, when there is none.
    int32_t first() const { return low ? std::countr_zero(low) : 64 + std::countr_zero(high); }
    int32_t end() const { return high ? 128 - std::countl_zero(high) : 64 - std::countl_zero(low); }

    // Removes the leftmost run of columns, which must exist.
    void takeRun(int32_t& left, int32_t& right) {
        left = first();
        right = (~(*this | before(left))).first();
        *this = *this & ~before(right);
    }

    uint64_t low, high;
};

class PixelMask {
public:
    // Every pixel of `area`, or none. Only the rows of `area` may be used afterwards.
    void reset(const Rect& area, bool full);
    void assign(const Rect& area, const Spans& spans);

    int32_t top() const { return top_; }
    int32_t bottom() const { return bottom_; }
    // The framebuffer's column of bit 0.
    int32_t tileLeft() const { return tileLeft_; }
    RowBits& row(int32_t y) { return rows_[uint32_t(y) % kTileHeight]; }
    RowBits row(int32_t y) const { return rows_[uint32_t(y) % kTileHeight]; }
    RowBits columnsOf(const Rect& area) const { return RowBits::run(area.left - tileLeft_, area.right - tileLeft_); }

    // Removes the leftmost run of each row. `bounds` holds them tightly, and is empty when there were none. False
    // when they fill `bounds`, so that `spans` are not needed.
    bool takeSpans(Rect& bounds, Spans& spans);

    // Calls visit(rect) for rectangles that make up the mask, and leaves it empty.
    template <class Visit>
    void takeRects(Visit visit) {
        for (int32_t y = top_, end = y; y < bottom_; y = end) {
            RowBits bits = row(y);
            while (end < bottom_ && row(end) == bits) row(end++) = {};
            for (int32_t left, right; bits;) {
                bits.takeRun(left, right);
                visit(Rect{tileLeft_ + left, y, tileLeft_ + right, end});
            }
        }
    }

private:
    int32_t tileLeft_, top_, bottom_;
    RowBits rows_[kTileHeight];
};

}  // namespace vitrine::raster
