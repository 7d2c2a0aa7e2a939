// One plane of a display with all that drawing on it takes: surface, swapchain, render pass and timing.
#pragma once

#include <optional>
#include <vector>

#include "board/common/displays.h"
#include "board/common/frame_clock.h"
#include "board/common/orientation.h"
#include "board/common/vulkan.h"

namespace vitrine::board {

// Pictures are always drawn upright. The driver turns them for a panel that is mounted otherwise.
class Layer {
public:
    // The whole of the display's primary plane, in 32 bits a pixel where it has them and `rgb565` is not set.
    Layer(const Device& device, const Display& display, bool rgb565 = false);
    // An overlay that covers `area` of the upright picture of `below`, in the same format.
    Layer(const Layer& below, const Display& display, const Plane& plane, const VkRect2D& area);

    // Waits for an image, and returns the time at which it will be seen.
    double acquire();
    // Begins the render pass on the acquired image.
    VkCommandBuffer begin(const VkClearColorValue& background);
    // Submits the frame, and queues it for the time that acquire() gave.
    void present();
    // No frame follows for now.
    void rest() { clock_.rest(); }
    // Waits until the queued frames have been shown.
    const PacingStatistics& finish();

    VkExtent2D size() const { return size_; }
    const Orientation& orientation() const { return orientation_; }
    VkRenderPass renderPass() const { return renderPass_; }
    const PacingStatistics& statistics() const { return clock_.statistics(); }

private:
    struct Image {
        VkFramebuffer framebuffer = VK_NULL_HANDLE;
        VkSemaphore acquired = VK_NULL_HANDLE;
        VkSemaphore drawn = VK_NULL_HANDLE;
    };

    void createFrames();
    void createRenderPass();
    void createSwapchain();
    Image wrap(VkImage image);
    VkSemaphore createSemaphore();
    void collectTimes();

    const Device& device_;
    Cleanup cleanup_;
    Orientation orientation_;
    VkExtent2D size_;
    VkSurfaceKHR surface_;
    VkSurfaceFormatKHR format_;
    std::optional<VkRect2D> placement_;  // in the mode's coordinates
    FrameClock clock_;

    VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
    VkRenderPass renderPass_ = VK_NULL_HANDLE;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    VkFence commandsDone_ = VK_NULL_HANDLE;
    VkSemaphore spareSemaphore_ = VK_NULL_HANDLE;
    std::vector<Image> images_;
    uint32_t imageIndex_ = 0;
    FrameClock::Frame frame_;
};

}  // namespace vitrine::board
