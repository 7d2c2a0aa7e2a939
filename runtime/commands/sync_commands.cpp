// Events and barriers. Every layout is the same, and commands run in order, so all that a barrier can have to do
// is to draw what an open pass has binned.
#include "runtime/commands/executor.h"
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
                                    const VkDependencyInfo*) {
    recordWait(commands, {events, count});
}

VITRINE_ENTRY void vkCmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags, VkPipelineStageFlags,
                                        VkDependencyFlags, uint32_t, const VkMemoryBarrier*, uint32_t,
                                        const VkBufferMemoryBarrier*, uint32_t, const VkImageMemoryBarrier*) {
    recordBarrier(commands);
}

VITRINE_ENTRY void vkCmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo*) { recordBarrier(commands); }

}  // namespace vitrine
