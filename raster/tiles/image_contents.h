#pragma once

#include <atomic>

#include "raster/base/rect.h"
#include "raster/base/signature.h"
#include "raster/base/thread.h"
#include "raster/base/vector.h"
#include "raster/image/surface.h"

namespace vitrine::raster {

// 16 KB of colour and 8 KB of depth fit a 32 KB L1 cache, and a row fills eight cache lines of scanout memory.
constexpr int32_t kTileWidth = 128, kTileHeight = 32;

// The columns and rows of the tiles that `pixels` touches.
inline Rect tilesOf(const Rect& pixels) {
    const auto column = [](int32_t x) { return int32_t(uint32_t(x) / kTileWidth); };
    const auto row = [](int32_t y) { return int32_t(uint32_t(y) / kTileHeight); };
    return {column(pixels.left), row(pixels.top), column(pixels.right + kTileWidth - 1),
            row(pixels.bottom + kTileHeight - 1)};
}

inline Rect pixelsOfTile(int32_t column, int32_t row) {
    return {column * kTileWidth, row * kTileHeight, (column + 1) * kTileWidth, (row + 1) * kTileHeight};
}

// What is known of an image's texels without looking at them. Its owner reports every write that is not a
// render pass's. Tiles and classes describe the first layer of the first level.
//
// Two queues may write and sample disjoint parts of one image at once, so every method but `tileSignatures` is
// thread-safe. A fact is withdrawn before it stops being true, or renewed once the texels are in place.
class ImageContents {
public:
    explicit ImageContents(const Allocator& allocator) : tiles_(allocator) {}

    // Keeps a signature for each tile. Worth it for single-sampled colour attachments and swapchain images.
    [[nodiscard]] bool keepTiles(uint32_t width, uint32_t height);

    // False while the texels can change without a command: in mapped or aliased memory, or by a shader's store.
    // Any thread may set it. Trust returns with the next reported write.
    void setTrusted(bool trusted);
    bool trusted() const { return trust_.load(std::memory_order_acquire) == Trust::Whole; }

    // Any texel may have changed.
    void changed();
    // Only `area` of `first`, the first layer of the first level, changed. It is read, to classify the texture.
    void uploaded(const Surface& first, const Rect& area);
    // Only other levels or layers changed.
    void changedElsewhere() { version_.store(uniqueSignature(), std::memory_order_relaxed); }

    // Differs whenever any texel may.
    uint64_t version() const { return version_.load(std::memory_order_relaxed); }

    // The bits that are set in every texel of `first`, when its texels have four bytes: the alpha byte of an
    // opaque picture, the colour bytes of a white-with-alpha atlas. Zero for any other surface.
    uint32_t bitsSetThroughout(const Surface& first) const;

    // Row by row. Equal signatures of one tile mean equal pixels, in this image or another of its size and format.
    // They hold only while `trusted`, and may be read only while nothing writes the image.
    const uint64_t* tileSignatures() const { return tiles_.data(); }
    uint32_t tileColumns() const { return columns_; }
    uint32_t tileRows() const { return rows_; }

    // Around a render pass. It keeps the signatures that it is given up to date for the tiles that it draws. It gets
    // none while another pass is under way, and then all are renewed when either ends.
    uint64_t* beginRendering();
    void endRendering();
    // The pass is about to change texels.
    void rendered();

private:
    enum class Trust : uint8_t { Whole, None, Returning };

    // These need the mutex.
    void renewAll();
    void renewTiles(const Rect& tiles);

    Mutex mutex_;
    Vector<uint64_t> tiles_;
    uint32_t columns_ = 0, rows_ = 0;
    uint32_t passes_ = 0;     // under way; the first of them has `tiles_` to itself
    bool contested_ = false;  // something else has written meanwhile
    bool drawn_ = false;
    std::atomic<uint64_t> version_ = uniqueSignature();
    std::atomic<const uint8_t*> classified_ = nullptr;
    std::atomic<uint32_t> bitsSet_ = 0;
    std::atomic<Trust> trust_{Trust::Whole};
};

}  // namespace vitrine::raster
