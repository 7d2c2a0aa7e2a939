#pragma once

#include <vulkan/vulkan_core.h>

#include <array>
#include <atomic>

#include "raster/image/contents.h"
#include "raster/image/pixmap.h"

namespace vitrine {

// Where a swapchain image's texels are. It has cached memory, whose pages cost nothing until they are touched, and
// usually a scanout buffer of its own layout. A pass or an upload that overwrites the image goes straight into that
// buffer, until the first time that any image of the swapchain has to be read. Each plane of a multi-planar image is in
// one place or the other.
class PresentableMemory {
public:
    // Those past the last have no data.
    using Planes = std::array<raster::Pixmap, 3>;

    // `readsSeen` is shared by the images of a swapchain.
    PresentableMemory(const Allocator& allocator, std::atomic<bool>& readsSeen)
        : contents_(allocator), readsSeen_(readsSeen) {}
    PresentableMemory(const PresentableMemory&) = delete;
    PresentableMemory& operator=(const PresentableMemory&) = delete;
    ~PresentableMemory();

    [[nodiscard]] bool allocate(size_t size, VkExtent2D extent);
    // The first layer of the cached memory, as the image lays it out.
    void describe(const Planes& cached) { cached_ = cached; }

    uint8_t* cachedPixels() const { return pixels_; }
    raster::ImageContents& contents() { return contents_; }

    // While recording a command that will read the image or write only a part of it. From any thread.
    void noteRead() { readsSeen_.store(true, std::memory_order_relaxed); }

    // The rest is for the queues. Both may use an image at once, to read it or to write disjoint parts.

    // For a command that overwrites a whole plane without reading it: where the result must go, or null for the cached
    // memory. The format is the swapchain's own.
    const raster::Pixmap* directTarget(uint32_t plane);
    // Before any other access. `keep` is false when that access overwrites a whole plane.
    void useCached(bool keep = true);

    const Planes& cached() const { return cached_; }
    // Whether the texels are in the scanout buffer alone.
    bool isDirect(uint32_t plane) const { return directPlanes_ >> plane & 1; }
    // Offers a buffer to later passes or, without data, takes it back.
    void setScanout(const Planes& scanout);

    // A shared image may be presented on one queue while the other draws. Its copy to the display then runs between
    // two writes, so that the texels it takes are those that the tile signatures describe.
    void beginWrite();
    void endWrite();
    template <class Copy>
    void betweenWrites(Copy copy) {
        beginCopy();
        copy();
        endCopy();
    }
    // Whether the latest write was this thread's, and it has not asked since.
    bool takeWriteByThisThread();

private:
    void beginCopy();
    void endCopy();

    uint8_t* pixels_ = nullptr;
    size_t mappedSize_ = 0;
    Planes cached_;
    Planes scanout_;
    raster::ImageContents contents_;
    std::atomic<bool>& readsSeen_;
    Mutex mutex_;
    Condition turnEnded_;
    uint32_t writers_ = 0;
    uint32_t copiers_ = 0;  // copying, or waiting for the writers to finish
    std::atomic<uintptr_t> lastWriter_ = 0;
    std::atomic<uint32_t> directPlanes_ = 0;  // a set of bits
};

// For VkBindImageMemorySwapchainInfoKHR.
PresentableMemory* presentableMemory(VkSwapchainKHR swapchain, uint32_t index);

}  // namespace vitrine
