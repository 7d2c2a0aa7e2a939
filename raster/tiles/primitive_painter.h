// Draws one primitive after another into a tile. A primitive pays only for what it uses:
//
//     coverage  ->  depth and stencil  ->  sample planes  ->  shading and blending
//
// The first three narrow a rectangle to smaller ones, or to spans, and are passed over where they have nothing to
// do. The last is a fixed-function paint or a shader along rows, on one plane. What fits none of this goes to the
// quads of fragment/batch.h, which do everything for each sample.
#pragma once

#include "raster/fixed/span_kernels.h"
#include "raster/fixed/srgb_maps.h"
#include "raster/fragment/batch.h"
#include "raster/fragment/row_shader.h"
#include "raster/tiles/depth_stencil_tile.h"
#include "raster/tiles/multisample_tile.h"

namespace vitrine::raster {

struct PainterOptions {
    Isa isa;
    uint64_t timeLimit;
    // The most that a draw's shader needs.
    size_t workspaceSize;
    // Whether any draw shades rows.
    bool shadesRows;
    RowShaderOptions rowShader;
    bool testsRuns, keepsCells, compressesSamples;
    bool countsWork;
};

struct PaintCounts {
    uint64_t fixedPrimitives = 0, stagedPrimitives = 0, rowPrimitives = 0;
    uint32_t slowPaths = 0;
};

// One buffer for a tile. Null when memory runs out.
uint8_t* allocateTileBuffer(Arena& arena, size_t bytesPerPixel);
// For a buffer that holds the tile of `pixels`.
uint8_t* tileOrigin(uint8_t* buffer, const Rect& pixels, size_t bytesPerPixel);

class PrimitivePainter {
public:
    // The targets' addresses may change from tile to tile, but not their formats.
    PrimitivePainter(const PainterOptions& options, const TileTargets& targets, bool hasSoleColour);
    [[nodiscard]] bool allocate(Arena& arena);

    // With `colourIsLoaded`, the first colour attachment holds pixels that matter.
    void beginTile(const Rect& pixels, bool colourIsLoaded);
    // What comes first replaces every pixel's colour.
    void expectCover();
    void clear(const ClearTarget& clear, const Rect& piece);
    void paint(const Primitive& primitive, const Rect& piece);
    void endTile();

    // After `endTile`, before an attachment's pixmap is read.
    void complete(uint32_t slot);
    // In the place of `complete`, for an attachment that is not stored. False when it does not apply.
    bool resolveDirectly(uint32_t slot, const Pixmap& target);

    bool expandsRgb565() const { return expansion_ != nullptr; }
    bool timedOut() const { return batch_.timedOut; }
    PaintCounts& counts() { return counts_; }
    uint64_t rowLanes() const { return rowShader_ ? rowShader_->shadedLanes() : 0; }

private:
    enum class Shading : uint8_t { Rows, Strips, RowShader, None };

    void beginFixedFunction();
    void paintInSteps(const Primitive& primitive, const Rect& piece);
    bool testsByRuns(const Primitive& primitive, bool stripsMayTestDepth) const;
    void paintWithoutFixedFunction(const Primitive& primitive, const Rect& piece);
    bool prepareRowShader(const Primitive& primitive);
    void paintQuads(const Primitive& primitive, const Rect& piece, SlowPath reason);
    void testAndShade(const Primitive& primitive, const Rect& piece);
    void shadeCovered(const Primitive& primitive, const Rect& area);
    void shadeMasks(const Primitive& primitive, const Rect& area, const FragmentTests* tests);
    void shade(const Primitive& primitive, uint32_t sample, const Rect& area, const Spans* spans);
    bool replaces(const Primitive& primitive) const;
    void finishBatch();
    void expand();
    void pack();

    PainterOptions options_;
    const TileTargets& targets_;
    bool isMultisampled_;
    PaintCounts counts_;
    // For RGB565: the tile in BGRA, and whether that or the target holds its latest pixels.
    uint8_t* expansion_ = nullptr;
    bool expanded_ = false;
    // It is made on first use, so that a pass which needs none touches none of its memory.
    void* rowShaderMemory_ = nullptr;
    RowShader* rowShader_ = nullptr;

    // Of the tile under way.
    Rect pixels_;
    ColourRows rows_{};
    DepthStencilTile depthStencil_;
    MultisampleTile samples_;

    // Of the primitive under way.
    Shading shading_ = Shading::None;
    bool stripsTestDepth_ = false;
    Paint paint_;

    FragmentBatch batch_;
    SrgbMaps srgbMaps_;
};

}  // namespace vitrine::raster
