// Finding commands by name, for applications and for the Vulkan loader.
#include <algorithm>
#include <cstring>

#include "runtime/device/device.h"

namespace vitrine {
namespace {

const CommandEntry* findCommand(const char* name) {
    if (!name) return nullptr;
    const auto table = commandTable();
    const auto found = std::partition_point(table.begin(), table.end(), [name](const CommandEntry& entry) {
        return std::strcmp(nameAt(entry.name), name) < 0;
    });
    return found != table.end() && std::strcmp(nameAt(found->name), name) == 0 ? &*found : nullptr;
}

// Without a device, every device extension counts: the application may yet enable it.
bool isEnabled(const CommandEntry& command, const Instance& instance, const Device* device) {
    return std::any_of(std::begin(command.enabledBy), std::end(command.enabledBy), [&](uint8_t index) {
        if (index == CommandEntry::kNever) return false;
        if (index == CommandEntry::kCore) return true;
        if (extensionTable()[index].level == Level::Instance) return instance.extensions().hasIndex(index);
        return !device || device->extensions().hasIndex(index);
    });
}

}  // namespace

VITRINE_ENTRY PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char* name) {
    const CommandEntry* command = findCommand(name);
    if (!command) return nullptr;
    if (std::strcmp(name, "vkGetInstanceProcAddr") == 0) return command->function;
    if (command->level == Level::Global) return instance ? nullptr : command->function;
    return instance && isEnabled(*command, *Instance::from(instance), nullptr) ? command->function : nullptr;
}

VITRINE_ENTRY PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice handle, const char* name) {
    const CommandEntry* command = findCommand(name);
    const Device* device = Device::from(handle);
    if (!command || !device || command->level != Level::Device) return nullptr;
    return isEnabled(*command, device->instance(), device) ? command->function : nullptr;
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
