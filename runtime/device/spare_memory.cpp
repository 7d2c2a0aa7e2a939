#include "runtime/device/spare_memory.h"

#include <utility>

namespace vitrine {

uint8_t* SpareMemory::allocate(size_t size) {
    if (size >= kSmallest) {
        const Lock lock(mutex_);
        for (Freed& freed : freed_) {
            if (freed.bytes && freed.size == size) return std::exchange(freed.bytes, nullptr);
        }
        dropAll();
    }
    // Device memory does not come through the host allocation callbacks.
    return static_cast<uint8_t*>(Allocator().allocate(size, kAlignment));
}

void SpareMemory::free(uint8_t* bytes, size_t size) {
    if (size >= kSmallest && size <= kLargest) {
        const Lock lock(mutex_);
        for (Freed& freed : freed_) {
            if (freed.bytes || freed.size != size) continue;
            freed.bytes = bytes;
            return;
        }
        Allocator().free(std::exchange(freed_[oldest_++ % kCount], {size, nullptr}).bytes);
    }
    Allocator().free(bytes);
}

size_t SpareMemory::keptBytes() const {
    const Lock lock(mutex_);
    size_t sum = 0;
    for (const Freed& freed : freed_) sum += freed.bytes ? freed.size : 0;
    return sum;
}

void SpareMemory::dropAll() {
    for (Freed& freed : freed_) Allocator().free(std::exchange(freed.bytes, nullptr));
}

}  // namespace vitrine
