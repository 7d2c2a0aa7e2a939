// Creating a device together with its queues, and finding them.
#include <utility>

#include "runtime/queue/queue.h"

namespace vitrine {
namespace {

class DeviceQueues final : public QueueSet {
public:
    explicit DeviceQueues(Device& device) : device_(device) {}

    VkResult add(const VkDeviceQueueCreateInfo& family) {
        if (family.queueFamilyIndex != 0 || family.queueCount > PhysicalDevice::kQueueCount - count_) {
            return fail(device_.instance(), VK_ERROR_INITIALIZATION_FAILED,
                        "cannot create %u queues of family %u; there is only family 0, with %u queues",
                        family.queueCount, family.queueFamilyIndex, PhysicalDevice::kQueueCount);
        }
        for (const uint32_t end = count_ + family.queueCount; count_ < end; ++count_) {
            const VkResult result = createObject<Queue>(device_.allocator(), &queues_[count_], device_, family, count_);
            if (result != VK_SUCCESS) return result;
        }
        return VK_SUCCESS;
    }

    VkQueue at(uint32_t index) const { return index < count_ ? queues_[index] : VK_NULL_HANDLE; }

    void waitIdle() const override {
        for (VkQueue queue : std::span(queues_, count_)) Queue::from(queue)->waitIdle();
    }

    void destroy() override {
        for (VkQueue queue : std::span(queues_, count_)) device_.allocator().destroy(Queue::from(queue));
        device_.allocator().destroy(this);
    }

private:
    Device& device_;
    VkQueue queues_[PhysicalDevice::kQueueCount]{};
    uint32_t count_ = 0;
};

VkResult createQueues(Device& device, const VkDeviceCreateInfo& info) {
    auto* queues = device.allocator().create<DeviceQueues>(device);
    if (!queues) return VK_ERROR_OUT_OF_HOST_MEMORY;
    device.adoptQueues(*queues);
    for (const VkDeviceQueueCreateInfo& family : std::span(info.pQueueCreateInfos, info.queueCreateInfoCount)) {
        if (const VkResult result = queues->add(family); result != VK_SUCCESS) return result;
    }
    return VK_SUCCESS;
}

}  // namespace

VITRINE_ENTRY VkResult vkCreateDevice(VkPhysicalDevice handle, const VkDeviceCreateInfo* info,
                                      const VkAllocationCallbacks* callbacks, VkDevice* device) {
    PhysicalDevice& physicalDevice = *PhysicalDevice::from(handle);
    const Allocator allocator =
        physicalDevice.instance().allocator().forChild(callbacks, VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    VkResult result = createObject<Device>(allocator, device, physicalDevice, *info);
    if (result == VK_SUCCESS) result = createQueues(*Device::from(*device), *info);
    if (result != VK_SUCCESS) allocator.destroy(Device::from(std::exchange(*device, nullptr)));
    return result;
}

VITRINE_ENTRY void vkGetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue* queue) {
    *queue = family == 0 ? static_cast<DeviceQueues&>(Device::from(device)->queues()).at(index) : VK_NULL_HANDLE;
}

VITRINE_ENTRY void vkGetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2* info, VkQueue* queue) {
    *queue = VK_NULL_HANDLE;
    if (info->flags == 0) vkGetDeviceQueue(device, info->queueFamilyIndex, info->queueIndex, queue);
}

VITRINE_ENTRY VkResult vkQueueBindSparse(VkQueue queue, uint32_t, const VkBindSparseInfo*, VkFence) {
    return fail(Queue::from(queue)->device().instance(), VK_ERROR_FEATURE_NOT_PRESENT,
                "sparse binding is not supported; bind whole resources to memory instead");
}

}  // namespace vitrine
