#include "runtime/sync/event.h"

namespace vitrine {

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

}  // namespace vitrine
