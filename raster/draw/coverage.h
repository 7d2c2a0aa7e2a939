// Which pixels a primitive covers. Its integer edge functions are solved once a row, so that whole runs are
// accepted and no pixel is tested. An edge owns the samples on it when it is a top or a left edge.
#pragma once

#include "raster/base/tile_grid.h"
#include "raster/draw/primitive.h"

namespace vitrine::raster {

// In subpixels from a pixel's upper left corner.
struct SamplePosition {
    int32_t x = kPixelCentre, y = kPixelCentre;
};

// Vulkan, "Standard Sample Locations".
constexpr SamplePosition kFourSamples[4]{{96, 32}, {224, 96}, {32, 160}, {160, 224}};

// Row `top + n` is covered from left[n] up to right[n], and not at all unless right[n] is the larger.
struct Spans {
    int32_t top, bottom;
    int32_t left[kTileHeight], right[kTileHeight];
};

// `piece` lies within the primitive's bounds, and is no taller than a tile.
void findSpans(const Primitive& primitive, const Rect& piece, SamplePosition sample, Spans& spans);

enum class Overlap : uint8_t { None, Some, All };

// For whole blocks, by the edge functions at their corners. None and All hold for every sample.
Overlap overlapOf(const Primitive& primitive, const Rect& block);

}  // namespace vitrine::raster
