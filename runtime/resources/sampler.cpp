#include "runtime/resources/sampler.h"

#include "runtime/device/device.h"

namespace vitrine {

VITRINE_DEVICE_EXTENSION(VK_KHR_sampler_mirror_clamp_to_edge, 3);

VITRINE_ENTRY VkResult vkCreateSampler(VkDevice device, const VkSamplerCreateInfo* info,
                                       const VkAllocationCallbacks* callbacks, VkSampler* sampler) {
    return createObject<Sampler>(childAllocator(device, callbacks), sampler, *info);
}

VITRINE_ENTRY void vkDestroySampler(VkDevice device, VkSampler sampler, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Sampler::from(sampler));
}

}  // namespace vitrine
