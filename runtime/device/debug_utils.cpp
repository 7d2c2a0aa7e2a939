// VK_EXT_debug_utils.
#include "runtime/device/instance.h"

namespace vitrine {

VITRINE_ENTRY VkResult vkCreateDebugUtilsMessengerEXT(VkInstance instance,
                                                      const VkDebugUtilsMessengerCreateInfoEXT* info,
                                                      const VkAllocationCallbacks* callbacks,
                                                      VkDebugUtilsMessengerEXT* messenger) {
    const VkResult result = createObject<Messenger>(childAllocator(instance, callbacks), messenger, *info);
    if (result == VK_SUCCESS) Instance::from(instance)->addMessenger(*Messenger::from(*messenger));
    return result;
}

VITRINE_ENTRY void vkDestroyDebugUtilsMessengerEXT(VkInstance instance, VkDebugUtilsMessengerEXT messenger,
                                                   const VkAllocationCallbacks* callbacks) {
    if (!messenger) return;
    Instance::from(instance)->removeMessenger(*Messenger::from(messenger));
    childAllocator(instance, callbacks).destroy(Messenger::from(messenger));
}

VITRINE_ENTRY void vkSubmitDebugUtilsMessageEXT(VkInstance instance, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                VkDebugUtilsMessageTypeFlagsEXT types,
                                                const VkDebugUtilsMessengerCallbackDataEXT* data) {
    Instance::from(instance)->send(severity, types, *data);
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
