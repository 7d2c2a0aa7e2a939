// The first display's primary plane, for a scene that is presented. It lives until the process ends.
#pragma once
#include "vulkan_device.h"

class Swapchain {
public:
    Swapchain(VulkanDevice& device, VkExtent2D extent, VkFormat format, uint32_t images) : device_(device) {
        uint32_t count = 1;
        VkDisplayPropertiesKHR display;
        VkDisplayModePropertiesKHR mode;
        if (vkGetPhysicalDeviceDisplayPropertiesKHR(device.physical(), &count, &display) < 0 || !count ||
            vkGetDisplayModePropertiesKHR(device.physical(), display.display, &count, &mode) < 0 || !count)
            fail("no display; try VITRINE_DISPLAY=virtual:800x480@1000");
        const VkDisplaySurfaceCreateInfoKHR plane{.sType = VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
                                                  .displayMode = mode.displayMode,
                                                  .transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                                  .alphaMode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
                                                  .imageExtent = extent};
        VkSurfaceKHR surface;
        CHECK(vkCreateDisplayPlaneSurfaceKHR(device.instance(), &plane, nullptr, &surface));
        const VkSwapchainCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                            .surface = surface,
                                            .minImageCount = images,
                                            .imageFormat = format,
                                            .imageExtent = extent,
                                            .imageArrayLayers = 1,
                                            .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                            .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                            .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                            .presentMode = VK_PRESENT_MODE_FIFO_KHR};
        CHECK(vkCreateSwapchainKHR(device.handle(), &info, nullptr, &swapchain_));
        count = images;
        CHECK(vkGetSwapchainImagesKHR(device.handle(), swapchain_, &count, images_));
        const VkFenceCreateInfo fence{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
        CHECK(vkCreateFence(device.handle(), &fence, nullptr, &acquired_));
    }

    VkImage image(int index) const { return images_[index]; }

    int acquire() {
        CHECK(vkAcquireNextImageKHR(device_.handle(), swapchain_, UINT64_MAX, VK_NULL_HANDLE, acquired_, &index_));
        CHECK(vkWaitForFences(device_.handle(), 1, &acquired_, VK_TRUE, UINT64_MAX));
        CHECK(vkResetFences(device_.handle(), 1, &acquired_));
        return int(index_);
    }

    // Submits the frame, and waits until the library has done its part of the present.
    void present() {
        device_.transition(images_[index_], VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        device_.submit();
        const VkPresentInfoKHR info{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 0, nullptr, 1, &swapchain_, &index_};
        CHECK(vkQueuePresentKHR(device_.queue(), &info));
        CHECK(vkQueueWaitIdle(device_.queue()));
    }

private:
    VulkanDevice& device_;
    VkSwapchainKHR swapchain_;
    VkImage images_[kTargets];
    VkFence acquired_;
    uint32_t index_ = 0;
};
