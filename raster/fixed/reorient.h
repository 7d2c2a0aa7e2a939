// Copies texels that lie mirrored or turned by quarters.
#pragma once

#include "raster/fixed/span_kernels.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// Where the first pixel's texel is, and the bytes from one pixel's to the next's.
struct TexelGrid {
    const uint8_t* first;
    ptrdiff_t alongX, alongY;
};

// Writes exactly the pixels of the piece, in no particular order. `order` is a Shuffle's pattern.
void reorient(TexelGrid grid, uint32_t texelBytes, uint32_t order, const Rect& piece, const ColourRows& to);

}  // namespace vitrine::raster::VITRINE_ISA
