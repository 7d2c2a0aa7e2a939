#include "raster/tiles/multisample_tile.h"

#include "raster/base/assert.h"
#include "raster/image/pixmap_ops.h"

namespace vitrine::raster {

void MultisampleTile::begin(const Rect& pixels, bool isLoaded) {
    pixels_ = pixels;
    mayHaveSplits_ = isLoaded || !compresses_;
    split_.reset(pixels, mayHaveSplits_);
}

bool MultisampleTile::hasSplitPixels(const Rect& area) const {
    if (!mayHaveSplits_) return false;
    RowBits any{};
    for (int32_t y = area.top; y < area.bottom; ++y) any = any | split_.row(y);
    return bool(any & split_.columnsOf(area));
}

void MultisampleTile::join(const Rect& area) {
    VITRINE_ASSERT(compresses_);
    if (!mayHaveSplits_) return;
    const RowBits kept = ~split_.columnsOf(area);
    for (int32_t y = area.top; y < area.bottom; ++y) split_.row(y) = split_.row(y) & kept;
    mayHaveSplits_ = area != pixels_;
}

void MultisampleTile::split(const Rect& area) {
    if (!compresses_) return;
    PixelMask added;
    added.reset(area, true);
    for (int32_t y = area.top; y < area.bottom; ++y) added.row(y) = added.row(y) & ~split_.row(y);
    copyToOtherPlanes(added);
}

void MultisampleTile::copyToOtherPlanes(PixelMask& pixels) {
    for (int32_t y = pixels.top(); y < pixels.bottom(); ++y) split_.row(y) = split_.row(y) | pixels.row(y);
    pixels.takeRects([&](const Rect& area) {
        mayHaveSplits_ = true;
        const Pixmap first = colour_.samplePlane(0);
        for (uint32_t sample = 1; sample < kMaxSamples; ++sample) copy(first, colour_.samplePlane(sample), area);
    });
}

void MultisampleTile::prepare(PixelMask (&coverage)[kMaxSamples], bool replaces) {
    if (!compresses_) return;
    PixelMask added = coverage[0];
    for (int32_t y = added.top(); y < added.bottom(); ++y) {
        RowBits all = coverage[0].row(y), any = all;
        for (uint32_t sample = 1; sample < kMaxSamples; ++sample) {
            all = all & coverage[sample].row(y);
            any = any | coverage[sample].row(y);
        }
        RowBits& split = split_.row(y);
        if (replaces) split = split & ~all;
        added.row(y) = any & ~all & ~split;
        for (uint32_t sample = 1; sample < kMaxSamples; ++sample)
            coverage[sample].row(y) = coverage[sample].row(y) & (split | added.row(y));
    }
    copyToOtherPlanes(added);
}

void MultisampleTile::resolveTo(Isa isa, const Pixmap& target) {
    // The target may be scanout memory, so it is written once, from the first plane.
    const Pixmap first = colour_.samplePlane(0);
    if (mayHaveSplits_)
        split_.takeRects([&](const Rect& area) { resolve(isa, colour_, first, area, VK_RESOLVE_MODE_AVERAGE_BIT); });
    copy(first, target, pixels_);
}

}  // namespace vitrine::raster
