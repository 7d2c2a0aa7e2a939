// Events and barriers. Every layout is the same, and commands run in order, so all that a barrier can have to do
// is to draw what an open pass has binned, or to pass a dma-buf to or from a device.
#include "runtime/commands/executor.h"
#include "runtime/resources/buffer.h"
#include "runtime/resources/image.h"
#include "runtime/sync/event.h"

namespace vitrine {
namespace {

void recordChange(VkCommandBuffer commands, VkEvent event, bool set) {
    record(commands, [=](Executor& executor) { Event::from(event)->change(executor.device(), set); });
}

void recordBarrier(VkCommandBuffer commands) {
    recordState(commands, [](Executor& executor) { executor.barrier(); });
}

void recordWait(VkCommandBuffer commands, std::span<const VkEvent> events) {
    for (VkEvent event : events) {
        record(commands, [event](Executor& executor) {
            executor.device().waitUntil(kForever, [event] { return Event::from(event)->isSet(); });
        });
    }
}

bool isOutside(uint32_t family) { return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT; }

void recordHandover(VkCommandBuffer commands, const ExternalMemory* memory, bool acquires) {
    if (memory) record(commands, [=](Executor&) { acquires ? memory->beginAccess() : memory->endAccess(); });
}

template <class Barrier>
void recordHandovers(VkCommandBuffer commands, const Barrier* barriers, uint32_t count) {
    for (const Barrier& barrier : std::span(barriers, count)) {
        const bool acquires = isOutside(barrier.srcQueueFamilyIndex);
        if (acquires == isOutside(barrier.dstQueueFamilyIndex)) continue;
        if constexpr (requires { barrier.image; }) {
            recordHandover(commands, Image::from(barrier.image)->external(), acquires);
        } else {
            recordHandover(commands, Buffer::from(barrier.buffer)->external(), acquires);
        }
    }
}

void recordHandovers(VkCommandBuffer commands, const VkDependencyInfo& info) {
    recordHandovers(commands, info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount);
    recordHandovers(commands, info.pImageMemoryBarriers, info.imageMemoryBarrierCount);
}

}  // namespace

VITRINE_ENTRY void vkCmdSetEvent(VkCommandBuffer commands, VkEvent event, VkPipelineStageFlags) {
    recordChange(commands, event, true);
}
VITRINE_ENTRY void vkCmdSetEvent2(VkCommandBuffer commands, VkEvent event, const VkDependencyInfo*) {
    recordChange(commands, event, true);
}
VITRINE_ENTRY void vkCmdResetEvent(VkCommandBuffer commands, VkEvent event, VkPipelineStageFlags) {
    recordChange(commands, event, false);
}
VITRINE_ENTRY void vkCmdResetEvent2(VkCommandBuffer commands, VkEvent event, VkPipelineStageFlags2) {
    recordChange(commands, event, false);
}

VITRINE_ENTRY void vkCmdWaitEvents(VkCommandBuffer commands, uint32_t count, const VkEvent* events,
                                   VkPipelineStageFlags, VkPipelineStageFlags, uint32_t, const VkMemoryBarrier*,
                                   uint32_t, const VkBufferMemoryBarrier*, uint32_t, const VkImageMemoryBarrier*) {
    recordWait(commands, {events, count});
}

VITRINE_ENTRY void vkCmdWaitEvents2(VkCommandBuffer commands, uint32_t count, const VkEvent* events,
                                    const VkDependencyInfo* infos) {
    recordWait(commands, {events, count});
    for (const VkDependencyInfo& info : std::span(infos, count)) recordHandovers(commands, info);
}

VITRINE_ENTRY void vkCmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags, VkPipelineStageFlags,
                                        VkDependencyFlags, uint32_t, const VkMemoryBarrier*, uint32_t bufferCount,
                                        const VkBufferMemoryBarrier* buffers, uint32_t imageCount,
                                        const VkImageMemoryBarrier* images) {
    recordBarrier(commands);
    recordHandovers(commands, buffers, bufferCount);
    recordHandovers(commands, images, imageCount);
}

VITRINE_ENTRY void vkCmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo* info) {
    recordBarrier(commands);
    recordHandovers(commands, *info);
}

}  // namespace vitrine
