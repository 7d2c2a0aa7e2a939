// What command pools keep, and what they give back.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(CommandPool) {
    CountingAllocator heap;
    Gpu gpu{{.allocator = heap.callbacks()}};
    TestBuffer buffer = gpu.buffer(4);

    VkCommandBuffer recordFill(uint32_t word) {
        VkCommandBuffer commands = gpu.newCommands();
        vkCmdFillBuffer(commands, buffer.buffer, 0, 4, word);
        return commands;
    }
};

TEST(CommandPool, FreedBufferIsReusedEmptyUntilThePoolIsTrimmed) {
    const long before = heap.live();
    VkCommandBuffer freed[] = {recordFill(1), VK_NULL_HANDLE};
    vkFreeCommandBuffers(gpu.device, gpu.commandPool, 2, freed);
    const long requests = heap.requests();
    freed[0] = gpu.newCommands();
    LONGS_EQUAL(requests, heap.requests());
    gpu.submit(freed[0]);
    require(vkQueueWaitIdle(gpu.queue));
    LONGS_EQUAL(0, *buffer.as<uint32_t>());

    vkFreeCommandBuffers(gpu.device, gpu.commandPool, 1, freed);
    CHECK(heap.live() > before);
    vkTrimCommandPoolKHR(gpu.device, gpu.commandPool, 0);
    LONGS_EQUAL(before, heap.live());
}

TEST(CommandPool, ResetReleasesMemoryOnlyWhenAsked) {
    recordFill(1);
    const long recorded = heap.live();
    require(vkResetCommandPool(gpu.device, gpu.commandPool, 0));
    LONGS_EQUAL(recorded, heap.live());
    require(vkResetCommandPool(gpu.device, gpu.commandPool, VK_COMMAND_POOL_RESET_RELEASE_RESOURCES_BIT));
    CHECK(heap.live() < recorded);
}

}  // namespace vitrine::test
