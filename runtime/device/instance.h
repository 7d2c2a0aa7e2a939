#pragma once

#include "runtime/api/extensions.h"
#include "runtime/api/log.h"
#include "runtime/device/display_system.h"
#include "runtime/device/physical_device.h"
#include "runtime/device/subsystem.h"
#include "runtime/device/trace.h"
#include "runtime/settings/settings.h"

namespace vitrine {

class Instance : public DispatchableObject<Instance, VkInstance>, public Logger {
public:
    Instance(const Allocator& allocator, const VkInstanceCreateInfo& info);
    VkResult initialise(const VkInstanceCreateInfo& info);
    ~Instance();

    const Allocator& allocator() const { return allocator_; }
    const ExtensionSet& extensions() const { return extensions_; }
    // The x of the Vulkan 1.x that the application was written for.
    uint32_t requestedMinorVersion() const { return requestedMinorVersion_; }
    PhysicalDevice& physicalDevice() { return physicalDevice_; }
    const Settings& settings() const { return settings_; }
    const Trace& trace() const { return trace_; }
    SubsystemSlot& presentation() { return presentation_; }
    DisplaySystem& displays() { return displays_; }

private:
    Allocator allocator_;
    uint32_t requestedMinorVersion_;
    Settings settings_;
    Trace trace_;
    ExtensionSet extensions_;
    PhysicalDevice physicalDevice_{*this};
    DisplaySystem displays_{*this};
    SubsystemSlot presentation_;
};

// The allocator for an object that belongs to an instance.
inline Allocator childAllocator(VkInstance instance, const VkAllocationCallbacks* callbacks) {
    return Instance::from(instance)->allocator().forChild(callbacks);
}

}  // namespace vitrine
