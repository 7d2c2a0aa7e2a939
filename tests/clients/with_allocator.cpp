// Vulkan Memory Allocator with its defaults, which call the library's commands directly. Prints a word of a buffer
// that it has placed and the device has filled.
#define VMA_IMPLEMENTATION
#include <vk_mem_alloc.h>

#include <cstdio>

#include "tests/runtime/fixture.h"

int main() {
    using namespace vitrine::test;
    Gpu gpu({.apiVersion = VK_API_VERSION_1_3});
    const VmaAllocatorCreateInfo info{.physicalDevice = gpu.physicalDevice,
                                      .device = gpu.device,
                                      .instance = gpu.instance,
                                      .vulkanApiVersion = VK_API_VERSION_1_3};
    VmaAllocator allocator;
    require(vmaCreateAllocator(&info, &allocator));

    const VkBufferCreateInfo shape{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, 64,
                                   VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    const VmaAllocationCreateInfo readable{
        VMA_ALLOCATION_CREATE_MAPPED_BIT | VMA_ALLOCATION_CREATE_HOST_ACCESS_RANDOM_BIT, VMA_MEMORY_USAGE_AUTO};
    uint32_t type;
    require(vmaFindMemoryTypeIndexForBufferInfo(allocator, &shape, &readable, &type));
    VkBuffer buffer;
    VmaAllocation allocation;
    VmaAllocationInfo placed;
    require(vmaCreateBuffer(allocator, &shape, &readable, &buffer, &allocation, &placed));
    vkCmdFillBuffer(gpu.begin(), buffer, 0, VK_WHOLE_SIZE, 0x600d);
    gpu.finish();
    std::printf("%x\n", static_cast<const uint32_t*>(placed.pMappedData)[15]);
    vmaDestroyBuffer(allocator, buffer, allocation);
    vmaDestroyAllocator(allocator);
}
