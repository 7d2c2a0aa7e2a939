#pragma once

#include "runtime/wsi/scanout_image.h"
#include "runtime/wsi/surface.h"
#include "runtime/wsi/swapchain_images.h"

namespace vitrine {

// The display side of a swapchain: a claim on the display, a buffer for each image, and the copying into them.
class Scanout {
public:
    Scanout(const Allocator& allocator, Instance& instance, SwapchainImages& images);
    Scanout(const Scanout&) = delete;
    Scanout& operator=(const Scanout&) = delete;
    ~Scanout();

    VkResult initialise(const Surface& surface, const VkSwapchainCreateInfoKHR& info);

    // For the application's thread.

    // Gives an image that nobody is using its buffer, if creation left that for later.
    VkResult provide(uint32_t image);
    // Finds how to show the image, and a buffer for that. `plan.update` gets a reference to it.
    VkResult planPresent(uint32_t image, const VkDisplayPresentInfoKHR* where, ScanoutPlan& plan);
    // Adds the application's rectangles, in the image's pixels.
    void translate(const VkPresentRegionKHR& region, present::Damage& damage) const;

    // For a queue's thread.

    // Brings the frame's buffer up to date, and sets its damage. Without a plan, the last one stands.
    // Damage that the frame has already is in the image's pixels, and is taken on trust.
    void writeOut(present::Frame& frame, const ScanoutPlan* plan);

private:
    void copyOut(present::Frame& frame, const ScanoutPlan* plan);
    VkResult choose(uint32_t image, const PresentRects& rects);
    VkResult fitBuffer(uint32_t image, const ScanoutPlan& plan);
    PresentRects rectsFor(const VkDisplayPresentInfoKHR* where) const;

    const Allocator& allocator_;
    Instance& instance_;
    SwapchainImages& images_;
    kms::Display* claimed_ = nullptr;
    ScanoutConfig config_;
    kms::Transform preTransform_ = kms::Transform::Identity;
    PresentRects wholeImage_;  // for a present that does not say where
    PresentRects rects_;       // what `plan_` is for
    ScanoutPlan plan_;
    uint32_t resizesInARow_ = 0;
    kms::Framebuffer* buffers_[present::SwapchainState::kMaxImages]{};

    Mutex writing_;  // two queues may present to one swapchain
    ScanoutImage* scanoutImages_[present::SwapchainState::kMaxImages]{};
    ScanoutPlan lastWritten_;
    TileSnapshot lastTiles_{allocator_};
    uint64_t lastFrame_ = 0;
};

}  // namespace vitrine
