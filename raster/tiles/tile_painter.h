// Draws tiles, on one thread: loads or clears each, paints its bin, and stores or resolves it.
#pragma once

#include "raster/draw/work_counters.h"
#include "raster/tiles/bins.h"
#include "raster/tiles/primitive_painter.h"
#include "raster/tiles/tile_plan.h"

namespace vitrine::raster {

// Tiles side by side.
struct TileRun {
    int32_t row, firstColumn, endColumn;
};

class TilePainter {
public:
    // Its buffers go into `arena` too. Null when memory runs out.
    static TilePainter* create(Arena& arena, const PainterOptions& options, const TilePlan& plan, Bins& bins);

    void paint(const TileRun& run);

    PrimitivePainter& primitives() { return primitives_; }
    // Of pixels and bytes, if the options ask for it.
    const WorkCounters& work() const { return work_; }

private:
    TilePainter(const PainterOptions& options, const TilePlan& plan, Bins& bins);

    int32_t paintPlainTiles(const TileRun& run);
    void paintTile(const Bin& bin, const Rect& pixels);
    void paintAndCount(const Primitive& primitive, const Rect& piece);
    void countScanoutBytes(const TileRun& run);
    void load(const PlannedAttachment& planned, const Rect& pixels, const Rect& hidden);
    void store(const PlannedAttachment& planned, const Rect& pixels);

    Isa isa_;
    bool countsWork_;
    WorkCounters work_;
    const TilePlan& plan_;
    Bins& bins_;
    uint8_t* buffers_[kSlotCount]{};
    TileTargets targets_;
    PrimitivePainter primitives_;
};

}  // namespace vitrine::raster
