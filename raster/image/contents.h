#pragma once

#include <atomic>

#include "raster/base/signature.h"
#include "raster/base/thread.h"
#include "raster/base/tile_grid.h"
#include "raster/base/vector.h"
#include "raster/image/changed_areas.h"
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

    // Keeps a signature for each tile of each aspect. Worth it for attachments and swapchain images.
    [[nodiscard]] bool keepTiles(uint32_t width, uint32_t height, uint32_t aspects = 1);
    // Notes which areas of `first`, the first layer of the first level, change. Worth it for textures.
    void keepAreas(const Pixmap& first);

    // False while the texels can change without a command: through a mapping or an alias, or by a shader's store.
    // Any thread may set it. Trust returns with the next reported write.
    void setTrusted(bool trusted);
    // For an image that only commands should write: until one has, the host may be doing so all the same.
    void distrustUntilWritten();
    bool trusted() const { return trust_.load(std::memory_order_acquire) == Trust::Whole; }

    // Any texel may have changed.
    void changed();
    // Only `area` of `first`, the first layer of the first level, changed. It is read, to classify the texture.
    void uploaded(const Pixmap& first, const Rect& area);
    // Only other levels or layers changed.
    void changedElsewhere();

    // Differs whenever any texel may.
    uint64_t version() const { return version_.load(std::memory_order_relaxed); }

    // Whether `areas` is worth asking. Otherwise `version` is all that there is to know.
    bool hasAreasOf(const Pixmap& first) const {
        return hasAreas_.load(std::memory_order_relaxed) && first.data == areasOf_;
    }
    ChangedAreas areas() const;

    // The bits that are set in every texel of `first`, when its texels have four bytes: the alpha byte of an
    // opaque picture, the colour bytes of a white-with-alpha atlas. Zero for any other pixmap.
    uint32_t bitsSetThroughout(const Pixmap& first) const;

    // Row by row, and the stencil's after the depth's. Equal signatures of one tile mean equal pixels, in this image or
    // another of its size and format. They hold only while `trusted`, and may be read only while nothing writes the
    // image.
    const uint64_t* tileSignatures() const { return tiles_.data(); }
    uint32_t tileColumns() const { return columns_; }
    uint32_t tileRows() const { return rows_; }

    // Around a render pass. It keeps the signatures that it is given up to date for the tiles that it draws. It gets
    // none while another pass is under way, and then all are renewed when either ends.
    uint64_t* beginRendering();
    void endRendering();
    uint64_t* signaturesOfAspect(uint64_t* lent, bool isStencil) const {
        return lent && isStencil ? lent + (tiles_.size() - size_t(columns_) * rows_) : lent;
    }
    // The pass is about to change the texels of this area.
    void rendered(const Rect& area);
    bool keepsAreas() const { return areasOf_ != nullptr; }

private:
    enum class Trust : uint8_t { Whole, None, Returning };

    // These need the mutex.
    void renewAll();
    void renewTiles(const Rect& tiles);
    void renewVersion(const Rect* area, uint64_t version);

    mutable Mutex mutex_;
    Vector<uint64_t> tiles_;
    uint32_t columns_ = 0, rows_ = 0;
    uint32_t passes_ = 0;  // under way; the first of them has `tiles_` to itself
    bool isWritten_ = false;
    bool contested_ = false;     // something else has written meanwhile
    uint64_t drawnVersion_ = 0;  // of what the pass under way has changed, if anything
    const uint8_t* areasOf_ = nullptr;
    Rect bounds_;
    ChangedAreas areas_;
    std::atomic<bool> hasAreas_ = false;
    std::atomic<uint64_t> version_ = uniqueSignature();
    std::atomic<const uint8_t*> classified_ = nullptr;
    std::atomic<uint32_t> bitsSet_ = 0;
    std::atomic<Trust> trust_{Trust::Whole};
};

}  // namespace vitrine::raster
