// The depth and stencil of one tile, for primitives that have one depth throughout.
//
// An interface clips and sorts with rectangles. So after a clear, the tile is kept as a few cells: rectangles with one
// depth and one stencil value for all their samples. A test then costs a comparison for each cell, and memory is not
// touched. An aspect moves into its pixmap when something writes it that is not a rectangle, or the cells run out.
#pragma once

#include "raster/draw/draw.h"
#include "raster/draw/pixel_mask.h"

namespace vitrine::raster {

// What one primitive's fragments meet. A test that is off is null.
struct FragmentTests {
    // Without `testsDepth`, the depth test is left to the caller.
    FragmentTests(const Primitive& primitive, bool testsDepth);

    VkImageAspectFlags aspects() const {
        return (depthTest ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) | (stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
    }

    const DepthComparison* depthTest = nullptr;
    // As it is stored.
    uint32_t depth = 0;
    const StencilRule* stencil = nullptr;
};

class DepthStencilTile {
public:
    static constexpr size_t kMaxCells = 24;

    struct Rects {
        const Rect* begin() const { return rects; }
        const Rect* end() const { return rects + count; }

        Rects() {}  // NOLINT(modernize-use-equals-default): only `count` of them are ever read

        size_t count = 0;
        union {
            Rect rects[kMaxCells];
        };
    };

    DepthStencilTile(const Pixmap& depth, const Pixmap& stencil, bool keepsCells)
        : depth_(depth), stencil_(stencil), keepsCells_(keepsCells) {}

    // Both aspects are in their pixmaps, until they are cleared.
    void begin(const Rect& pixels);
    void clear(VkImageAspectFlags aspects, const Rect& area, uint32_t depth, uint32_t stencil);

    bool hasCells(VkImageAspectFlags aspects) const { return (inCells_ & aspects) == aspects; }
    // Before anything reads or writes the pixmaps of these aspects.
    void moveToPixmaps(VkImageAspectFlags aspects) {
        if (inCells_ & aspects) writeCells(inCells_ & aspects);
    }

    // Tests and updates the cells, and lists the parts of `piece` that pass. `fills` says that the primitive covers
    // every sample of the piece. False, with nothing changed, when this takes pixels.
    [[nodiscard]] bool testCells(const FragmentTests& tests, const Rect& piece, bool fills, Rects& passed);
    // Tests and updates one sample of the pixels in `mask`, and removes those that fail.
    void testPixels(const FragmentTests& tests, uint32_t sample, PixelMask& mask);

private:
    struct Cell {
        Rect area;
        uint32_t depth;
        uint8_t stencil;
    };

    void writeCells(VkImageAspectFlags aspects);
    // Gives the part of a cell that lies in `changed.area` new values. The rest becomes up to four more cells.
    void split(size_t index, const Cell& changed);

    const Pixmap &depth_, &stencil_;
    bool keepsCells_;
    Rect pixels_;
    VkImageAspectFlags inCells_ = 0;
    size_t count_ = 0;
    Cell cells_[kMaxCells];
};

}  // namespace vitrine::raster
