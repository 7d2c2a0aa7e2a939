#include "runtime/present/stream.h"

#include "kms/objects/framebuffer.h"
#include "kms/objects/mode.h"

namespace vitrine::present {

void Stream::setImages(uint32_t count, bool shared) {
    imageCount_ = count;
    shared_ = shared;
}

int32_t Stream::freeImage() const {
    if (shared_) return 0;
    int32_t best = -1;
    for (uint32_t i = 0; i < imageCount_; ++i) {
        if (images_[i].acquired || images_[i].frames) continue;
        if (best < 0 || images_[i].lastFrame < images_[best].lastFrame) best = int32_t(i);
    }
    return best;
}

template <class Change>
void Stream::record(const Frame& frame, VkPresentStageFlagsEXT stages, Change change) {
    for (TimingLog* log : {&timings, &googleTimings}) {
        if (TimingRecord* found = log->find(frame.id)) {
            found->reached |= stages;
            change(*found);
        }
    }
}

void Stream::presented(Frame& frame) {
    ImageState& image = images_[frame.image];
    image = {.acquired = false, .frames = image.frames + 1, .lastFrame = frame.id};
    frame.stream = this;
    frame.state = Frame::State::Rendering;
    ++framesWaiting_;
    ++framesUnshown_;
}

void Stream::refused(const Frame& frame) {
    ImageState& image = images_[frame.image];
    image = {.refused = true, .frames = image.frames + 1, .lastFrame = frame.id};
}

void Stream::ready(Frame& frame) {
    frame.state = Frame::State::Queued;
    record(frame, VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT,
           [&](TimingRecord& entry) { entry.ready = frame.readyTime; });
}

void Stream::dequeued(Frame& frame, uint64_t time) {
    frame.state = Frame::State::Committed;
    --framesWaiting_;
    record(frame, VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT, [&](TimingRecord& entry) { entry.dequeued = time; });
}

void Stream::shown(Frame& frame, uint64_t time, uint64_t earliest, bool seen) {
    frame.state = Frame::State::Shown;
    --framesUnshown_;
    completedPresentId_ = std::max({completedPresentId_, frame.presentId, frame.replacedId});
    record(frame, kAllStages, [&](TimingRecord& entry) {
        entry.firstPixelOut = seen ? time : 0;
        // VK_GOOGLE_display_timing: in IMMEDIATE mode the earliest time "must be the same as" the actual one.
        entry.earliest = frame.mode == Mode::Immediate ? time : earliest;
    });
}

void Stream::dropped(Frame& frame, Frame* successor) {
    if (successor && successor->stream == this) {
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

void Stream::released(Frame& frame) {
    if (frame.state != Frame::State::Shown) {
        if (frame.state != Frame::State::Committed) --framesWaiting_;
        --framesUnshown_;
        record(frame, kAllStages, [](TimingRecord&) {});
    }
    --images_[frame.image].frames;
    if (frame.picture.framebuffer) frame.picture.framebuffer->release();
    frame.picture.framebuffer = nullptr;
    frame.state = Frame::State::Idle;
}

Refresh Stream::refresh() {
    const Output& output = *lane->output;
    const uint64_t duration = output.mode == destination_.mode ? output.rhythm.period() : destination_.mode->period;
    const bool variable = output.variableRefresh && output.display->info().variableRefresh;
    const uint64_t interval = variable ? UINT64_MAX : duration;
    if (duration != refresh_.duration || interval != refresh_.interval) {
        refresh_ = {duration, interval, refresh_.counter + 1};
    }
    return refresh_;
}

}  // namespace vitrine::present
