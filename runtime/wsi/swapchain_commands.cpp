// The commands that create swapchains and hand out their images.
#include "runtime/api/entry.h"
#include "runtime/api/structures.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {

VITRINE_DEVICE_EXTENSION(VK_KHR_swapchain, 70);
VITRINE_DEVICE_EXTENSION(VK_KHR_display_swapchain, 10);
VITRINE_DEVICE_EXTENSION(VK_KHR_swapchain_mutable_format, 1);
VITRINE_DEVICE_EXTENSION(VK_KHR_shared_presentable_image, 1);
VITRINE_DEVICE_EXTENSION(VK_EXT_hdr_metadata, 2);

VITRINE_DEVICE_EXTENSION(VK_KHR_swapchain_maintenance1, 1);
VITRINE_DEVICE_EXTENSION(VK_EXT_swapchain_maintenance1, 1);
VITRINE_FEATURES(VkPhysicalDeviceSwapchainMaintenance1FeaturesEXT,
                 VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT, .swapchainMaintenance1 = true);

VITRINE_DEVICE_EXTENSION(VK_KHR_present_mode_fifo_latest_ready, 1);
VITRINE_DEVICE_EXTENSION(VK_EXT_present_mode_fifo_latest_ready, 1);
VITRINE_FEATURES(VkPhysicalDevicePresentModeFifoLatestReadyFeaturesEXT,
                 VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_EXT,
                 .presentModeFifoLatestReady = true);

VITRINE_DEVICE_EXTENSION(VK_NV_present_barrier, 1);
VITRINE_FEATURES(VkPhysicalDevicePresentBarrierFeaturesNV,
                 VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_BARRIER_FEATURES_NV, .presentBarrier = true);

VITRINE_ENTRY VkResult vkCreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR* info,
                                            const VkAllocationCallbacks* callbacks, VkSwapchainKHR* swapchain) {
    return Swapchain::create(childAllocator(device, callbacks), *Device::from(device), {info, 1}, swapchain);
}

VITRINE_ENTRY VkResult vkCreateSharedSwapchainsKHR(VkDevice device, uint32_t count,
                                                   const VkSwapchainCreateInfoKHR* infos,
                                                   const VkAllocationCallbacks* callbacks, VkSwapchainKHR* swapchains) {
    return Swapchain::create(childAllocator(device, callbacks), *Device::from(device), {infos, count}, swapchains);
}

VITRINE_ENTRY void vkDestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                         const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Swapchain::from(swapchain));
}

VITRINE_ENTRY VkResult vkGetSwapchainImagesKHR(VkDevice, VkSwapchainKHR swapchain, uint32_t* count, VkImage* handles) {
    const SwapchainImages& images = Swapchain::from(swapchain)->images();
    OutputArray out(count, handles);
    for (uint32_t i = 0; i < images.count(); ++i) out.push(images.image(i));
    return out.result();
}

VITRINE_ENTRY VkResult vkAcquireNextImageKHR(VkDevice, VkSwapchainKHR swapchain, uint64_t timeout,
                                             VkSemaphore semaphore, VkFence fence, uint32_t* index) {
    return Swapchain::from(swapchain)->acquire(timeout, semaphore, fence, *index);
}

VITRINE_ENTRY VkResult vkAcquireNextImage2KHR(VkDevice, const VkAcquireNextImageInfoKHR* info, uint32_t* index) {
    return Swapchain::from(info->swapchain)->acquire(info->timeout, info->semaphore, info->fence, *index);
}

VITRINE_ENTRY VkResult vkReleaseSwapchainImagesEXT(VkDevice, const VkReleaseSwapchainImagesInfoEXT* info) {
    return Swapchain::from(info->swapchain)->releaseImages({info->pImageIndices, info->imageIndexCount});
}

VITRINE_ENTRY VkResult vkReleaseSwapchainImagesKHR(VkDevice device, const VkReleaseSwapchainImagesInfoKHR* info) {
    return vkReleaseSwapchainImagesEXT(device, info);
}

VITRINE_ENTRY VkResult vkGetSwapchainStatusKHR(VkDevice, VkSwapchainKHR handle) {
    const Swapchain& swapchain = *Swapchain::from(handle);
    const Lock lock(swapchain.engine().mutex());
    return swapchain.status();
}

VITRINE_ENTRY void vkSetHdrMetadataEXT(VkDevice, uint32_t count, const VkSwapchainKHR* swapchains,
                                       const VkHdrMetadataEXT* metadata) {
    for (uint32_t i = 0; i < count; ++i) Swapchain::from(swapchains[i])->setHdrMetadata(metadata[i]);
}

}  // namespace vitrine
