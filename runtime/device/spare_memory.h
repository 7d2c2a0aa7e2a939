// The blocks behind device memory. Some programs free a large block in each frame and allocate it again in the next,
// and touching fresh pages then costs more than drawing on them. So a block is kept when one of its size was freed
// lately. All are dropped when a large request fits none, so keeping them never raises the peak.
#pragma once

#include "raster/base/allocator.h"
#include "raster/base/thread.h"

namespace vitrine {

class SpareMemory {
public:
    static constexpr size_t kAlignment = 64;

    SpareMemory() = default;
    SpareMemory(const SpareMemory&) = delete;
    SpareMemory& operator=(const SpareMemory&) = delete;
    ~SpareMemory() { dropAll(); }

    // Null when memory runs out.
    uint8_t* allocate(size_t size);
    void free(uint8_t* bytes, size_t size);
    size_t keptBytes() const;

private:
    static constexpr size_t kSmallest = 128 << 10, kLargest = 16 << 20;
    static constexpr size_t kCount = 4;

    // The size of a recent block, and the block itself if it was kept.
    struct Freed {
        size_t size;
        uint8_t* bytes;
    };

    void dropAll();

    mutable Mutex mutex_;
    Freed freed_[kCount]{};
    size_t oldest_ = 0;
};

}  // namespace vitrine
