#pragma once

#include "runtime/include/vitrine/vulkan_extensions.h"

#include "raster/base/vector.h"

namespace vitrine::present {

// What became of one present. A time of zero is one that is not known, or never came.
struct TimingRecord {
    uint64_t frame = 0;
    uint64_t presentId = 0;
    uint64_t target = 0;
    uint64_t timeDomainId = 0;
    VkPresentStageFlagsEXT queried = 0;
    VkPresentStageFlagsEXT reached = 0;
    uint64_t ready = 0;
    uint64_t dequeued = 0;
    uint64_t firstPixelOut = 0;
    uint64_t earliest = 0;

    bool complete() const { return (queried & ~reached) == 0; }
};

constexpr VkPresentStageFlagsEXT kAllStages = 0xf;
// No kernel interface tells how long a monitor takes to light a pixel, so the last stage is missing.
constexpr VkPresentStageFlagsEXT kKnownStages = VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT |
                                                VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT |
                                                VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT;

// A record's `timeDomainId` is an index into this. All of them are the displays' clock.
constexpr VkTimeDomainKHR kTimeDomains[] = {VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT, VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT,
                                            VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR};

// The records that the application has not collected yet, in the order of their presents.
class TimingLog {
public:
    explicit TimingLog(const Allocator& allocator) : records_(allocator) {}

    VkResult setCapacity(uint32_t capacity);
    bool full() const { return records_.size() >= capacity_; }
    // Forgets the oldest record when it is full. Never allocates.
    void add(const TimingRecord& record);
    TimingRecord* find(uint64_t frame);

    // Both forget the complete records that they hand out.
    VkResult collect(VkPastPresentationTimingFlagsEXT flags, uint32_t* count, VkPastPresentationTimingEXT* timings);
    VkResult collect(uint32_t* count, VkPastPresentationTimingGOOGLE* timings);

private:
    Vector<TimingRecord> records_;
    uint32_t capacity_ = 0;
};

}  // namespace vitrine::present
