#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>

namespace vitrine::test {

// Allocation callbacks that count, and can fail one allocation.
class CountingAllocator {
public:
    CountingAllocator() {
        callbacks_.pUserData = this;
        callbacks_.pfnAllocation = [](void* data, size_t size, size_t alignment, VkSystemAllocationScope) -> void* {
            auto& self = *static_cast<CountingAllocator*>(data);
            void* memory = nullptr;
            if (self.requests_++ == self.failing_ ||
                posix_memalign(&memory, std::max(alignment, sizeof memory), size) != 0)
                return nullptr;
            ++self.live_;
            return memory;
        };
        // The library never reallocates.
        callbacks_.pfnReallocation = [](void*, void*, size_t, size_t, VkSystemAllocationScope) -> void* {
            std::abort();
        };
        callbacks_.pfnFree = [](void* data, void* memory) {
            if (memory) --static_cast<CountingAllocator*>(data)->live_;
            std::free(memory);
        };
    }
    CountingAllocator(const CountingAllocator&) = delete;

    const VkAllocationCallbacks* callbacks() const { return &callbacks_; }
    // All that were asked for so far, and those that are not yet freed.
    long requests() const { return requests_; }
    long live() const { return live_; }
    // Request number `index`, counted from zero, will get null.
    void failAt(long index) { failing_ = index; }
    bool hasFailed() const { return failing_ >= 0 && requests_ > failing_; }

private:
    VkAllocationCallbacks callbacks_{};
    std::atomic<long> requests_ = 0, live_ = 0, failing_ = -1;
};

}  // namespace vitrine::test
