#include "runtime/device/device.h"

#include <utility>

#include "runtime/api/structures.h"
#include "runtime/device/features.h"

namespace vitrine {
namespace {

bool usesDeviceAddresses(const VkDeviceCreateInfo& info) {
    const auto* core =
        findInput<VkPhysicalDeviceVulkan12Features>(info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    const auto* own = findInput<VkPhysicalDeviceBufferDeviceAddressFeatures>(
        info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES);
    return (core && core->bufferDeviceAddress) || (own && own->bufferDeviceAddress);
}

}  // namespace

Device::Device(const Allocator& allocator, PhysicalDevice& physicalDevice, const VkDeviceCreateInfo&)
    : allocator_(allocator), physicalDevice_(physicalDevice), extensions_(instance().extensions()) {}

VkResult Device::initialise(PhysicalDevice&, const VkDeviceCreateInfo& info) {
    VkResult result = extensions_.enable(instance(), Level::Device, physicalDevice_.minorVersion(),
                                         {info.ppEnabledExtensionNames, info.enabledExtensionCount});
    if (result == VK_SUCCESS) result = checkFeatures(instance(), info);
    if (result != VK_SUCCESS) return result;
    if (usesDeviceAddresses(info) && !addresses_.open()) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!collectInputs(info.pNext, VK_STRUCTURE_TYPE_DEVICE_DEVICE_MEMORY_REPORT_CREATE_INFO_EXT, memoryListeners_)) {
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    return VK_SUCCESS;
}

Device::~Device() {
    // A queue may still be waiting for a signal that can no longer come.
    signal([this] { lost_ = true; });
    if (queues_) std::exchange(queues_, nullptr)->destroy();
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
    if (queues_) queues_->waitIdle();
    return status();
}

VITRINE_ENTRY void vkDestroyDevice(VkDevice handle, const VkAllocationCallbacks*) {
    if (Device* device = Device::from(handle)) device->allocator().destroy(device);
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
