// A present's way through its swapchain:
//
//     application's thread   prepare   takes an idle Present and finds its framebuffer; may still fail without a trace
//                            confirm   once the queue has the task: the image is no longer the application's
//     queue's thread         run       after the semaphores: copies what the framebuffer lacks, with no lock held
//                            finish    hands the request to the engine, and signals the present fence
//
// A present that is rejected takes the same way, since its semaphores must be waited for (vkQueuePresentKHR).
#include "raster/base/assert.h"
#include "runtime/api/log.h"
#include "runtime/device/instance.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {
namespace {

present::PresentMode schedulingOf(VkPresentModeKHR mode) {
    if (isShared(mode)) return present::PresentMode::Shared;
    if (mode == VK_PRESENT_MODE_IMMEDIATE_KHR) return present::PresentMode::Immediate;
    if (mode == VK_PRESENT_MODE_MAILBOX_KHR) return present::PresentMode::Mailbox;
    if (mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR) return present::PresentMode::Relaxed;
    return mode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR ? present::PresentMode::LatestReady
                                                         : present::PresentMode::Fifo;
}

// Planes of one display share a commit. Two barrier frames cannot be tied: they may belong to different sets.
void tieToEarlierPlane(Present* first, Present& present) {
    const present::NativeWindow* window = present.swapchain->state().window;
    Present* partner = nullptr;
    for (Present* earlier = first; earlier != &present; earlier = earlier->nextInCall) {
        if (!earlier->is(present::Frame::State::Queued)) continue;
        const present::NativeWindow* other = earlier->swapchain->state().window;
        if (other->output != window->output) continue;
        if (other == window || (earlier->request.barrier && present.request.barrier)) return;
        if (!partner) partner = earlier;
    }
    if (partner) joinCommit(partner->request, present.request);
}

}  // namespace

void Present::run(bool lost) {
    for (Present* present = this; present; present = present->nextInCall) {
        if (present->request.mode == present::PresentMode::Shared && !present->refresh &&
            present->result == VK_SUCCESS) {
            // This copy takes all that has been drawn so far.
            const Lock lock(swapchain->engine().mutex());
            present->swapchain->refreshOwed_ = false;
        }
        Scanout* scanout = present->swapchain->scanout_;
        if (scanout && !lost && present->result == VK_SUCCESS) {
            scanout->writeOut(present->request.frame, present->planned ? &present->plan : nullptr);
        } else {
            present->request.frame.update = present->plan.update;  // for its reference to be given back
        }
    }
    Present* refreshes = nullptr;
    {
        Presenter& presenter = swapchain->presenter_;
        const Lock lock(presenter.engine().mutex());
        for (Present* present = this; present; present = present->nextInCall) {
            present->swapchain->finish(*present, lost);
            if (present->is(present::Frame::State::Queued) && !refresh) tieToEarlierPlane(this, *present);
        }
        presenter.engine().step();
        // The other queue may have drawn between the copy and the moment at which an image became continuous.
        if (!refresh && !lost) refreshes = presenter.beginRefreshes();
    }
    if (refreshes) refreshes->run(false);
}

Present* Swapchain::idleAmong(std::span<Present> presents) {
    for (Present& present : presents) {
        if (!present.inCall && present.is(present::Frame::State::Idle)) return &present;
    }
    return nullptr;
}

void Swapchain::reset(Present& present) {
    present = {};
    present.swapchain = this;
    present.inCall = true;
    present.request.frame.id = engine().newFrameId();
    present.request.frame.presentTime = engine().now();
    present.request.frame.colour = colour_;
}

Present* Swapchain::prepare(const PresentOptions& options, VkResult& result) {
    Present* present = nullptr;
    {
        const Lock lock(engine().mutex());
        const std::span<Present> own = presents_.first(presents_.size() - refreshCount_);
        engine().waitUntil(kForever, [&] { return (present = idleAmong(own)) || device_.lost(); });
        if (device_.lost()) {
            result = VK_ERROR_DEVICE_LOST;
            return nullptr;
        }
        reset(*present);
        describe(options, *present);
    }
    if (present->result == VK_SUCCESS && scanout_) {
        present->result = scanout_->planPresent(options.image, options.where, present->plan);
        present->planned = true;
        if (options.region) scanout_->translate(*options.region, present->request.frame.damage);
    }
    result = present->result;
    if (result != VK_ERROR_OUT_OF_HOST_MEMORY && result != VK_ERROR_OUT_OF_DEVICE_MEMORY) return present;
    const Lock lock(engine().mutex());
    abandon(*present);
    return nullptr;
}

void Swapchain::describe(const PresentOptions& options, Present& present) {
    present::Request& request = present.request;
    present::Frame& frame = request.frame;
    const VkPresentModeKHR mode = options.mode && isShared(*options.mode) == isShared(mode_) ? *options.mode : mode_;
    present.vulkanMode = mode;
    request.mode = schedulingOf(mode);
    frame.image = options.image;
    frame.presentId = options.presentId;
    present.fence = Fence::from(options.fence);
    frame.persistent = options.where && options.where->persistent;
    present.googleTiming = {.frame = frame.id, .queried = present::kAllStages};
    if (options.googleTime) {
        present.googleTiming.presentId = options.googleTime->presentID;
        present.googleTiming.target = request.target = options.googleTime->desiredPresentTime;
    }
    if (const VkPresentTimingInfoEXT* timing = options.timing) {
        present.timing = {frame.id, options.presentId, timing->targetTime, timing->timeDomainId,
                          timing->presentStageQueries & present::kAllStages};
        // A relative target is ignored for a swapchain's first present (VkPresentTimingInfoFlagBitsEXT).
        const bool relative = timing->flags & VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
        if (timing->targetTime && (hasPresented_ || !relative)) {
            request.target = timing->targetTime;
            request.relative = relative;
            request.nearest = timing->flags & VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT;
        }
    }

    present.result = state_.status;
    if (present.result != VK_SUCCESS) return;
    if (!state_.acquired(options.image)) {
        present.result =
            fail(device_.instance(), VK_ERROR_OUT_OF_DATE_KHR,
                 "image %u was presented without being acquired; call vkAcquireNextImageKHR first", options.image);
    } else if (present.timing.queried && state_.timings.full()) {
        present.result = VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
    }
}

void Swapchain::confirm(Present& present) {
    if (present.fence) {
        // A program that repeats a refused present repeats its fence too, which must then tell of the repetition alone.
        for (Present& other : presents_) {
            if (&other != &present && other.fence == present.fence) other.fence = nullptr;
        }
        present.fence->reset();
    }
    if (present.result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) return state_.refused(present.request.frame);
    if (present.result != VK_SUCCESS) {
        // vkQueuePresentKHR releases the image even when the engine rejects the request.
        if (state_.acquired(present.request.frame.image)) state_.setAcquired(present.request.frame.image, false);
        return;
    }
    mode_ = present.vulkanMode;
    hasPresented_ = true;
    if (lowLatency_) lowLatency_->presented(present.request.frame.presentId);
    state_.presented(present.request.frame);
    state_.googleTimings.add(present.googleTiming);
    if (present.timing.queried) state_.timings.add(present.timing);
}

void Swapchain::abandon(Present& present) {
    if (kms::Framebuffer* buffer = present.plan.update.framebuffer) buffer->release();
    present.inCall = false;
}

Present* Swapchain::beginRefresh() {
    if (!continuous_ || state_.status != VK_SUCCESS || !std::exchange(refreshOwed_, false)) return nullptr;
    Present* present = idleAmong(presents_.last(refreshCount_));
    VITRINE_ASSERT(present);
    reset(*present);
    present->refresh = true;
    present->vulkanMode = VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
    present->request.mode = present::PresentMode::Shared;
    present->request.frame.persistent = persistent_;
    state_.presented(present->request.frame);
    return present;
}

void Swapchain::finish(Present& present, bool lost) {
    VITRINE_ASSERT(present.inCall);
    present.inCall = false;
    if (present.result == VK_SUCCESS && lost) {
        state_.released(present.request.frame);
    } else if (present.result == VK_SUCCESS) {
        if (!present.refresh) {
            continuous_ = present.vulkanMode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
            persistent_ = present.request.frame.persistent;
        }
        engine().enqueue(present.request);
        presenter_.frameReady(*this, present.request);
    } else if (present.result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) {
        state_.refusalRan(present.request.frame);
    }
    // The semaphores are done with, and destroying the swapchain from here on is safe.
    if (present.fence) present.fence->signal();
    engine().wakeWaiters();
}

}  // namespace vitrine
