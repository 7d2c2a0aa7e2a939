#include "runtime/resources/presentable_memory.h"

#include <pthread.h>
#include <sys/mman.h>

#include "raster/base/limits.h"
#include "raster/image/pixmap_ops.h"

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

const raster::Pixmap* PresentableMemory::directTarget(uint32_t plane) {
    if (!scanout_[plane].data || readsSeen_.load(std::memory_order_relaxed)) {
        useCached(false);
        return nullptr;
    }
    if (!directPlanes_.fetch_or(1U << plane)) contents_.changed();
    return &scanout_[plane];
}

void PresentableMemory::useCached(bool keep) {
    const Lock lock(mutex_);
    const uint32_t direct = directPlanes_.exchange(0);
    if (!direct) return;
    noteRead();
    if (!keep && !cached_[1].data) return contents_.changed();
    // The one read of scanout memory: contents must survive a present, and nothing foretold that they were wanted.
    // From here on the swapchain's images stay cached.
    for (uint32_t plane = 0; plane < cached_.size(); ++plane) {
        if (direct >> plane & 1) raster::copy(scanout_[plane], cached_[plane], raster::blocksOf(cached_[plane]));
    }
}

void PresentableMemory::setScanout(const Planes& scanout) {
    if (directPlanes_ && scanout[0].data != scanout_[0].data) useCached();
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
