// Chooses the kernel for one primitive of a fixed-function draw. The choice and its numbers depend on the
// primitive alone, never on the tile, so that pixels do not depend on how the work is divided.
#pragma once

#include "raster/draw/primitive.h"
#include "raster/fixed/fixed_state.h"
#include "raster/sample/filter_weight.h"

namespace vitrine::raster {

enum class PaintKind : uint8_t {
    // Only the shader's stages can draw it.
    Stages,
    // One colour.
    Solid,
    // Texels map to pixels one to one, under one tint.
    Copy,
    // The texture lies square to the target, under one tint.
    Scaled,
    // Anything may vary, with perspective.
    Interpolated,
};

// Texels for each pixel, up to which Scaled reads whole rows.
constexpr int kMaxRowScale = 4;

struct Paint {
    bool isRowByRow() const { return kind != PaintKind::Stages && kind != PaintKind::Interpolated; }

    PaintKind kind;
    // The draw's, or Replace where an opaque source makes that the same.
    BlendMode blend;
    // For Solid, the colour.
    uint32_t tint;
    // For an sRGB target: the same in 12 linear bits, by byte.
    uint16_t linearTint[4];
    bool tintVaries;
    bool textured, filtered;
    // Whether texels come from beyond the texture's edges by repeating it.
    bool repeats;

    // For Copy and Scaled: pixel n of an axis reads from texel start + n * step, with the next one if filtered.
    // Transposed, x runs down the texture and y across it.
    bool transposed;
    int64_t start[2], step[2];
};

void choosePaint(const Primitive& primitive, Paint& paint);

}  // namespace vitrine::raster
