#include "runtime/api/debug_utils.h"

#include "runtime/api/structures.h"
#include "runtime/device/instance.h"

namespace vitrine {

VITRINE_INSTANCE_EXTENSION(VK_EXT_debug_utils, 2);

bool Messengers::keepChained(const void* next) {
    return collectInputs(next, VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, chained_);
}

void Messengers::add(Messenger& messenger) {
    const Lock lock(mutex_);
    listeners_.prepend(messenger);
}

void Messengers::remove(Messenger& messenger) {
    const Lock lock(mutex_);
    listeners_.remove(messenger);
}

void Messengers::send(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                      const VkDebugUtilsMessengerCallbackDataEXT& data) {
    const auto offer = [&](const VkDebugUtilsMessengerCreateInfoEXT& info) {
        if ((info.messageSeverity & severity) && (info.messageType & types)) {
            info.pfnUserCallback(severity, types, &data, info.pUserData);
        }
    };
    // A callback must not call Vulkan, so it cannot come back for this lock.
    const Lock lock(mutex_);
    for (const Messenger& messenger : listeners_) offer(messenger.info);
    if (!chainedListening_) return;
    for (const auto& info : chained_) offer(info);
}

VITRINE_ENTRY VkResult vkCreateDebugUtilsMessengerEXT(VkInstance instance,
                                                      const VkDebugUtilsMessengerCreateInfoEXT* info,
                                                      const VkAllocationCallbacks* callbacks,
                                                      VkDebugUtilsMessengerEXT* messenger) {
    const VkResult result = createObject<Messenger>(childAllocator(instance, callbacks), messenger, *info);
    if (result == VK_SUCCESS) Instance::from(instance)->messengers().add(*Messenger::from(*messenger));
    return result;
}

VITRINE_ENTRY void vkDestroyDebugUtilsMessengerEXT(VkInstance instance, VkDebugUtilsMessengerEXT messenger,
                                                   const VkAllocationCallbacks* callbacks) {
    if (!messenger) return;
    Instance::from(instance)->messengers().remove(*Messenger::from(messenger));
    childAllocator(instance, callbacks).destroy(Messenger::from(messenger));
}

VITRINE_ENTRY void vkSubmitDebugUtilsMessageEXT(VkInstance instance, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                VkDebugUtilsMessageTypeFlagsEXT types,
                                                const VkDebugUtilsMessengerCallbackDataEXT* data) {
    Instance::from(instance)->messengers().send(severity, types, *data);
}

// Names, tags and labels are addressed to layers and tools. No message of ours cites an object, so none is kept.
VITRINE_ENTRY VkResult vkSetDebugUtilsObjectNameEXT(VkDevice, const VkDebugUtilsObjectNameInfoEXT*) {
    return VK_SUCCESS;
}
VITRINE_ENTRY VkResult vkSetDebugUtilsObjectTagEXT(VkDevice, const VkDebugUtilsObjectTagInfoEXT*) { return VK_SUCCESS; }
VITRINE_ENTRY void vkQueueBeginDebugUtilsLabelEXT(VkQueue, const VkDebugUtilsLabelEXT*) {}
VITRINE_ENTRY void vkQueueEndDebugUtilsLabelEXT(VkQueue) {}
VITRINE_ENTRY void vkQueueInsertDebugUtilsLabelEXT(VkQueue, const VkDebugUtilsLabelEXT*) {}
VITRINE_ENTRY void vkCmdBeginDebugUtilsLabelEXT(VkCommandBuffer, const VkDebugUtilsLabelEXT*) {}
VITRINE_ENTRY void vkCmdEndDebugUtilsLabelEXT(VkCommandBuffer) {}
VITRINE_ENTRY void vkCmdInsertDebugUtilsLabelEXT(VkCommandBuffer, const VkDebugUtilsLabelEXT*) {}

}  // namespace vitrine
