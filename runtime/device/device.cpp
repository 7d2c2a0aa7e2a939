#include "runtime/device/device.h"

#include "runtime/api/structures.h"
#include "runtime/device/features.h"
#include "runtime/queue/queue.h"

namespace vitrine {

VITRINE_DEVICE_EXTENSION(VK_KHR_device_group, 4);

Device::Device(const Allocator& allocator, PhysicalDevice& physicalDevice, const VkDeviceCreateInfo&)
    : allocator_(allocator), physicalDevice_(physicalDevice) {}

VkResult Device::initialise(PhysicalDevice&, const VkDeviceCreateInfo& info) {
    VkResult result =
        extensions_.enable(instance(), Level::Device, {info.ppEnabledExtensionNames, info.enabledExtensionCount});
    if (result == VK_SUCCESS) result = checkFeatures(instance(), info);
    if (result != VK_SUCCESS) return result;
    if (!collectInputs(info.pNext, VK_STRUCTURE_TYPE_DEVICE_DEVICE_MEMORY_REPORT_CREATE_INFO_EXT, memoryListeners_)) {
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    for (const VkDeviceQueueCreateInfo& family : std::span(info.pQueueCreateInfos, info.queueCreateInfoCount)) {
        if (family.queueFamilyIndex != 0 || family.queueCount > PhysicalDevice::kQueueCount - queueCount_) {
            return fail(instance(), VK_ERROR_INITIALIZATION_FAILED,
                        "cannot create %u queues of family %u; there is only family 0, with %u queues",
                        family.queueCount, family.queueFamilyIndex, PhysicalDevice::kQueueCount);
        }
        for (uint32_t index = 0; index < family.queueCount; ++index) {
            VkQueue queue;
            if (result = createObject<Queue>(allocator_, &queue, *this, family); result != VK_SUCCESS) return result;
            queues_[queueCount_++] = Queue::from(queue);
        }
    }
    return VK_SUCCESS;
}

Device::~Device() {
    // A queue may still be waiting for a signal that can no longer come.
    signal([this] { lost_ = true; });
    for (Queue* queue : queues()) allocator_.destroy(queue);
    queueCount_ = 0;
    presentation_.destroy();
}

void Device::lose(const char* reason) {
    bool already = false;
    signal([&] { already = lost_.exchange(true); });
    if (already) return;
    log(instance(), Severity::Error, "the device is lost: %s", reason);
    if (Subsystem* presentation = presentation_.subsystem) presentation->deviceLost();
}

VkResult Device::waitIdle() const {
    for (Queue* queue : queues()) queue->waitIdle();
    return status();
}

VITRINE_ENTRY VkResult vkCreateDevice(VkPhysicalDevice handle, const VkDeviceCreateInfo* info,
                                      const VkAllocationCallbacks* callbacks, VkDevice* device) {
    PhysicalDevice& physicalDevice = *PhysicalDevice::from(handle);
    const Allocator allocator =
        physicalDevice.instance().allocator().forChild(callbacks, VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    return createObject<Device>(allocator, device, physicalDevice, *info);
}

VITRINE_ENTRY void vkDestroyDevice(VkDevice handle, const VkAllocationCallbacks*) {
    if (Device* device = Device::from(handle)) device->allocator().destroy(device);
}

VITRINE_ENTRY void vkGetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue* queue) {
    const auto queues = Device::from(device)->queues();
    *queue = family == 0 && index < queues.size() ? queues[index]->handle() : VK_NULL_HANDLE;
}

VITRINE_ENTRY void vkGetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2* info, VkQueue* queue) {
    *queue = VK_NULL_HANDLE;
    if (info->flags == 0) vkGetDeviceQueue(device, info->queueFamilyIndex, info->queueIndex, queue);
}

VITRINE_ENTRY VkResult vkDeviceWaitIdle(VkDevice device) { return Device::from(device)->waitIdle(); }

VITRINE_ENTRY void vkGetDeviceGroupPeerMemoryFeatures(VkDevice, uint32_t, uint32_t, uint32_t,
                                                      VkPeerMemoryFeatureFlags* features) {
    *features = VK_PEER_MEMORY_FEATURE_COPY_SRC_BIT | VK_PEER_MEMORY_FEATURE_COPY_DST_BIT |
                VK_PEER_MEMORY_FEATURE_GENERIC_SRC_BIT | VK_PEER_MEMORY_FEATURE_GENERIC_DST_BIT;
}

// A group of one has a single valid mask.
VITRINE_ENTRY void vkCmdSetDeviceMask(VkCommandBuffer, uint32_t) {}

}  // namespace vitrine
