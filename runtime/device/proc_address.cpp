// Finding commands by name, for applications and for the Vulkan loader.
#include <algorithm>
#include <cstring>

#include "runtime/api/dispatch.h"
#include "runtime/device/device.h"
#include "runtime/include/vitrine/commands.h"

namespace vitrine {
namespace {

// A device has no command past the version that the application asked for (vkGetDeviceProcAddr). Before maintenance5
// that is only advice, and programs that name no version do rely on Vulkan 1.1.
uint32_t minorVersionOf(const Device& device) {
    const uint32_t least = device.extensions().has(VK_KHR_MAINTENANCE_5_EXTENSION_NAME) ? 0 : 1;
    return std::clamp(device.instance().requestedMinorVersion(), least, device.physicalDevice().minorVersion());
}

}  // namespace

VITRINE_ENTRY PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char* name) {
    const CommandEntry* command = findCommand(name);
    if (!command) return nullptr;
    if (std::strcmp(name, "vkGetInstanceProcAddr") == 0) return command->function;
    if (command->level == Level::Global) return instance ? nullptr : command->function;
    return instance && isEnabled(*command, Level::Instance, VK_API_VERSION_MINOR(kApiVersion),
                                 Instance::from(instance)->extensions())
               ? command->function
               : nullptr;
}

VITRINE_ENTRY PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice handle, const char* name) {
    const CommandEntry* command = findCommand(name);
    const Device* device = Device::from(handle);
    if (!command || !device || command->level != Level::Device) return nullptr;
    return isEnabled(*command, Level::Device, minorVersionOf(*device), device->extensions()) ? command->function
                                                                                             : nullptr;
}

VITRINE_ENTRY PFN_vkVoidFunction vitrine_find_command(const char* name) {
    const CommandEntry* command = findCommand(name);
    return command ? command->function : nullptr;
}

VITRINE_ENTRY VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t* version) {
    // Before version 3 the loader makes surfaces of its own, and after 5 nothing is added that a driver needs.
    if (*version < 3) return VK_ERROR_INCOMPATIBLE_DRIVER;
    *version = std::min(*version, 5U);
    return VK_SUCCESS;
}

VITRINE_ENTRY PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char* name) {
    return vkGetInstanceProcAddr(instance, name);
}

VITRINE_ENTRY PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char* name) {
    const CommandEntry* command = findCommand(name);
    return command && command->level == Level::PhysicalDevice ? vkGetInstanceProcAddr(instance, name) : nullptr;
}

}  // namespace vitrine
