#pragma once

#include <cstdint>

#include "raster/base/rect.h"

namespace vitrine::raster {

// The directions of the screen in which a value changes, as bits.
constexpr uint32_t kAlongX = 1, kAlongY = 2, kAlongBoth = kAlongX | kAlongY;

// A value that changes at a constant rate from pixel to pixel. Pixels are counted from one that the primitive fixes.
struct Affine {
    float at(int32_t x, int32_t y) const { return value + perX * float(x) + perY * float(y); }
    uint32_t axes() const { return (perX != 0 ? kAlongX : 0) | (perY != 0 ? kAlongY : 0); }
    float lowestIn(const Rect& pixels) const {
        return at(perX < 0 ? pixels.right - 1 : pixels.left, perY < 0 ? pixels.bottom - 1 : pixels.top);
    }
    float highestIn(const Rect& pixels) const { return -scaled(-1).lowestIn(pixels); }

    Affine scaled(float factor, float offset = 0) const {
        return {value * factor + offset, perX * factor, perY * factor};
    }
    Affine operator+(const Affine& other) const { return {value + other.value, perX + other.perX, perY + other.perY}; }

    float value, perX, perY;
};

}  // namespace vitrine::raster
