// Fills, copies and resolves of one pixmap. Nothing here allocates, or reads its destination.
#pragma once

#include "raster/image/pixmap.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

// One texel as it lies in memory.
struct PackedTexel {
    uint32_t words[4]{};
};

// `format` is that of a Pixmap, which says whether the colour, the depth or the stencil is meant.
PackedTexel packClearValue(VkFormat format, const VkClearValue& value);

// All of the pixmap, measured in the blocks of its format.
Rect blocksOf(const Pixmap& pixmap);

// These three work on the first slice, in ascending runs, and touch nothing outside `area`, which has the same
// coordinates in both pixmaps. `fill` and `copy` cover every sample. Both pixmaps have one format.
void fill(const Pixmap& to, const Rect& area, const PackedTexel& texel);
void copy(const Pixmap& from, const Pixmap& to, const Rect& area);
void resolve(Isa isa, const Pixmap& from, const Pixmap& to, const Rect& area, VkResolveModeFlagBits mode);

}  // namespace vitrine::raster
