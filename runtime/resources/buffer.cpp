#include "runtime/resources/buffer.h"

#include "raster/image/layout.h"

namespace vitrine {
namespace {

VkMemoryRequirements requirementsOf(VkDeviceSize size) {
    return {size, PhysicalDevice::limits().minStorageBufferOffsetAlignment, PhysicalDevice::kAllMemoryTypes};
}

}  // namespace

BufferView::BufferView(const VkBufferViewCreateInfo& info) {
    const std::span<uint8_t> bytes = Buffer::from(info.buffer)->range(info.offset, info.range);
    texture_ = raster::texelBufferTexture(bytes.data(), bytes.size(), info.format);
}

VITRINE_ENTRY VkResult vkCreateBuffer(VkDevice device, const VkBufferCreateInfo* info,
                                      const VkAllocationCallbacks* callbacks, VkBuffer* buffer) {
    if (info->size > PhysicalDevice::kMaxAllocationSize) {
        *buffer = VK_NULL_HANDLE;
        return fail(Device::from(device)->instance(), VK_ERROR_OUT_OF_DEVICE_MEMORY,
                    "a buffer of %llu bytes exceeds maxMemoryAllocationSize; split it",
                    static_cast<unsigned long long>(info->size));
    }
    return createObject<Buffer>(childAllocator(device, callbacks), buffer, *Device::from(device), *info);
}

VITRINE_ENTRY void vkDestroyBuffer(VkDevice device, VkBuffer buffer, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Buffer::from(buffer));
}

VITRINE_ENTRY void vkGetBufferMemoryRequirements(VkDevice, VkBuffer buffer, VkMemoryRequirements* requirements) {
    *requirements = requirementsOf(Buffer::from(buffer)->size());
}

VITRINE_ENTRY void vkGetBufferMemoryRequirements2(VkDevice, const VkBufferMemoryRequirementsInfo2* info,
                                                  VkMemoryRequirements2* requirements) {
    describeRequirements(requirementsOf(Buffer::from(info->buffer)->size()), *requirements);
}

VITRINE_ENTRY void vkGetDeviceBufferMemoryRequirements(VkDevice, const VkDeviceBufferMemoryRequirements* info,
                                                       VkMemoryRequirements2* requirements) {
    describeRequirements(requirementsOf(info->pCreateInfo->size), *requirements);
}

VITRINE_ENTRY VkDeviceAddress vkGetBufferDeviceAddress(VkDevice, const VkBufferDeviceAddressInfo* info) {
    return Buffer::from(info->buffer)->address();
}

VITRINE_ENTRY VkResult vkBindBufferMemory(VkDevice, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset) {
    Buffer::from(buffer)->bind(*DeviceMemory::from(memory), offset);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkBindBufferMemory2(VkDevice, uint32_t count, const VkBindBufferMemoryInfo* infos) {
    for (const auto& info : std::span(infos, count))
        Buffer::from(info.buffer)->bind(*DeviceMemory::from(info.memory), info.memoryOffset);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkCreateBufferView(VkDevice device, const VkBufferViewCreateInfo* info,
                                          const VkAllocationCallbacks* callbacks, VkBufferView* view) {
    return createObject<BufferView>(childAllocator(device, callbacks), view, *info);
}

VITRINE_ENTRY void vkDestroyBufferView(VkDevice device, VkBufferView view, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(BufferView::from(view));
}

}  // namespace vitrine
