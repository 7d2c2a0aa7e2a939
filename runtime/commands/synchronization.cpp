// Events and barriers. Every layout is the same, and commands run in order, so all that a barrier can have to do
// is to draw what an open pass has binned.
#include "runtime/commands/executor.h"

namespace vitrine {

VITRINE_DEVICE_EXTENSION(VK_KHR_synchronization2, 1);
VITRINE_FEATURES(VkPhysicalDeviceSynchronization2Features, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES,
                 .synchronization2 = true);

namespace {

class Event : public Object<Event, VkEvent> {
public:
    void change(Device& device, bool set) {
        device.signal([&] { set_ = set; });
    }
    bool isSet() const { return set_; }

private:
    bool set_ = false;  // under the device's signal lock
};

void recordChange(VkCommandBuffer commands, VkEvent event, bool set) {
    record(commands, [=](Executor& executor) { Event::from(event)->change(executor.device(), set); });
}

void recordBarrier(VkCommandBuffer commands) {
    record(commands, [](Executor& executor) { executor.barrier(); });
}

void recordWait(VkCommandBuffer commands, std::span<const VkEvent> events) {
    for (VkEvent event : events) {
        record(commands, [event](Executor& executor) {
            executor.device().waitUntil(kForever, [event] { return Event::from(event)->isSet(); });
        });
    }
}

}  // namespace

VITRINE_ENTRY VkResult vkCreateEvent(VkDevice device, const VkEventCreateInfo*, const VkAllocationCallbacks* callbacks,
                                     VkEvent* event) {
    return createObject<Event>(childAllocator(device, callbacks), event);
}

VITRINE_ENTRY void vkDestroyEvent(VkDevice device, VkEvent event, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Event::from(event));
}

VITRINE_ENTRY VkResult vkGetEventStatus(VkDevice device, VkEvent event) {
    const VkResult result = Device::from(device)->waitForHost(0, [event] { return Event::from(event)->isSet(); });
    return result == VK_SUCCESS ? VK_EVENT_SET : result == VK_TIMEOUT ? VK_EVENT_RESET : result;
}

VITRINE_ENTRY VkResult vkSetEvent(VkDevice device, VkEvent event) {
    Event::from(event)->change(*Device::from(device), true);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkResetEvent(VkDevice device, VkEvent event) {
    Event::from(event)->change(*Device::from(device), false);
    return VK_SUCCESS;
}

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
