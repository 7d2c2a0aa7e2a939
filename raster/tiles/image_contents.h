#pragma once

#include <atomic>

#include "raster/base/rect.h"
#include "raster/base/vector.h"
#include "raster/image/surface.h"

namespace vitrine::raster {

constexpr int32_t kTileWidth = 128, kTileHeight = 32;

// What is known of an image's texels without looking at them. Its owner reports every write that is not a
// render pass's. Tiles and classes describe the first layer of the first level.
class ImageContents {
public:
    explicit ImageContents(const Allocator& allocator) : tiles_(allocator) {}

    // Keeps a signature for each tile. Worth it for single-sampled colour attachments and swapchain images.
    [[nodiscard]] bool keepTiles(uint32_t width, uint32_t height);

    // False while the texels can change without a command: in mapped or aliased memory, or by a shader's store.
    // Any thread may set it.
    void setTrusted(bool trusted);
    bool trusted() const { return trusted_.load(std::memory_order_relaxed); }

    // Any texel may have changed.
    void changed();
    // Only `area` of `first`, the first layer of the first level, changed. It is read, to classify the texture.
    void uploaded(const Surface& first, const Rect& area);
    // Only other levels or layers changed.
    void changedElsewhere();

    // Differs whenever any texel may.
    uint64_t version() const { return version_; }

    // The bits that are set in every texel of `first`, when its texels have four bytes: the alpha byte of an
    // opaque picture, the colour bytes of a white-with-alpha atlas. Zero for any other surface.
    uint32_t bitsSetThroughout(const Surface& first) const;

    // Row by row. Equal signatures of one tile mean equal pixels, in this image or another of its size and format.
    // They hold only while `trusted`.
    const uint64_t* tileSignatures() const { return tiles_.data(); }
    uint32_t tileColumns() const { return columns_; }
    uint32_t tileRows() const { return rows_; }

    // For a render pass, which keeps the signatures of the tiles that it draws.
    uint64_t* beginRendering();

private:
    Vector<uint64_t> tiles_;
    uint32_t columns_ = 0, rows_ = 0;
    uint64_t version_ = 0;
    const uint8_t* classified_ = nullptr;
    uint32_t bitsSet_ = 0;
    std::atomic<bool> trusted_{true};
};

}  // namespace vitrine::raster
