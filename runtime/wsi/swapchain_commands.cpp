// The commands that create swapchains and hand out their images.
#include "runtime/api/entry.h"
#include "runtime/api/structures.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {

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
