#pragma once

#include "runtime/include/vitrine/vulkan_extensions.h"

#include "runtime/api/object.h"
#include "runtime/present/output.h"

namespace vitrine {

// In the order in which they are offered.
constexpr VkPresentModeKHR kPresentModes[] = {
    VK_PRESENT_MODE_FIFO_KHR,
    VK_PRESENT_MODE_MAILBOX_KHR,
    VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
    VK_PRESENT_MODE_FIFO_RELAXED_KHR,
    VK_PRESENT_MODE_IMMEDIATE_KHR,
    VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
    VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR,
};

constexpr bool isShared(VkPresentModeKHR mode) {
    return mode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR || mode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
}

// Mailbox never blocks with one image on screen, one in the flip, one waiting and one being drawn.
constexpr uint32_t imagesNeededFor(VkPresentModeKHR mode) {
    return isShared(mode) ? 1 : mode == VK_PRESENT_MODE_MAILBOX_KHR ? 4 : 2;
}

// A plane in a mode of a display, or nothing at all. Making one changes no display.
class Surface : public Object<Surface, VkSurfaceKHR> {
public:
    Surface() : destination_{.identity = this} {}
    explicit Surface(const VkDisplaySurfaceCreateInfoKHR& info);

    const present::Destination& destination() const { return destination_; }
    // Meaningful for a display surface only.
    const VkDisplaySurfaceCreateInfoKHR& info() const { return info_; }

    VkResult status() const;
    VkSurfaceCapabilitiesKHR capabilities() const;
    bool offers(VkPresentModeKHR mode) const;
    bool offers(VkFormat format, VkColorSpaceKHR colourSpace) const;

private:
    present::Destination destination_;
    VkDisplaySurfaceCreateInfoKHR info_{};
};

}  // namespace vitrine
