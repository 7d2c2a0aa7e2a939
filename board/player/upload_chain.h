#pragma once

#include <vector>

#include "board/common/displays.h"

namespace vitrine::player {

// A swapchain on one plane, whose images are copies of a buffer that the program fills.
class UploadChain {
public:
    struct Description {
        VkFormat format;
        VkExtent2D extent;
        std::vector<VkBufferImageCopy> planes;
        size_t bytes;
        VkRect2D source, destination;  // in the image, and in the mode
        VkCompositeAlphaFlagBitsKHR alpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
        const void* next = nullptr;
    };

    UploadChain(const board::Device& device, const board::Display& display, const board::Plane& plane,
                Description description);

    // Waits until the previous contents have been copied.
    uint8_t* buffer();
    // Shows the buffer at the first vblank from `time` on, in seconds of CLOCK_MONOTONIC, or at once for zero.
    void present(double time);
    // Waits until the last present is on screen, and returns the time of that vblank.
    double awaitShown();

private:
    void createBuffer();
    void record(VkImage image) const;

    const board::Device& device_;
    Description description_;
    board::Cleanup cleanup_;
    VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
    std::vector<VkImage> images_;
    std::vector<VkSemaphore> copied_;  // for each image
    VkBuffer buffer_ = VK_NULL_HANDLE;
    void* mapped_ = nullptr;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    VkFence fence_ = VK_NULL_HANDLE;  // of the acquisition, and then of the copy
    uint32_t presents_ = 0;
};

}  // namespace vitrine::player
