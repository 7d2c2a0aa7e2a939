// The counters of VK_KHR_performance_query. Each queue counts its own work, all in one pass, so the profiling lock has
// nothing to guard and any number may hold it ("Profiling Lock").
#include <cstdio>
#include <iterator>

#include "raster/draw/work_counters.h"
#include "runtime/api/structures.h"
#include "runtime/device/device.h"

namespace vitrine {
namespace {

// By WorkCounters::Counter.
constexpr struct {
    const char *name, *category, *description;
} kCounters[] = {
    {"tiles drawn", "tiles", "Tiles of 128x32 pixels that were drawn"},
    {"tiles skipped", "tiles", "Tiles whose image held their picture already"},
    {"fixed-function pixels", "pixels", "Pixels of primitives that the fixed-function kernels drew"},
    {"row pixels", "pixels", "Pixels of primitives whose shader ran along rows"},
    {"quad pixels", "pixels", "Pixels of primitives that took the general and slowest path"},
    {"scanout bytes", "memory", "Bytes that passes wrote straight to the memory that a display reads"},
};
static_assert(std::size(kCounters) == raster::WorkCounters::Count);

template <size_t size>
void setText(char (&field)[size], const char* text) {
    snprintf(field, size, "%s", text);
}

}  // namespace

VITRINE_ENTRY VkResult vkEnumeratePhysicalDeviceQueueFamilyPerformanceQueryCountersKHR(
    VkPhysicalDevice, uint32_t, uint32_t* count, VkPerformanceCounterKHR* counters,
    VkPerformanceCounterDescriptionKHR* descriptions) {
    constexpr uint32_t kAll = raster::WorkCounters::Count;
    *count = counters || descriptions ? std::min(*count, kAll) : kAll;
    for (uint32_t index = 0; counters && index < *count; ++index) {
        counters[index] = {counters[index].sType,
                           counters[index].pNext,
                           index == raster::WorkCounters::ScanoutBytes ? VK_PERFORMANCE_COUNTER_UNIT_BYTES_KHR
                                                                       : VK_PERFORMANCE_COUNTER_UNIT_GENERIC_KHR,
                           VK_PERFORMANCE_COUNTER_SCOPE_RENDER_PASS_KHR,
                           VK_PERFORMANCE_COUNTER_STORAGE_UINT64_KHR,
                           {'v', 'i', 't', 'r', 'i', 'n', 'e', 'q', uint8_t(index)}};
    }
    for (uint32_t index = 0; descriptions && index < *count; ++index) {
        descriptions[index].flags = 0;
        setText(descriptions[index].name, kCounters[index].name);
        setText(descriptions[index].category, kCounters[index].category);
        setText(descriptions[index].description, kCounters[index].description);
    }
    return *count < kAll ? VK_INCOMPLETE : VK_SUCCESS;
}

VITRINE_ENTRY void vkGetPhysicalDeviceQueueFamilyPerformanceQueryPassesKHR(VkPhysicalDevice,
                                                                           const VkQueryPoolPerformanceCreateInfoKHR*,
                                                                           uint32_t* passes) {
    *passes = 1;
}

VITRINE_ENTRY VkResult vkAcquireProfilingLockKHR(VkDevice, const VkAcquireProfilingLockInfoKHR*) { return VK_SUCCESS; }

VITRINE_ENTRY void vkReleaseProfilingLockKHR(VkDevice) {}

}  // namespace vitrine
