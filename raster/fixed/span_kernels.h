// The kernels of fixed-function draws.
#pragma once

#include "raster/draw/coverage.h"
#include "raster/fixed/paint.h"

namespace vitrine::raster {

// Where pixel (0, 0) would lie, if `buffer` were the part of an image from (left, top) on.
inline uint8_t* originFor(uint8_t* buffer, int32_t left, int32_t top, size_t pitch, size_t bytesPerPixel) {
    return reinterpret_cast<uint8_t*>(reinterpret_cast<uintptr_t>(buffer) - top * pitch - left * bytesPerPixel);
}

// Four-byte pixels at their framebuffer coordinates.
struct ColourRows {
    uint8_t* pixel(int32_t x, int32_t y) const { return origin + ptrdiff_t(y) * pitch + ptrdiff_t(x) * 4; }

    uint8_t* origin;
    ptrdiff_t pitch;
    // A multiple of eight. Up to here, from the tile's left edge, no other thread is drawing, so kernels may load
    // and store back pixels that they do not cover.
    int32_t limit;
    // Otherwise they may be scanout memory, which is to be written in ascending order.
    bool isCached = true;
};

// A paint that is row by row: all of `piece`, or with `spans` the part of it that they cover. One that replaces never
// reads `rows` and writes only what it covers, so that may be scanout memory.
using RowKernel = void(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Rect& piece,
                       const Spans* spans);

// An Interpolated paint: what `spans` cover, or without them what the primitive covers of `piece` at pixel centres.
// With `depth`, it also tests that.
using StripKernel = void(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Pixmap* depth,
                         const Rect& piece, const Spans* spans);

// Between RGB565 and rows of BGRA. They take whole vectors, so `area` spans multiples of eight columns.
using Rgb565Kernel = void(const Pixmap& pixmap, const ColourRows& rows, const Rect& area);

VITRINE_DECLARE_FOR_EACH_ISA(RowKernel paintRows; StripKernel paintStrips; Rgb565Kernel expandRgb565, packRgb565)

}  // namespace vitrine::raster
