// Commands that every Vulkan device has, for optional features that this one does not. The queries say so.
#include "runtime/device/device.h"

namespace vitrine {

VITRINE_ENTRY void vkGetPhysicalDeviceExternalFenceProperties(VkPhysicalDevice,
                                                              const VkPhysicalDeviceExternalFenceInfo*,
                                                              VkExternalFenceProperties* properties) {
    *properties = {properties->sType, properties->pNext};
}

VITRINE_ENTRY void vkGetPhysicalDeviceExternalSemaphoreProperties(VkPhysicalDevice,
                                                                  const VkPhysicalDeviceExternalSemaphoreInfo*,
                                                                  VkExternalSemaphoreProperties* properties) {
    *properties = {properties->sType, properties->pNext};
}

VITRINE_ENTRY void vkGetPhysicalDeviceSparseImageFormatProperties(VkPhysicalDevice, VkFormat, VkImageType,
                                                                  VkSampleCountFlagBits, VkImageUsageFlags,
                                                                  VkImageTiling, uint32_t* count,
                                                                  VkSparseImageFormatProperties*) {
    *count = 0;
}

VITRINE_ENTRY void vkGetPhysicalDeviceSparseImageFormatProperties2(VkPhysicalDevice,
                                                                   const VkPhysicalDeviceSparseImageFormatInfo2*,
                                                                   uint32_t* count, VkSparseImageFormatProperties2*) {
    *count = 0;
}

VITRINE_ENTRY void vkGetImageSparseMemoryRequirements(VkDevice, VkImage, uint32_t* count,
                                                      VkSparseImageMemoryRequirements*) {
    *count = 0;
}

VITRINE_ENTRY void vkGetImageSparseMemoryRequirements2(VkDevice, const VkImageSparseMemoryRequirementsInfo2*,
                                                       uint32_t* count, VkSparseImageMemoryRequirements2*) {
    *count = 0;
}

VITRINE_ENTRY void vkGetDeviceImageSparseMemoryRequirements(VkDevice, const VkDeviceImageMemoryRequirements*,
                                                            uint32_t* count, VkSparseImageMemoryRequirements2*) {
    *count = 0;
}

// Without bufferDeviceAddressCaptureReplay there is no address to replay.
VITRINE_ENTRY uint64_t vkGetBufferOpaqueCaptureAddress(VkDevice, const VkBufferDeviceAddressInfo*) { return 0; }
VITRINE_ENTRY uint64_t vkGetDeviceMemoryOpaqueCaptureAddress(VkDevice, const VkDeviceMemoryOpaqueCaptureAddressInfo*) {
    return 0;
}

}  // namespace vitrine
