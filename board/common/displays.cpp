#include "board/common/displays.h"

#include <algorithm>

namespace vitrine::board {
namespace {

std::vector<Plane> listPlanes(VkPhysicalDevice gpu, const Display& display) {
    std::vector<Plane> planes;
    const auto all = VK_LIST(VkDisplayPlanePropertiesKHR, vkGetPhysicalDeviceDisplayPlanePropertiesKHR, gpu);
    for (uint32_t index = 0; index < all.size(); ++index) {
        const auto served = VK_LIST(VkDisplayKHR, vkGetDisplayPlaneSupportedDisplaysKHR, gpu, index);
        if (std::find(served.begin(), served.end(), display.properties.display) == served.end()) continue;
        if (all[index].currentDisplay && all[index].currentDisplay != display.properties.display) continue;
        Plane plane = {index, all[index].currentStackIndex};
        VK_CHECK(vkGetDisplayPlaneCapabilitiesKHR, gpu, display.modes.front().displayMode, index, &plane.capabilities);
        planes.push_back(plane);
    }
    std::stable_sort(planes.begin(), planes.end(),
                     [](const Plane& a, const Plane& b) { return a.stackIndex < b.stackIndex; });
    return planes;
}

template <typename Number>
bool within(Number value, Number low, Number high) {
    return low <= value && value <= high;
}

}  // namespace

std::vector<Display> listDisplays(const Instance& instance) {
    std::vector<Display> displays;
    VkPhysicalDevice gpu = instance.gpu();
    for (const auto& properties : VK_LIST(VkDisplayPropertiesKHR, vkGetPhysicalDeviceDisplayPropertiesKHR, gpu)) {
        Display display = {properties.displayName ? properties.displayName : "", properties};
        display.modes = VK_LIST(VkDisplayModePropertiesKHR, vkGetDisplayModePropertiesKHR, gpu, properties.display);
        if (display.modes.empty()) continue;
        display.planes = listPlanes(gpu, display);
        if (!display.planes.empty()) displays.push_back(std::move(display));
    }
    return displays;
}

bool canShow(const Plane& plane, const VkRect2D& area) {
    const VkDisplayPlaneCapabilitiesKHR& can = plane.capabilities;
    return (can.supportedAlpha & VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR) &&
           within(area.offset.x, can.minDstPosition.x, can.maxDstPosition.x) &&
           within(area.offset.y, can.minDstPosition.y, can.maxDstPosition.y) &&
           within(area.extent.width, can.minDstExtent.width, can.maxDstExtent.width) &&
           within(area.extent.height, can.minDstExtent.height, can.maxDstExtent.height);
}

VkSurfaceKHR createSurface(const Instance& instance, const Display& display, const Plane& plane, VkExtent2D size,
                           Cleanup& owner) {
    const VkDisplaySurfaceCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
                                                .displayMode = display.modes.front().displayMode,
                                                .planeIndex = plane.index,
                                                .planeStackIndex = plane.stackIndex,
                                                .transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                                .alphaMode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
                                                .imageExtent = size};
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    VK_CHECK(vkCreateDisplayPlaneSurfaceKHR, instance.handle(), &info, nullptr, &surface);
    owner.add(vkDestroySurfaceKHR, instance.handle(), surface);
    return surface;
}

VkSurfaceCapabilitiesKHR capabilitiesOf(const Instance& instance, VkSurfaceKHR surface) {
    VkSurfaceCapabilitiesKHR capabilities;
    VK_CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, instance.gpu(), surface, &capabilities);
    return capabilities;
}

VkSurfaceTransformFlagBitsKHR mounting(const Instance& instance, const Display& display) {
    Cleanup cleanup;
    VkSurfaceKHR surface = createSurface(instance, display, display.planes.front(), display.modeSize(), cleanup);
    return capabilitiesOf(instance, surface).currentTransform;
}

}  // namespace vitrine::board
