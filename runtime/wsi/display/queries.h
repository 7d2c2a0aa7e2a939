// VK_KHR_get_display_properties2 wraps each of VK_KHR_display's structures; this lets one function fill both kinds.
#pragma once

#include "runtime/api/structures.h"
#include "runtime/device/instance.h"

namespace vitrine {

inline DisplaySystem& displaysOf(VkPhysicalDevice physicalDevice) {
    return PhysicalDevice::from(physicalDevice)->instance().displays();
}

template <class T>
T& unwrapped(T& properties) {
    return properties;
}
inline VkDisplayPropertiesKHR& unwrapped(VkDisplayProperties2KHR& outer) { return outer.displayProperties; }
inline VkDisplayModePropertiesKHR& unwrapped(VkDisplayModeProperties2KHR& outer) { return outer.displayModeProperties; }
inline VkDisplayPlanePropertiesKHR& unwrapped(VkDisplayPlaneProperties2KHR& outer) {
    return outer.displayPlaneProperties;
}

}  // namespace vitrine
