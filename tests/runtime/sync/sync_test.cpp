// Events, timeline semaphores and queries, as the host and the queue each see them.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkPipelineStageFlagBits kEveryStage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
constexpr uint64_t kMillisecond = 1'000'000;

}  // namespace

TEST_GROUP(Sync) {
    Gpu gpu;

    VkEvent event() { return gpu.create(vkCreateEvent, vkDestroyEvent, {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO}); }

    VkQueryPool queryPool(VkQueryType type, uint32_t count) {
        VkQueryPool pool = gpu.create(vkCreateQueryPool, vkDestroyQueryPool,
                                      {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, type, count});
        vkResetQueryPoolEXT(gpu.device, pool, 0, count);
        return pool;
    }
};

TEST(Sync, EventsAreSetAndResetFromEitherSide) {
    const VkEvent events[] = {event(), event(), event(), event()};
    for (VkEvent set : {events[0], events[1], events[2]}) require(vkSetEvent(gpu.device, set));
    require(vkResetEvent(gpu.device, events[0]));
    vkCmdResetEvent(gpu.begin(), events[1], kEveryStage);
    vkCmdResetEvent2KHR(gpu.commands, events[2], kEveryStage);
    vkCmdSetEvent(gpu.commands, events[3], kEveryStage);
    LONGS_EQUAL(VK_EVENT_SET, vkGetEventStatus(gpu.device, events[1]));
    gpu.finish();
    for (int i = 0; i < 4; ++i)
        LONGS_EQUAL(i < 3 ? VK_EVENT_RESET : VK_EVENT_SET, vkGetEventStatus(gpu.device, events[i]));
}

TEST(Sync, CommandsWaitForAllOfTheirEvents) {
    const VkEvent events[] = {event(), event()};
    const TestBuffer buffer = gpu.buffer(4);
    VkFence done = gpu.fence();
    vkCmdWaitEvents(gpu.begin(), 2, events, VK_PIPELINE_STAGE_HOST_BIT, kEveryStage, 0, nullptr, 0, nullptr, 0,
                    nullptr);
    vkCmdFillBuffer(gpu.commands, buffer.buffer, 0, 4, 1);
    require(vkSetEvent(gpu.device, events[0]));
    gpu.submit(gpu.commands, done);
    const VkResult early = vkWaitForFences(gpu.device, 1, &done, VK_TRUE, 20 * kMillisecond);
    require(vkSetEvent(gpu.device, events[1]));
    LONGS_EQUAL(VK_TIMEOUT, early);
    require(vkWaitForFences(gpu.device, 1, &done, VK_TRUE, UINT64_MAX));
    LONGS_EQUAL(1, *buffer.as<uint32_t>());
}

TEST(Sync, TimelineCounterFollowsItsSignals) {
    VkSemaphore timeline = gpu.timeline(5);
    uint64_t value = 0;
    require(vkGetSemaphoreCounterValueKHR(gpu.device, timeline, &value));
    LONGS_EQUAL(5, value);
    const VkSemaphoreSignalInfo signal{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, timeline, 1ULL << 40};
    require(vkSignalSemaphoreKHR(gpu.device, &signal));
    require(vkGetSemaphoreCounterValueKHR(gpu.device, timeline, &value));
    UNSIGNED_LONGLONGS_EQUAL(signal.value, value);
}

TEST(Sync, QueryResultsAreCopiedWithTheirAvailability) {
    VkQueryPool pool = queryPool(VK_QUERY_TYPE_OCCLUSION, 3);
    const Words untouched(8, 77);
    const TestBuffer results = gpu.buffer(32, untouched.data());
    vkCmdBeginQuery(gpu.begin(), pool, 1, VK_QUERY_CONTROL_PRECISE_BIT);
    gpu.beginRendering(gpu.image(), &kClearBlack.color);
    gpu.draw(gpu.pipeline(), {{-1, -1, 0, 0}});
    vkCmdEndRenderingKHR(gpu.commands);
    vkCmdEndQuery(gpu.commands, pool, 1);
    vkCmdCopyQueryPoolResults(gpu.commands, pool, 1, 2, results.buffer, 4, 12, VK_QUERY_RESULT_WITH_AVAILABILITY_BIT);
    gpu.finish();
    CHECK_WORDS(Words({77, 64, 1, 77, 77, 0, 77, 77}), results.words(8));
}

TEST(Sync, TimestampLiesBetweenTwoReadingsOfItsClockUntilTheHostResetsIt) {
    for (const auto list :
         {vkGetPhysicalDeviceCalibrateableTimeDomainsEXT, vkGetPhysicalDeviceCalibrateableTimeDomainsKHR}) {
        VkTimeDomainEXT domains[2]{};
        uint32_t count = 2;
        LONGS_EQUAL(VK_INCOMPLETE, list(gpu.physicalDevice, &count, domains));
        CHECK(domains[0] == VK_TIME_DOMAIN_DEVICE_EXT && domains[1] == VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT);
    }
    VkQueryPool pool = queryPool(VK_QUERY_TYPE_TIMESTAMP, 1);
    const VkCalibratedTimestampInfoEXT clock{VK_STRUCTURE_TYPE_CALIBRATED_TIMESTAMP_INFO_EXT, nullptr,
                                             VK_TIME_DOMAIN_DEVICE_EXT};
    uint64_t before = 0, stamp = 0, after = 0, deviation = 0;
    require(vkGetCalibratedTimestampsEXT(gpu.device, 1, &clock, &before, &deviation));
    vkCmdWriteTimestamp2KHR(gpu.begin(), kEveryStage, pool, 0);
    gpu.finish();
    require(vkGetCalibratedTimestampsEXT(gpu.device, 1, &clock, &after, &deviation));
    const auto readStamp = [&] {
        return vkGetQueryPoolResults(gpu.device, pool, 0, 1, 8, &stamp, 8, VK_QUERY_RESULT_64_BIT);
    };
    require(readStamp());
    CHECK(before <= stamp && stamp <= after);
    vkResetQueryPoolEXT(gpu.device, pool, 0, 1);
    LONGS_EQUAL(VK_NOT_READY, readStamp());
}

}  // namespace vitrine::test
