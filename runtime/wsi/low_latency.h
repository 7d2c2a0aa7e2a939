#pragma once

#include "runtime/present/anti_lag.h"
#include "runtime/present/engine.h"
#include "runtime/sync/semaphore.h"

namespace vitrine {

// VK_NV_low_latency2 for one swapchain: VK_AMD_anti_lag's pacing with a semaphore in place of the blocking call, and
// the times of the latest frames. All of it is used under the engine's mutex.
class LowLatency final : public present::StepObserver {
public:
    explicit LowLatency(const present::SwapchainState& swapchain) : swapchain_(swapchain) {}

    void setMode(const VkLatencySleepModeInfoNV* mode);
    // The semaphore is signalled by a later step of the engine, or by `wake`.
    void sleep(const VkLatencySleepInfoNV& info, uint64_t now);
    void wake(uint64_t now);
    uint64_t stepped(uint64_t now) override;

    void mark(const VkSetLatencyMarkerInfoNV& info, uint64_t now);
    void workReached(WorkStage stage, uint64_t presentId, uint64_t now);
    // At vkQueuePresentKHR, and when that present's rendering has ended. Work without an id is this frame's.
    void presented(uint64_t presentId);
    void frameReady(const present::Request& request);
    void collect(VkGetLatencyMarkerInfoNV& info) const;

private:
    static constexpr uint32_t kReports = 64;

    // In microseconds; zero until it has happened.
    struct Interval {
        uint64_t first = 0, last = 0;

        void add(const Interval& other);
    };

    struct Report {
        uint64_t presentId = 0;
        uint64_t markers[VK_LATENCY_MARKER_INPUT_SAMPLE_NV + 1]{};
        Interval submitted, executed;
        bool complete = false;
    };

    // Begins one, in the place of the oldest, if there is none. Id zero has the work that names no present.
    Report& reportFor(uint64_t presentId);

    const present::SwapchainState& swapchain_;
    present::AntiLag antiLag_;
    bool enabled_ = false;
    bool immediate_ = false;  // the latest frame did not wait for a refresh
    uint64_t minimumInterval_ = 0;

    Semaphore* sleeper_ = nullptr;
    uint64_t wakeValue_ = 0;
    uint64_t sleepStart_ = 0;
    uint64_t wakeTime_ = present::kNever;  // chosen once the earlier frames are committed

    Report reports_[kReports];
    Report unnamed_;
    uint32_t oldest_ = 0;
};

}  // namespace vitrine
