#include "runtime/present/swapchain_state.h"

#include "kms/objects/framebuffer.h"
#include "kms/objects/mode.h"
#include "raster/base/assert.h"

namespace vitrine::present {

void SwapchainState::setImages(uint32_t count, bool shared) {
    VITRINE_ASSERT(count <= kMaxImages && (!shared || count == 1));
    imageCount_ = count;
    shared_ = shared;
}

int32_t SwapchainState::freeImage() const {
    if (shared_) return 0;
    int32_t best = -1;
    for (uint32_t i = 0; i < imageCount_; ++i) {
        if (images_[i].acquired || images_[i].frames) continue;
        if (best < 0 || images_[i].lastFrame < images_[best].lastFrame) best = int32_t(i);
    }
    return best;
}

template <class Change>
void SwapchainState::record(const Frame& frame, VkPresentStageFlagsEXT stages, Change change) {
    for (TimingLog* log : {&timings, &googleTimings}) {
        if (TimingRecord* found = log->find(frame.id)) {
            found->reached |= stages;
            change(*found);
        }
    }
}

void SwapchainState::presented(Frame& frame) {
    VITRINE_ASSERT(frame.state == Frame::State::Idle && frame.image < imageCount_);
    ImageState& image = images_[frame.image];
    image = {.acquired = false, .frames = image.frames + 1, .lastFrame = frame.id};
    frame.swapchain = this;
    frame.state = Frame::State::Rendering;
    ++framesWaiting_;
    ++framesUnshown_;
}

void SwapchainState::refused(const Frame& frame) {
    ImageState& image = images_[frame.image];
    image = {.refused = true, .frames = image.frames + 1, .lastFrame = frame.id};
}

void SwapchainState::ready(Frame& frame, uint64_t time) {
    VITRINE_ASSERT(frame.state == Frame::State::Rendering);
    frame.state = Frame::State::Queued;
    record(frame, VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT, [&](TimingRecord& entry) { entry.ready = time; });
}

void SwapchainState::dequeued(Frame& frame, uint64_t time) {
    VITRINE_ASSERT(frame.state == Frame::State::Queued);
    frame.state = Frame::State::Committed;
    --framesWaiting_;
    record(frame, VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT, [&](TimingRecord& entry) { entry.dequeued = time; });
}

void SwapchainState::shown(Frame& frame, uint64_t time, uint64_t earliest, bool seen) {
    VITRINE_ASSERT(frame.state == Frame::State::Committed);
    frame.state = Frame::State::Shown;
    --framesUnshown_;
    completedPresentId_ = std::max({completedPresentId_, frame.presentId, frame.replacedId});
    record(frame, kAllStages, [&](TimingRecord& entry) {
        entry.firstPixelOut = seen ? time : 0;
        entry.earliest = earliest;
    });
}

void SwapchainState::dropped(Frame& frame, Frame* successor) {
    if (successor && successor->swapchain == this) {
        // Whoever waits for the dropped frame is waiting for the picture to move on.
        successor->replacedId = std::max({successor->replacedId, frame.presentId, frame.replacedId});
        if (successor->damageBase == frame.id) {
            successor->damage.add(frame.damage);
            successor->damageBase = frame.damageBase;
        }
    } else if (status == VK_SUCCESS) {
        completedPresentId_ = std::max({completedPresentId_, frame.presentId, frame.replacedId});
    }
    released(frame);
}

void SwapchainState::released(Frame& frame) {
    VITRINE_ASSERT(frame.state != Frame::State::Idle && images_[frame.image].frames > 0);
    if (frame.state != Frame::State::Shown) {
        if (frame.state != Frame::State::Committed) --framesWaiting_;
        --framesUnshown_;
        record(frame, kAllStages, [](TimingRecord&) {});
    }
    --images_[frame.image].frames;
    if (frame.update.framebuffer) frame.update.framebuffer->release();
    frame.update.framebuffer = nullptr;
    frame.state = Frame::State::Idle;
}

TimingProperties SwapchainState::timingProperties() {
    const Output& output = *window->output;
    const uint64_t duration =
        output.mode == destination_.mode ? output.schedule.grid.period() : destination_.mode->period;
    const bool variable = output.variableRefresh && output.display->info().variableRefresh;
    const uint64_t interval = variable ? UINT64_MAX : duration;
    if (duration != timingProperties_.duration || interval != timingProperties_.interval) {
        timingProperties_ = {duration, interval, timingProperties_.counter + 1};
    }
    return timingProperties_;
}

}  // namespace vitrine::present
