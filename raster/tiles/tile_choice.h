// Which tiles a round must draw, and what their images hold afterwards.
#pragma once

#include "raster/tiles/tile_painter.h"

namespace vitrine::raster {

struct TileCounts {
    uint32_t drawn = 0, skipped = 0, covered = 0;
};

// Fills `runs` and brings the signatures of the attachments up to date. With `skips`, a tile whose images
// already hold its result is left out. False when memory runs out.
[[nodiscard]] bool chooseTiles(const TilePlan& plan, Bins& bins, bool skips, Vector<TileRun>& runs, TileCounts& counts);

}  // namespace vitrine::raster
