#include "runtime/device/instance.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "runtime/api/structures.h"
#include "runtime/settings/renderer_options.h"

namespace vitrine {

Instance::Instance(const Allocator& allocator, const VkInstanceCreateInfo& info)
    : Logger(allocator),
      allocator_(allocator),
      requestedMinorVersion_(info.pApplicationInfo ? VK_API_VERSION_MINOR(info.pApplicationInfo->apiVersion) : 0) {}

VkResult Instance::initialise(const VkInstanceCreateInfo& info) {
    if (!keepChainedMessengers(info.pNext)) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (SettingsError error; !readSettings(environ, settings_, error)) {
        return fail(*this, VK_ERROR_INITIALIZATION_FAILED, "%s", error.message);
    }
    printUpTo(settings_.log);
    if (const raster::Isa isa = chosenIsa(settings_); !raster::isAvailable(isa)) {
        return fail(*this, VK_ERROR_INITIALIZATION_FAILED,
                    "VITRINE_SIMD names %s, which cannot run here; unset it to get %s", raster::nameOf(isa),
                    raster::nameOf(raster::bestIsa()));
    }
    if (settings_.trace[0] && !trace_.open(settings_.trace)) {
        return fail(*this, VK_ERROR_INITIALIZATION_FAILED,
                    "VITRINE_TRACE: cannot write %s: %s; name a file in a writable folder", settings_.trace,
                    std::strerror(errno));
    }
    if (info.enabledLayerCount) {
        return fail(*this, VK_ERROR_LAYER_NOT_PRESENT,
                    "the layer %s needs the Vulkan loader; link libvulkan and select Vitrine's loader driver",
                    info.ppEnabledLayerNames[0]);
    }
    const VkResult result = extensions_.enable(*this, Level::Instance, VK_API_VERSION_MINOR(kApiVersion),
                                               {info.ppEnabledExtensionNames, info.enabledExtensionCount});
    setChainedListening(false);
    return result;
}

Instance::~Instance() {
    setChainedListening(true);
    presentation_.destroy();
}

VITRINE_ENTRY VkResult vkEnumerateInstanceVersion(uint32_t* version) {
    *version = kApiVersion;
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkCreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* callbacks,
                                        VkInstance* instance) {
    return createObject<Instance>(Allocator(callbacks, VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE), instance, *info);
}

VITRINE_ENTRY void vkDestroyInstance(VkInstance handle, const VkAllocationCallbacks*) {
    if (Instance* instance = Instance::from(handle)) instance->allocator().destroy(instance);
}

VITRINE_ENTRY VkResult vkEnumeratePhysicalDevices(VkInstance instance, uint32_t* count, VkPhysicalDevice* devices) {
    OutputArray out(count, devices);
    out.push(Instance::from(instance)->physicalDevice().handle());
    return out.result();
}

VITRINE_ENTRY VkResult vkEnumeratePhysicalDeviceGroups(VkInstance instance, uint32_t* count,
                                                       VkPhysicalDeviceGroupProperties* groups) {
    OutputArray out(count, groups);
    if (VkPhysicalDeviceGroupProperties* group = out.next()) {
        *group = {group->sType, group->pNext, 1, {Instance::from(instance)->physicalDevice().handle()}, VK_FALSE};
    }
    return out.result();
}

}  // namespace vitrine
