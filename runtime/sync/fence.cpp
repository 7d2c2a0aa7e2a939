#include "runtime/sync/fence.h"

#include <algorithm>

namespace vitrine {

VITRINE_ENTRY VkResult vkCreateFence(VkDevice device, const VkFenceCreateInfo* info,
                                     const VkAllocationCallbacks* callbacks, VkFence* fence) {
    return createObject<Fence>(childAllocator(device, callbacks), fence, *Device::from(device),
                               (info->flags & VK_FENCE_CREATE_SIGNALED_BIT) != 0);
}

VITRINE_ENTRY void vkDestroyFence(VkDevice device, VkFence fence, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Fence::from(fence));
}

VITRINE_ENTRY VkResult vkResetFences(VkDevice, uint32_t count, const VkFence* fences) {
    for (VkFence fence : std::span(fences, count)) Fence::from(fence)->reset();
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkWaitForFences(VkDevice device, uint32_t count, const VkFence* fences, VkBool32 all,
                                       uint64_t timeout) {
    return Device::from(device)->waitForHost(timeout, [&] {
        const auto done =
            std::count_if(fences, fences + count, [](VkFence fence) { return Fence::from(fence)->signalled(); });
        return all ? uint32_t(done) == count : done > 0;
    });
}

VITRINE_ENTRY VkResult vkGetFenceStatus(VkDevice device, VkFence fence) {
    const VkResult result = vkWaitForFences(device, 1, &fence, VK_TRUE, 0);
    return result == VK_TIMEOUT ? VK_NOT_READY : result;
}

}  // namespace vitrine
