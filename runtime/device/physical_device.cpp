#include "runtime/device/physical_device.h"

#include <unistd.h>

#include <algorithm>

#include "raster/image/layout.h"
#include "runtime/api/structures.h"
#include "runtime/device/instance.h"

namespace vitrine {
namespace {

constexpr VkQueueFamilyProperties kQueueFamily{
    VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT, PhysicalDevice::kQueueCount, 64, {1, 1, 1}};

}  // namespace

VkDeviceSize PhysicalDevice::heapSize() {
    // A quarter of the machine is left to the kernel and the application. The cap is half a 32-bit address
    // space; it also keeps programs that size their images by the heap within maxResourceSize.
    const auto installed = VkDeviceSize(sysconf(_SC_PHYS_PAGES)) * VkDeviceSize(sysconf(_SC_PAGESIZE));
    return std::min<VkDeviceSize>(installed / 4 * 3, raster::kMaxImageBytes);
}

uint32_t PhysicalDevice::minorVersion() const {
    return std::min(VK_API_VERSION_MINOR(kApiVersion), instance_.settings().maxMinorVersion);
}

bool PhysicalDevice::claimHeap(VkDeviceSize size) {
    if ((heapUsed_ += size) <= heapSize()) return true;
    releaseHeap(size);
    return false;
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

VITRINE_ENTRY VkResult vkEnumerateDeviceExtensionProperties(VkPhysicalDevice physicalDevice, const char* layer,
                                                            uint32_t* count, VkExtensionProperties* properties) {
    return listExtensions(Level::Device, PhysicalDevice::from(physicalDevice)->minorVersion(), layer, count,
                          properties);
}

// Tools are layers, which add themselves to this list.
VITRINE_ENTRY VkResult vkGetPhysicalDeviceToolProperties(VkPhysicalDevice, uint32_t* count,
                                                         VkPhysicalDeviceToolProperties* tools) {
    return OutputArray(count, tools).result();
}

}  // namespace vitrine
