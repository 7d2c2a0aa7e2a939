// What VK_KHR_display tells of the displays, gathered into plain lists.
#pragma once

#include <string>
#include <vector>

#include "board/common/vulkan.h"

namespace vitrine::board {

struct Plane {
    uint32_t index = 0;
    uint32_t stackIndex = 0;
    VkDisplayPlaneCapabilitiesKHR capabilities = {};  // in the display's first mode
};

struct Display {
    std::string name;
    VkDisplayPropertiesKHR properties = {};
    std::vector<VkDisplayModePropertiesKHR> modes;  // the best one first
    std::vector<Plane> planes;                      // from the bottom up, so the primary plane is first

    VkExtent2D modeSize() const { return modes.front().parameters.visibleRegion; }
    double refreshPeriod() const { return 1000.0 / modes.front().parameters.refreshRate; }
};

// The connected displays that have a mode and a plane.
std::vector<Display> listDisplays(const Instance& instance);

// Whether the plane can show an image unscaled at `area` of the mode.
bool canShow(const Plane& plane, const VkRect2D& area);

// A surface on the plane, in the display's first mode. It lives as long as `owner`.
VkSurfaceKHR createSurface(const Instance& instance, const Display& display, const Plane& plane, VkExtent2D size,
                           Cleanup& owner);

VkSurfaceCapabilitiesKHR capabilitiesOf(const Instance& instance, VkSurfaceKHR surface);

// What turns an upright picture to suit the way that the panel is mounted.
VkSurfaceTransformFlagBitsKHR mounting(const Instance& instance, const Display& display);

}  // namespace vitrine::board
