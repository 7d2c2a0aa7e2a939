// Draws tiles, on one thread.
#pragma once

#include "raster/fixed/span_kernels.h"
#include "raster/fragment/batch.h"
#include "raster/fragment/row_shader.h"
#include "raster/tiles/bins.h"
#include "raster/tiles/tile_plan.h"

namespace vitrine::raster {

// Tiles side by side.
struct TileRun {
    int32_t row, firstColumn, endColumn;
};

class TilePainter {
public:
    // Its buffers go into `arena` too. Null when memory runs out.
    static TilePainter* create(Arena& arena, Isa isa, uint64_t timeLimit, const TilePlan& plan, Bins& bins,
                               size_t workspaceSize);

    // For a pass with draws that shade rows. False when memory runs out.
    [[nodiscard]] bool allowRowShading(Arena& arena, RowShaderOptions options);

    void paint(const TileRun& run);

    bool timedOut() const { return batch_.timedOut; }
    uint64_t fixedPrimitives() const { return fixedPrimitives_; }
    uint64_t stagedPrimitives() const { return stagedPrimitives_; }
    uint64_t rowPrimitives() const { return rowPrimitives_; }
    uint64_t rowLanes() const { return rowShader_ ? rowShader_->shadedLanes() : 0; }

private:
    TilePainter(Isa isa, const TilePlan& plan, Bins& bins) : isa_(isa), plan_(plan), bins_(bins) {}

    int32_t paintPlainTiles(const TileRun& run);
    void paintTile(const Bin& bin);
    void load(const PlannedAttachment& planned, const Rect& hidden);
    void store(const PlannedAttachment& planned);
    void paintPrimitive(const Primitive& primitive, const Rect& piece);
    void paintFixed(const Primitive& primitive, const Paint& paint, const Rect& piece);
    bool paintShadedRows(const Primitive& primitive, const Rect& piece);
    void clear(const ClearTarget& clear, const Rect& piece);
    void finishBatch();
    void expand();
    void pack();
    Pixmap& target(uint32_t slot);

    Isa isa_;
    const TilePlan& plan_;
    Bins& bins_;
    uint8_t* buffers_[kSlotCount]{};
    // For RGB565: the tile in BGRA, and whether that or the target holds its latest pixels.
    uint8_t* expansion_ = nullptr;
    bool expanded_ = false;
    uint64_t fixedPrimitives_ = 0, stagedPrimitives_ = 0, rowPrimitives_ = 0;
    // It is made on first use, so that a pass which needs none touches none of its memory.
    void* rowShaderMemory_ = nullptr;
    RowShaderOptions rowOptions_;
    RowShader* rowShader_ = nullptr;

    // Of the tile under way.
    Rect pixels_;
    ColourRows rows_{};
    TileTargets targets_;
    FragmentBatch batch_;
};

}  // namespace vitrine::raster
