#pragma once

#include <atomic>

#include "raster/base/signature.h"
#include "raster/base/thread.h"
#include "raster/base/tile_grid.h"
#include "raster/base/vector.h"
#include "raster/image/pixmap.h"

namespace vitrine::raster {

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
    void uploaded(const Pixmap& first, const Rect& area);
    // Only other levels or layers changed.
    void changedElsewhere() { version_.store(uniqueSignature(), std::memory_order_relaxed); }

    // Differs whenever any texel may.
    uint64_t version() const { return version_.load(std::memory_order_relaxed); }

    // The bits that are set in every texel of `first`, when its texels have four bytes: the alpha byte of an
    // opaque picture, the colour bytes of a white-with-alpha atlas. Zero for any other pixmap.
    uint32_t bitsSetThroughout(const Pixmap& first) const;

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
