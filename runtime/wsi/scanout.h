#pragma once

#include "runtime/wsi/canvas.h"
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
    // Finds how to show the image, and a buffer for that. `placement.picture` gets a reference to it.
    VkResult place(uint32_t image, const VkDisplayPresentInfoKHR* where, Placement& placement);
    // Adds the application's rectangles, in the image's pixels.
    void translate(const VkPresentRegionKHR& region, present::Damage& damage) const;

    // For a queue's thread.

    // Brings the frame's buffer up to date, and sets its damage. Without a placement, the last one stands.
    // Damage that the frame has already is in the image's pixels, and is taken on trust.
    void writeOut(present::Frame& frame, const Placement* placement);

private:
    void copyOut(present::Frame& frame, const Placement* placement);
    VkResult choose(uint32_t image, const Geometry& geometry);
    VkResult fitBuffer(uint32_t image, const Placement& placement);
    Geometry geometryFor(const VkDisplayPresentInfoKHR* where) const;

    const Allocator& allocator_;
    Instance& instance_;
    SwapchainImages& images_;
    kms::Display* claimed_ = nullptr;
    Look look_;
    kms::Transform preTransform_ = kms::Transform::Identity;
    Geometry wholeImage_;  // for a present that does not say where
    Geometry geometry_;    // what `placement_` is for
    Placement placement_;
    kms::Framebuffer* buffers_[present::Stream::kMaxImages]{};

    Mutex writing_;  // two queues may present to one swapchain
    Canvas* canvases_[present::Stream::kMaxImages]{};
    Placement lastWritten_;
    TileRecord lastTiles_{allocator_};
    uint64_t lastFrame_ = 0;
};

}  // namespace vitrine
