// For each tile, the primitives that touch it, in order, and their signature.
#pragma once

#include "raster/base/arena.h"
#include "raster/base/assert.h"
#include "raster/draw/draw.h"
#include "raster/draw/primitive.h"

namespace vitrine::raster {

struct Bin {
    struct Entry {
        const Primitive* primitive;
        Entry* next;
    };

    Entry *first, *last;
    uint64_t signature;
    // The opaque rectangle that takes most of the tile without covering it. What comes before is not drawn under it.
    const Primitive* occluder;
    // The first primitive replaces the colour of every pixel, so what was there before does not matter.
    bool covered;
    // Some primitive's effect is not undone by drawing over it.
    bool writesBeyondColour;
};

class Bins {
public:
    explicit Bins(const Allocator& allocator) : arena_(allocator, kBlockSize), bins_(allocator) {}

    // Empties the bins, for a pass over `area`. With `findsCovers`, an opaque primitive drops what it hides.
    [[nodiscard]] bool begin(const Rect& area, bool findsCovers);

    // Vertices and primitives live here until the next `begin`.
    Arena& arena() { return arena_; }
    Primitive* newPrimitive() { return allocate<Primitive>(); }
    // `digest` is of the primitive's corners.
    [[gnu::always_inline]] void add(const Primitive& primitive, uint64_t digest) {
        const Rect& bounds = primitive.bounds;
        digest += primitive.draw->signature;
        // A smaller one could cover or miss only a sliver of a tile, which is not worth the tests.
        if (bounds.width() >= kTileWidth / 2 || bounds.height() > kTileHeight || primitive.draw->textureChanges)
            return addLarge(primitive, digest);
        const Rect tiles = tilesOf(bounds);
        Bin* bin = &at(tiles.left, tiles.top);
        append(*bin, primitive, digest);
        if (tiles.height() > 1) append(bin[tiles_.width()], primitive, digest);
        if (tiles.width() > 1) [[unlikely]]
            appendToNextColumn(bin + 1, tiles.height(), primitive, digest);
    }
    bool outOfMemory() const { return outOfMemory_; }
    const Rect& area() const { return area_; }
    // The columns and rows that have bins.
    const Rect& tiles() const { return tiles_; }
    Bin& at(int32_t column, int32_t row) {
        VITRINE_ASSERT(tiles_.contains({column, row, column + 1, row + 1}));
        return bins_[(row - tiles_.top) * tiles_.width() + column - tiles_.left];
    }
    // A tile's part of the render area.
    Rect pixelsOf(int32_t column, int32_t row) const { return pixelsOfTile(column, row).clippedTo(area_); }

private:
    static constexpr size_t kBlockSize = size_t(256) * 1024;

    template <class T>
    [[gnu::always_inline]] T* allocate() {
        T* memory = arena_.array<T>(1);
        if (!memory) outOfMemory_ = true;
        return memory;
    }

    [[gnu::always_inline]] void append(Bin& bin, const Primitive& primitive, uint64_t digest) {
        auto* entry = allocate<Bin::Entry>();
        if (!entry) return;
        *entry = {&primitive, nullptr};
        (bin.first ? bin.last->next : bin.first) = entry;
        bin.last = entry;
        // The digest is well mixed already, so half of a Signature's step is enough to record the order.
        const uint64_t product = (bin.signature + digest) * Signature::kOddConstant;
        bin.signature = product ^ product >> 32;
        bin.writesBeyondColour |= primitive.draw->writesBeyondColour;
    }

    void appendToNextColumn(Bin* first, int32_t rows, const Primitive& primitive, uint64_t digest);
    void addLarge(const Primitive& primitive, uint64_t digest);

    Arena arena_;
    Vector<Bin> bins_;
    Rect area_, tiles_;
    bool findsCovers_ = false;
    bool outOfMemory_ = false;
};

}  // namespace vitrine::raster
