#pragma once

#include "kms/objects/framebuffer.h"
#include "raster/base/assert.h"
#include "raster/base/vector.h"
#include "raster/simd/isa.h"
#include "runtime/resources/presentable_memory.h"
#include "runtime/wsi/scanout_plan.h"

namespace vitrine {

// The tile signatures that an image had at some time.
class TileSnapshot {
public:
    explicit TileSnapshot(const Allocator& allocator) : signatures_(allocator) {}

    [[nodiscard]] bool allocate(const raster::ImageContents& contents) {
        return signatures_.resize(size_t(contents.tileColumns()) * contents.tileRows());
    }
    void forget() { valid_ = false; }

    // Calls `visit` with each run of tiles in a row that differs from the snapshot, and brings that up to date.
    template <class Visit>
    void update(const raster::ImageContents& contents, Visit visit) {
        VITRINE_ASSERT(signatures_.size() == size_t(contents.tileColumns()) * contents.tileRows());
        const bool comparable = valid_ && contents.trusted();
        const uint64_t* wanted = contents.tileSignatures();
        uint64_t* held = signatures_.data();
        const auto columns = int32_t(contents.tileColumns());
        for (int32_t row = 0; row < int32_t(contents.tileRows()); ++row, wanted += columns, held += columns) {
            for (int32_t column = 0; column < columns; ++column) {
                const int32_t first = column;
                for (; column < columns && (!comparable || held[column] != wanted[column]); ++column) {
                    held[column] = wanted[column];
                }
                if (column == first) continue;
                visit(raster::Rect{first * raster::kTileWidth, row * raster::kTileHeight, column * raster::kTileWidth,
                                   (row + 1) * raster::kTileHeight});
            }
        }
        valid_ = contents.trusted();
    }

    // Brings the snapshot up to date. False if it was.
    bool catchUp(const raster::ImageContents& contents) {
        bool differed = false;
        update(contents, [&](const raster::Rect&) { differed = true; });
        return differed;
    }

private:
    Vector<uint64_t> signatures_;
    bool valid_ = false;
};

// The scanout buffer that shows one image, and what it holds of it.
class ScanoutImage {
public:
    ScanoutImage(const Allocator& allocator, PresentableMemory& image) : image_(image), held_(allocator) {}
    ScanoutImage(const ScanoutImage&) = delete;
    ScanoutImage& operator=(const ScanoutImage&) = delete;
    ~ScanoutImage();

    [[nodiscard]] bool allocate() { return held_.allocate(image_.contents()); }

    // Changes to another buffer or another way of filling it. `exclusive` lets passes draw into the buffer.
    void adopt(kms::Framebuffer& buffer, const CopyPlan& copy, bool exclusive);
    // Copies the tiles that the buffer does not hold yet.
    void writeOut(raster::Isa isa);
    // The buffer's pixels that depend on this part of the image.
    raster::Rect affectedBy(const raster::Rect& area) const;

    kms::Framebuffer* buffer() const { return buffer_; }
    const raster::ImageContents& contents() const { return image_.contents(); }

private:
    void writeOutPlanes();

    PresentableMemory& image_;
    kms::Framebuffer* buffer_ = nullptr;
    CopyPlan copy_;
    TileSnapshot held_;
    bool blankPadding_ = false;
};

}  // namespace vitrine
