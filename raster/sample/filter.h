// Nearest and linear filtering within one mip level.
#pragma once

#include <span>

#include "raster/image/codec.h"
#include "raster/image/texture.h"
#include "raster/sample/bilinear.h"

namespace vitrine::raster::VITRINE_ISA {

// What all the lanes of a lookup share.
struct Lookup {
    const Sampler& sampler;
    const Format& format;
    // 1, 2 or 3; a cube has 2.
    int dimensions = 2;
    bool cube = false, compare = false;
    int32_t offset[3]{};
};

struct Location {
    // Of a cube: within its face.
    F32 coordinates[3];
    // Both inside. A cube's layer is that of its first face.
    I32 layer, face;
    F32 reference;
};

// Neither result is swizzled.
void filterLevel(const Lookup& lookup, const Pixmap& level, std::span<const Location> locations, bool linear,
                 Colour* colours);
// What a linear filter of two dimensions would weigh: upper left, upper right, lower left, lower right.
void gatherLevel(const Lookup& lookup, const Pixmap& level, const Location& at, Colour (&texels)[4]);

// Whether `filterPacked` can do this lookup: 8888, 565 or R8 in two dimensions, with no layers.
bool isPacked2D(const Lookup& lookup, const Pixmap& level);

// Vectors that lie a number of floats apart, so that they may be in registers or in arrays of structures.
struct PackedSpan {
    const float *u, *v;
    // A null channel is not wanted; those that the format lacks are left alone.
    float* channels[4];
    size_t count, coordinateStride, channelStride;
};

void filterPacked(const Lookup& lookup, const Pixmap& level, bool linear, PackedSpan span);

}  // namespace vitrine::raster::VITRINE_ISA
