#include "raster/tiles/bins.h"

#include "raster/draw/coverage.h"
#include "raster/fixed/texel_mapping.h"

namespace vitrine::raster {
namespace {

bool replacesColour(const Primitive& primitive) {
    const Draw& draw = *primitive.draw;
    if (draw.clear) return draw.clear->aspects & VK_IMAGE_ASPECT_COLOR_BIT;
    if (draw.hasTests) return false;
    if (draw.replacesColour) return true;
    Paint paint;
    choosePaint(primitive, paint);
    return paint.replaces();
}

}  // namespace

bool Bins::begin(const Rect& area, bool findsCovers) {
    area_ = area;
    tiles_ = area.empty() ? Rect{} : tilesOf(area);
    findsCovers_ = findsCovers;
    arena_.reset();
    bins_.clear();
    outOfMemory_ = !bins_.resize(size_t(tiles_.width()) * tiles_.height());
    return !outOfMemory_;
}

void Bins::appendToNextColumn(Bin* first, int32_t rows, const Primitive& primitive, uint64_t digest) {
    for (ptrdiff_t row = 0; row < rows; ++row) append(first[row * tiles_.width()], primitive, digest);
}

void Bins::addLarge(const Primitive& primitive, uint64_t digest) {
    const Rect tiles = tilesOf(primitive.bounds);
    const bool fillsBounds = primitive.shape == Shape::Rectangle || primitive.shape == Shape::Clear;
    const bool opaque = findsCovers_ && primitive.bounds.width() >= kTileWidth / 2 &&
                        primitive.bounds.height() >= kTileHeight / 2 && replacesColour(primitive);
    const bool needsPixels = opaque || !fillsBounds || primitive.draw->textureChanges;
    for (int32_t row = tiles.top; row < tiles.bottom; ++row) {
        Bin* next = &at(tiles.left, row);
        for (int32_t column = tiles.left; column < tiles.right; ++column) {
            Bin& bin = *next++;
            if (!needsPixels) {
                append(bin, primitive, digest);
                continue;
            }
            const Rect pixels = pixelsOf(column, row);
            const Overlap overlap = fillsBounds ? Overlap::All : overlapOf(primitive, pixels);
            if (overlap == Overlap::None) continue;
            const bool hides = opaque && overlap == Overlap::All && !bin.writesBeyondColour;
            const auto shareOf = [&](const Primitive* other) {
                return other ? other->bounds.clippedTo(pixels).area() : 0;
            };
            if (hides && primitive.bounds.contains(pixels)) {
                bin = {.covered = true};
            } else if (hides && fillsBounds && shareOf(&primitive) > shareOf(bin.occluder)) {
                bin.occluder = &primitive;
            }
            const ChangedAreas* changes = primitive.draw->textureChanges;
            append(bin, primitive,
                   changes ? digest + changes->versionOf(texelsUnder(primitive, primitive.bounds.clippedTo(pixels)))
                           : digest);
        }
    }
}

}  // namespace vitrine::raster
