// A present's way through its swapchain: prepared on the application's thread, and run on the queue's.
#include "raster/base/assert.h"
#include "runtime/api/log.h"
#include "runtime/device/instance.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {
namespace {

present::Mode schedulingOf(VkPresentModeKHR mode) {
    if (isShared(mode)) return present::Mode::Shared;
    if (mode == VK_PRESENT_MODE_IMMEDIATE_KHR) return present::Mode::Immediate;
    if (mode == VK_PRESENT_MODE_MAILBOX_KHR) return present::Mode::Mailbox;
    if (mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR) return present::Mode::Relaxed;
    return mode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR ? present::Mode::LatestReady : present::Mode::Fifo;
}

// Planes of one display share a commit. Two barrier frames cannot be tied: they may belong to different sets.
void tieToEarlierPlane(Present* first, Present& present) {
    Present* partner = nullptr;
    for (Present* earlier = first; earlier != &present; earlier = earlier->nextInCall) {
        if (earlier->state != Present::State::Queued || earlier->stream->lane->output != present.stream->lane->output)
            continue;
        if (earlier->layer == present.layer || (earlier->barrier && present.barrier)) return;
        if (!partner) partner = earlier;
    }
    if (partner) joinCommit(*partner, present);
}

}  // namespace

void Present::run(bool lost) {
    for (Present* present = this; present; present = present->nextInCall) {
        if (present->mode == present::Mode::Shared && !present->refresh && present->result == VK_SUCCESS) {
            // This copy takes all that has been drawn so far.
            const Lock lock(swapchain->engine().mutex());
            present->swapchain->refreshOwed_ = false;
        }
        Scanout* scanout = present->swapchain->scanout_;
        if (scanout && !lost && present->result == VK_SUCCESS) {
            scanout->writeOut(*present, present->placed ? &present->placement : nullptr);
        } else {
            present->picture = present->placement.picture;  // for its reference to be given back
        }
    }
    Present* refreshes = nullptr;
    {
        Presenter& presenter = swapchain->presenter_;
        const Lock lock(presenter.engine().mutex());
        for (Present* present = this; present; present = present->nextInCall) {
            present->swapchain->finish(*present, lost);
            if (present->state == State::Queued && !refresh) tieToEarlierPlane(this, *present);
        }
        presenter.engine().step();
        // The other queue may have drawn between the copy and the moment at which an image became continuous.
        if (!refresh && !lost) refreshes = presenter.beginRefreshes();
    }
    if (refreshes) refreshes->run(false);
}

Present* Swapchain::idleAmong(std::span<Present> presents) {
    for (Present& present : presents) {
        if (!present.inCall && present.state == Present::State::Idle) return &present;
    }
    return nullptr;
}

void Swapchain::reset(Present& present) {
    present = {};
    present.swapchain = this;
    present.inCall = true;
    present.id = engine().newFrameId();
    present.presentTime = engine().now();
    present.colour = colour_;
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
        present->result = scanout_->place(options.image, options.where, present->placement);
        present->placed = true;
        if (options.region) scanout_->translate(*options.region, present->damage);
    }
    result = present->result;
    if (result != VK_ERROR_OUT_OF_HOST_MEMORY && result != VK_ERROR_OUT_OF_DEVICE_MEMORY) return present;
    const Lock lock(engine().mutex());
    abandon(*present);
    return nullptr;
}

void Swapchain::describe(const PresentOptions& options, Present& present) {
    const VkPresentModeKHR mode = options.mode && isShared(*options.mode) == isShared(mode_) ? *options.mode : mode_;
    present.vulkanMode = mode;
    present.mode = schedulingOf(mode);
    present.image = options.image;
    present.presentId = options.presentId;
    present.fence = Fence::from(options.fence);
    present.persistent = options.where && options.where->persistent;
    present.googleTiming = {.frame = present.id, .queried = present::kAllStages};
    if (options.googleTime) {
        present.googleTiming.presentId = options.googleTime->presentID;
        present.googleTiming.target = present.target = options.googleTime->desiredPresentTime;
    }
    if (const VkPresentTimingInfoEXT* timing = options.timing) {
        present.timing = {present.id, options.presentId, timing->targetTime, timing->timeDomainId,
                          timing->presentStageQueries & present::kAllStages};
        const bool relative = timing->flags & VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
        if (timing->targetTime && (hasPresented_ || !relative)) {
            present.target = timing->targetTime;
            present.relative = relative;
            present.nearest = timing->flags & VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT;
        }
    }

    present.result = stream_.status;
    if (present.result != VK_SUCCESS) return;
    if (!stream_.acquired(options.image)) {
        present.result =
            fail(device_.instance(), VK_ERROR_OUT_OF_DATE_KHR,
                 "image %u was presented without being acquired; call vkAcquireNextImageKHR first", options.image);
    } else if (present.timing.queried && stream_.timings.full()) {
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
    if (present.result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) return stream_.refused(present);
    if (present.result != VK_SUCCESS) {
        if (stream_.acquired(present.image)) stream_.setAcquired(present.image, false);
        return;
    }
    mode_ = present.vulkanMode;
    hasPresented_ = true;
    stream_.presented(present);
    stream_.googleTimings.add(present.googleTiming);
    if (present.timing.queried) stream_.timings.add(present.timing);
}

void Swapchain::abandon(Present& present) {
    if (kms::Framebuffer* buffer = present.placement.picture.framebuffer) buffer->release();
    present.inCall = false;
}

Present* Swapchain::beginRefresh() {
    if (!continuous_ || stream_.status != VK_SUCCESS || !std::exchange(refreshOwed_, false)) return nullptr;
    Present* present = idleAmong(presents_.last(refreshCount_));
    VITRINE_ASSERT(present);
    reset(*present);
    present->refresh = true;
    present->vulkanMode = VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
    present->mode = present::Mode::Shared;
    present->persistent = persistent_;
    stream_.presented(*present);
    return present;
}

void Swapchain::finish(Present& present, bool lost) {
    present.inCall = false;
    if (present.result == VK_SUCCESS && lost) {
        stream_.released(present);
    } else if (present.result == VK_SUCCESS) {
        if (!present.refresh) {
            continuous_ = present.vulkanMode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
            persistent_ = present.persistent;
        }
        engine().enqueue(present);
        presenter_.frameReady(*this, present);
    } else if (present.result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) {
        stream_.refusalRan(present);
    }
    // The semaphores are done with, and destroying the swapchain from here on is safe.
    if (present.fence) present.fence->signal();
    engine().wakeWaiters();
}

}  // namespace vitrine
