// With no machine code to generate, compiling a shader costs about what reading it back would. A cache therefore
// holds no entries, and its data is the header alone.
#include <cstring>

#include "runtime/device/device.h"

namespace vitrine {
namespace {

class PipelineCache : public Object<PipelineCache, VkPipelineCache> {};

}  // namespace

VITRINE_ENTRY VkResult vkCreatePipelineCache(VkDevice device, const VkPipelineCacheCreateInfo*,
                                             const VkAllocationCallbacks* callbacks, VkPipelineCache* cache) {
    return createObject<PipelineCache>(childAllocator(device, callbacks), cache);
}

VITRINE_ENTRY void vkDestroyPipelineCache(VkDevice device, VkPipelineCache cache,
                                          const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(PipelineCache::from(cache));
}

VITRINE_ENTRY VkResult vkGetPipelineCacheData(VkDevice device, VkPipelineCache, size_t* size, void* data) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(Device::from(device)->physicalDevice().handle(), &properties);
    VkPipelineCacheHeaderVersionOne header{sizeof header, VK_PIPELINE_CACHE_HEADER_VERSION_ONE, properties.vendorID,
                                           properties.deviceID};
    std::memcpy(header.pipelineCacheUUID, properties.pipelineCacheUUID, VK_UUID_SIZE);
    if (data && *size < sizeof header) {
        *size = 0;
        return VK_INCOMPLETE;
    }
    if (data) std::memcpy(data, &header, sizeof header);
    *size = sizeof header;
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkMergePipelineCaches(VkDevice, VkPipelineCache, uint32_t, const VkPipelineCache*) {
    return VK_SUCCESS;
}

}  // namespace vitrine
