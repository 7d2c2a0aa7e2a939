#include <array>
#include <cstdint>

#include "each_sample.frag.h"
#include "ramp.frag.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(PerformanceQuery) {
    Gpu gpu{{.deviceExtensions = {VK_KHR_PERFORMANCE_QUERY_EXTENSION_NAME}}};

    static VkQueryPoolPerformanceCreateInfoKHR choiceOf(const Words& counters) {
        return {VK_STRUCTURE_TYPE_QUERY_POOL_PERFORMANCE_CREATE_INFO_KHR, nullptr, 0, uint32_t(counters.size()),
                counters.data()};
    }

    VkQueryPool pool(const Words& counters) {
        const VkQueryPoolPerformanceCreateInfoKHR choice = choiceOf(counters);
        return gpu.create(
            vkCreateQueryPool, vkDestroyQueryPool,
            {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, &choice, 0, VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR, 2});
    }
};

TEST(PerformanceQuery, CountersAreListedAndNeedOnePass) {
    uint32_t count = 0, passes = 0;
    const auto list = [&](VkPerformanceCounterKHR* counters, VkPerformanceCounterDescriptionKHR* descriptions) {
        return vkEnumeratePhysicalDeviceQueueFamilyPerformanceQueryCountersKHR(gpu.physicalDevice, 0, &count, counters,
                                                                               descriptions);
    };
    require(list(nullptr, nullptr));
    LONGS_EQUAL(6, count);
    std::array<VkPerformanceCounterKHR, 6> counters{};
    std::array<VkPerformanceCounterDescriptionKHR, 6> descriptions{};
    require(list(counters.data(), descriptions.data()));
    STRCMP_EQUAL("tiles skipped", descriptions[1].name);
    LONGS_EQUAL(VK_PERFORMANCE_COUNTER_UNIT_BYTES_KHR, counters[5].unit);
    count = 5;
    LONGS_EQUAL(VK_INCOMPLETE, list(nullptr, descriptions.data()));

    const Words all{0, 1, 2, 3, 4, 5};
    const VkQueryPoolPerformanceCreateInfoKHR choice = choiceOf(all);
    vkGetPhysicalDeviceQueueFamilyPerformanceQueryPassesKHR(gpu.physicalDevice, &choice, &passes);
    LONGS_EQUAL(1, passes);
    CHECK_THROWS(VulkanError, pool({0, 6}));
    STRCMP_CONTAINS("counters below 6", gpu.messages().c_str());
}

// Three tiles, one above the other, each with a draw that takes another path.
TEST(PerformanceQuery, TilesAndPixelsAreCountedByPath) {
    const VkAcquireProfilingLockInfoKHR lock{VK_STRUCTURE_TYPE_ACQUIRE_PROFILING_LOCK_INFO_KHR};
    require(vkAcquireProfilingLockKHR(gpu.device, &lock));
    const TestImage target = gpu.image({.extent = {64, 96}});
    VkDescriptorSet storage = gpu.descriptors({}, gpu.buffer(64).buffer);
    VkPipeline fixed = gpu.pipeline(), rows = gpu.pipeline({.fragmentShader = ramp_frag});
    VkPipeline quads = gpu.pipeline({.fragmentShader = each_sample_frag});
    VkQueryPool queries = pool({4, 3, 2, 1, 0, 5});
    vkResetQueryPool(gpu.device, queries, 0, 2);
    gpu.begin();
    for (uint32_t frame = 0; frame < 2; ++frame) {
        vkCmdBeginQuery(gpu.commands, queries, frame, 0);
        gpu.beginRendering(target, &kClearBlack.color);
        gpu.draw(fixed, {{-1, -1, 1, -0.5F}});
        gpu.draw(rows, {{-1, -0.25F, 0, 0.25F}});
        gpu.draw(quads, {{-1, 0.5F, -0.5F, 1}}, storage);
        vkCmdEndRendering(gpu.commands);
        vkCmdEndQuery(gpu.commands, queries, frame);
    }
    gpu.finish();
    vkReleaseProfilingLockKHR(gpu.device);

    VkPerformanceCounterResultKHR results[12];
    require(vkGetQueryPoolResults(gpu.device, queries, 0, 2, sizeof results, results, sizeof results / 2, 0));
    Words counts;
    for (const VkPerformanceCounterResultKHR& result : results) counts.push_back(uint32_t(result.uint64));
    // Only the draw that writes memory has to be repeated.
    CHECK_WORDS(Words({16 * 24, 32 * 24, 64 * 24, 0, 3, 0, 16 * 24, 0, 0, 2, 1, 0}), counts);
}

}  // namespace vitrine::test
