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

VITRINE_ENTRY VkResult vkCreateSamplerYcbcrConversion(VkDevice device, const VkSamplerYcbcrConversionCreateInfo* info,
                                                      const VkAllocationCallbacks* callbacks,
                                                      VkSamplerYcbcrConversion* conversion) {
    if (!raster::formatOf(info->format).isYuv()) {
        *conversion = VK_NULL_HANDLE;
        return fail(Device::from(device)->instance(), VK_ERROR_FORMAT_NOT_SUPPORTED,
                    "no Y'CbCr conversion from format %d; use 8-bit 4:2:0 in two or three planes, or G8B8G8R8_422",
                    info->format);
    }
    return createObject<YcbcrConversion>(childAllocator(device, callbacks), conversion, *info);
}

VITRINE_ENTRY void vkDestroySamplerYcbcrConversion(VkDevice device, VkSamplerYcbcrConversion conversion,
                                                   const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(YcbcrConversion::from(conversion));
}

}  // namespace vitrine
