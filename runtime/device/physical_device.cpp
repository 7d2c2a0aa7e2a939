#include "runtime/device/physical_device.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "raster/image/layout.h"
#include "runtime/api/structures.h"
#include "runtime/device/instance.h"
#include "runtime/settings/renderer_options.h"
#include "runtime/version.h"

namespace vitrine {

VITRINE_INSTANCE_EXTENSION(VK_KHR_get_physical_device_properties2, 2);
VITRINE_DEVICE_EXTENSION(VK_KHR_driver_properties, 1);
VITRINE_DEVICE_EXTENSION(VK_KHR_maintenance1, 2);
VITRINE_DEVICE_EXTENSION(VK_KHR_maintenance2, 1);
VITRINE_DEVICE_EXTENSION(VK_KHR_maintenance3, 1);

namespace {

constexpr uint32_t kDriverVersion =
    VK_MAKE_API_VERSION(0, VITRINE_VERSION_MAJOR, VITRINE_VERSION_MINOR, VITRINE_VERSION_PATCH);

void writeUuid(uint8_t (&uuid)[VK_UUID_SIZE], char kind) {
    const uint8_t bytes[VK_UUID_SIZE] = {'v',
                                         'i',
                                         't',
                                         'r',
                                         'i',
                                         'n',
                                         'e',
                                         uint8_t(kind),
                                         VITRINE_VERSION_MAJOR,
                                         VITRINE_VERSION_MINOR,
                                         VITRINE_VERSION_PATCH};
    std::memcpy(uuid, bytes, sizeof bytes);
}

constexpr VkQueueFamilyProperties kQueueFamily{
    VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT, PhysicalDevice::kQueueCount, 64, {1, 1, 1}};

}  // namespace

VkDeviceSize PhysicalDevice::heapSize() {
    // A quarter of the machine is left to the kernel and the application. The cap is half a 32-bit address
    // space; it also keeps programs that size their images by the heap within maxResourceSize.
    const auto installed = VkDeviceSize(sysconf(_SC_PHYS_PAGES)) * VkDeviceSize(sysconf(_SC_PAGESIZE));
    return std::min<VkDeviceSize>(installed / 4 * 3, raster::kMaxImageBytes);
}

bool PhysicalDevice::claimHeap(VkDeviceSize size) {
    if ((heapUsed_ += size) <= heapSize()) return true;
    releaseHeap(size);
    return false;
}

VITRINE_ENTRY void vkGetPhysicalDeviceProperties(VkPhysicalDevice physicalDevice,
                                                 VkPhysicalDeviceProperties* properties) {
    // Vitrine has neither a PCI nor a Khronos vendor ID.
    *properties = {.apiVersion = PhysicalDevice::kApiVersion,
                   .driverVersion = kDriverVersion,
                   .deviceType = VK_PHYSICAL_DEVICE_TYPE_CPU,
                   .limits = PhysicalDevice::limits()};
    const raster::Isa isa = chosenIsa(PhysicalDevice::from(physicalDevice)->instance().settings());
    snprintf(properties->deviceName, sizeof properties->deviceName, "Vitrine (%s)", raster::nameOf(isa));
    writeUuid(properties->pipelineCacheUUID, 'c');
}

VITRINE_ENTRY void vkGetPhysicalDeviceProperties2(VkPhysicalDevice physicalDevice,
                                                  VkPhysicalDeviceProperties2* properties) {
    vkGetPhysicalDeviceProperties(physicalDevice, &properties->properties);
    for (auto* link = static_cast<VkBaseOutStructure*>(properties->pNext); link; link = link->pNext) {
        fillChainedProperties(*PhysicalDevice::from(physicalDevice), *link);
    }
}

VITRINE_PROPERTIES(VkPhysicalDeviceIDProperties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES) {
    properties = {properties.sType, properties.pNext};
    writeUuid(properties.deviceUUID, 'p');
    writeUuid(properties.driverUUID, 'd');
}

VITRINE_PROPERTIES(VkPhysicalDeviceDriverProperties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES) {
    // Not certified, and with no registered driver ID: both stay zero.
    properties = {properties.sType, properties.pNext};
    std::strncpy(properties.driverName, "Vitrine", sizeof properties.driverName);
    snprintf(properties.driverInfo, sizeof properties.driverInfo, "%d.%d.%d", VITRINE_VERSION_MAJOR,
             VITRINE_VERSION_MINOR, VITRINE_VERSION_PATCH);
}

VITRINE_PROPERTIES(VkPhysicalDeviceSubgroupProperties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES) {
    properties = {properties.sType, properties.pNext, 1,
                  VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT,
                  VK_SUBGROUP_FEATURE_BASIC_BIT};
}

VITRINE_PROPERTIES(VkPhysicalDevicePointClippingProperties,
                   VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_POINT_CLIPPING_PROPERTIES) {
    properties.pointClippingBehavior = VK_POINT_CLIPPING_BEHAVIOR_ALL_CLIP_PLANES;
}

VITRINE_PROPERTIES(VkPhysicalDeviceProtectedMemoryProperties,
                   VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_PROPERTIES) {
    properties.protectedNoFault = VK_FALSE;
}

VITRINE_PROPERTIES(VkPhysicalDeviceMaintenance3Properties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES) {
    properties.maxPerSetDescriptors = PhysicalDevice::kMaxSetDescriptors;
    properties.maxMemoryAllocationSize = PhysicalDevice::kMaxAllocationSize;
}

VITRINE_ENTRY void vkGetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice, uint32_t* count,
                                                            VkQueueFamilyProperties* families) {
    OutputArray(count, families).push(kQueueFamily);
}

VITRINE_ENTRY void vkGetPhysicalDeviceQueueFamilyProperties2(VkPhysicalDevice, uint32_t* count,
                                                             VkQueueFamilyProperties2* families) {
    VkQueueFamilyProperties2* family = OutputArray(count, families).next();
    if (!family) return;
    family->queueFamilyProperties = kQueueFamily;
    if (auto* global = findOutput<VkQueueFamilyGlobalPriorityPropertiesKHR>(
            family->pNext, VK_STRUCTURE_TYPE_QUEUE_FAMILY_GLOBAL_PRIORITY_PROPERTIES_KHR)) {
        *global = {global->sType,
                   global->pNext,
                   4,
                   {VK_QUEUE_GLOBAL_PRIORITY_LOW_KHR, VK_QUEUE_GLOBAL_PRIORITY_MEDIUM_KHR,
                    VK_QUEUE_GLOBAL_PRIORITY_HIGH_KHR, VK_QUEUE_GLOBAL_PRIORITY_REALTIME_KHR}};
    }
}

VITRINE_ENTRY void vkGetPhysicalDeviceMemoryProperties(VkPhysicalDevice, VkPhysicalDeviceMemoryProperties* properties) {
    constexpr VkMemoryPropertyFlags kHost =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
    *properties = {2,
                   {{VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0}, {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | kHost, 0}},
                   1,
                   {{PhysicalDevice::heapSize(), VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}}};
}

VITRINE_ENTRY void vkGetPhysicalDeviceMemoryProperties2(VkPhysicalDevice physicalDevice,
                                                        VkPhysicalDeviceMemoryProperties2* properties) {
    vkGetPhysicalDeviceMemoryProperties(physicalDevice, &properties->memoryProperties);
}

}  // namespace vitrine
