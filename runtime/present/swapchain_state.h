#pragma once

#include <optional>

#include "runtime/present/output.h"
#include "runtime/present/timing_log.h"

namespace vitrine::present {

struct TimingProperties {
    uint64_t duration = 0;
    uint64_t interval = 0;  // the same, or UINT64_MAX with variable refresh
    uint64_t counter = 0;   // rises when either differs from the last answer
};

// A swapchain as the engine sees it: who has each image, and what became of each present.
// Everything here is used under the engine's mutex.
class SwapchainState {
public:
    static constexpr uint32_t kMaxImages = 16;

    SwapchainState(const Allocator& allocator, const Destination& destination)
        : timings(allocator), googleTimings(allocator), destination_(destination) {}

    const Destination& destination() const { return destination_; }

    // A shared image is the application's and the display's at once.
    void setImages(uint32_t count, bool shared);
    // The image that has been free for longest, or -1.
    int32_t freeImage() const;
    void setAcquired(uint32_t image, bool acquired) {
        images_[image].acquired = acquired;
        images_[image].refused = false;
    }
    bool acquired(uint32_t image) const {
        return image < imageCount_ && (shared_ || images_[image].acquired || images_[image].refused);
    }

    // A present that a full timing queue refuses releases its image, by the letter of vkQueuePresentKHR. Published
    // programs present it again all the same, so it stays presentable until it is next handed out. That cannot be
    // before `refusalRan`, when its rendering has ended.
    void refused(const Frame& frame);
    void refusalRan(const Frame& frame) { --images_[frame.image].frames; }

    // A frame's life, in order. It is either dropped or dequeued and shown, and released in both cases.
    void presented(Frame& frame);
    void ready(Frame& frame, uint64_t time);
    void dequeued(Frame& frame, uint64_t time);
    void shown(Frame& frame, uint64_t time, uint64_t earliest, bool seen);
    void dropped(Frame& frame, Frame* successor);
    void released(Frame& frame);

    uint64_t completedPresentId() const { return completedPresentId_; }
    // Frames that were presented and are still to be committed, or to be shown.
    uint32_t framesWaiting() const { return framesWaiting_; }
    uint32_t framesUnshown() const { return framesUnshown_; }

    TimingProperties timingProperties();

    NativeWindow* window = nullptr;
    uint32_t number = 0;                  // in traces
    std::optional<uint64_t> firstVblank;  // the sequence of the one that showed its first frame
    VkResult status = VK_SUCCESS;
    TimingLog timings;
    TimingLog googleTimings;
    SwapchainState* next = nullptr;

private:
    struct ImageState {
        bool acquired = false;
        bool refused = false;
        uint32_t frames = 0;
        uint64_t lastFrame = 0;
    };

    template <class Change>
    void record(const Frame& frame, VkPresentStageFlagsEXT stages, Change change);

    Destination destination_;
    ImageState images_[kMaxImages];
    uint32_t imageCount_ = 0;
    bool shared_ = false;
    uint32_t framesWaiting_ = 0;
    uint32_t framesUnshown_ = 0;
    uint64_t completedPresentId_ = 0;
    TimingProperties timingProperties_;
};

}  // namespace vitrine::present
