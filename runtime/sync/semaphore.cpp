#include "runtime/sync/semaphore.h"

#include "runtime/api/structures.h"

namespace vitrine {

Semaphore::Semaphore(Device& device, const VkSemaphoreCreateInfo& info) : device_(device) {
    const auto* type = findInput<VkSemaphoreTypeCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    timeline_ = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    if (timeline_) value_ = type->initialValue;
}

VITRINE_ENTRY VkResult vkCreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo* info,
                                         const VkAllocationCallbacks* callbacks, VkSemaphore* semaphore) {
    return createObject<Semaphore>(childAllocator(device, callbacks), semaphore, *Device::from(device), *info);
}

VITRINE_ENTRY void vkDestroySemaphore(VkDevice device, VkSemaphore semaphore, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Semaphore::from(semaphore));
}

VITRINE_ENTRY VkResult vkGetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore, uint64_t* value) {
    return Device::from(device)->waitForHost(0, [&] {
        *value = Semaphore::from(semaphore)->value();
        return true;
    });
}

VITRINE_ENTRY VkResult vkSignalSemaphore(VkDevice, const VkSemaphoreSignalInfo* info) {
    Semaphore::from(info->semaphore)->signal(info->value);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkWaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo* info, uint64_t timeout) {
    return Device::from(device)->waitForHost(timeout, [info] {
        uint32_t done = 0;
        for (uint32_t i = 0; i < info->semaphoreCount; ++i)
            done += Semaphore::from(info->pSemaphores[i])->value() >= info->pValues[i];
        return info->flags & VK_SEMAPHORE_WAIT_ANY_BIT ? done > 0 : done == info->semaphoreCount;
    });
}

}  // namespace vitrine
