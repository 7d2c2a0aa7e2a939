#include "runtime/resources/presentable_memory.h"

#include <pthread.h>
#include <sys/mman.h>

#include <cstring>

#include "raster/base/limits.h"

namespace vitrine {

PresentableMemory::~PresentableMemory() {
    if (pixels_) munmap(pixels_, mappedSize_);
}

bool PresentableMemory::allocate(size_t size, VkExtent2D extent) {
    mappedSize_ = size + raster::kReadSlack;
    void* mapping = mmap(nullptr, mappedSize_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) return false;
    pixels_ = static_cast<uint8_t*>(mapping);
    return contents_.keepTiles(extent.width, extent.height);
}

const raster::Pixmap* PresentableMemory::directTarget() {
    if (!scanout_.data || readsSeen_.load(std::memory_order_relaxed)) {
        useCached(false);
        return nullptr;
    }
    if (!isDirect_) contents_.changed();
    isDirect_ = true;
    return &scanout_;
}

void PresentableMemory::useCached(bool keep) {
    const Lock lock(mutex_);
    if (!isDirect_) return;
    isDirect_ = false;
    noteRead();
    if (!keep) return contents_.changed();
    // The one read of scanout memory: contents must survive a present, and nothing foretold that they were wanted.
    // From here on the swapchain's images stay cached.
    for (uint32_t y = 0; y < cached_.height; ++y) {
        std::memcpy(cached_.texel(0, y), scanout_.texel(0, y), size_t(cached_.width) * cached_.texelBytes);
    }
}

void PresentableMemory::setScanout(const raster::Pixmap& scanout) {
    if (isDirect_ && scanout.data != scanout_.data) useCached();
    scanout_ = scanout;
}

// A writer never waits while another writes: a pass may hold several images, and two passes must not wait for each
// other.
void PresentableMemory::beginWrite() {
    const Lock lock(mutex_);
    while (copiers_ && !writers_) turnEnded_.wait(mutex_);
    ++writers_;
}

void PresentableMemory::endWrite() {
    const Lock lock(mutex_);
    lastWriter_ = uintptr_t(pthread_self());
    if (--writers_ == 0 && copiers_) turnEnded_.notifyAll();
}

void PresentableMemory::beginCopy() {
    const Lock lock(mutex_);
    ++copiers_;
    while (writers_) turnEnded_.wait(mutex_);
}

void PresentableMemory::endCopy() {
    const Lock lock(mutex_);
    if (--copiers_ == 0) turnEnded_.notifyAll();
}

bool PresentableMemory::takeWriteByThisThread() {
    auto self = uintptr_t(pthread_self());
    return lastWriter_.compare_exchange_strong(self, 0);
}

}  // namespace vitrine
