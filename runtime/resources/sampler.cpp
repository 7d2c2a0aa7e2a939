#include "runtime/resources/sampler.h"

#include "runtime/device/device.h"

namespace vitrine {

VITRINE_ENTRY VkResult vkCreateSampler(VkDevice device, const VkSamplerCreateInfo* info,
                                       const VkAllocationCallbacks* callbacks, VkSampler* sampler) {
    return createObject<Sampler>(childAllocator(device, callbacks), sampler, *info);
}

VITRINE_ENTRY void vkDestroySampler(VkDevice device, VkSampler sampler, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Sampler::from(sampler));
}

}  // namespace vitrine
