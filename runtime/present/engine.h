#pragma once

#include "kms/base/clock.h"
#include "kms/display/card_set.h"
#include "raster/base/thread.h"
#include "runtime/device/subsystem.h"
#include "runtime/present/event_fences.h"
#include "runtime/present/swapchain_state.h"
#include "runtime/sync/fence.h"

namespace vitrine::present {

// Something with times of its own to keep, on the displays' clock.
class StepObserver {
public:
    // After each step of the scheduler. Returns when it must be called again at the latest, or kNever.
    virtual uint64_t stepped(uint64_t now) = 0;

    StepObserver* next = nullptr;

protected:
    ~StepObserver() = default;
};

// Runs the scheduler for one instance. Whoever brings news (a queue with a finished frame, or the engine's own thread
// with a flip or a deadline) takes the mutex and lets it take a step, so a frame never waits for a thread switch.
class Engine final : public Subsystem, public FenceSource, private Backend {
public:
    // Starts it on first use.
    static VkResult of(Instance& instance, Engine*& engine);

    explicit Engine(Instance& instance);

    Mutex& mutex() { return mutex_; }
    uint64_t now() const { return clock_.now(); }
    // False for a manual clock: no amount of waiting brings its next vblank.
    bool timePasses() const { return !clock_.manual(); }

    void destroy() override;
    void forget(Fence& fence) override;

    // The rest needs the mutex.

    // Gives the swapchain its native window. Fails when another swapchain that is not retired has it.
    VkResult attach(SwapchainState& swapchain, bool usesBarrier);
    void retire(SwapchainState& swapchain);
    void fail(SwapchainState& swapchain, VkResult status);
    // The scheduler must hold none of its requests.
    void detach(SwapchainState& swapchain);

    List<StepObserver>& observers() { return observers_; }

    uint64_t newFrameId() { return ++lastFrameId_; }
    // The request's image is complete. Call `step` after the last request of a present.
    void enqueue(Request& request);
    void withdraw(Request& request) { scheduler_.withdraw(request); }
    // For the display's next refresh or, without one, for the next hotplug.
    VkResult signalOnEvent(Fence& fence, kms::Display* display);

    // Handles the cards' events, does what is due, and wakes whoever waits.
    void step();
    void wakeWaiters() { changed_.notifyAll(); }

    // Lets go of the mutex until `ready`, or the monotonic deadline. Returns whether it is ready.
    template <class Predicate>
    bool waitUntil(uint64_t deadline, Predicate ready) {
        for (bool inTime = deadline != 0; !ready(); inTime = changed_.waitUntil(mutex_, deadline)) {
            if (!inTime) return false;
        }
        return true;
    }

    // Lets go of the mutex until that time on the displays' clock, or until the device is lost.
    void sleepUntil(uint64_t time, const Device& device);
    // When the next sleeper after `time` is due, or kNever.
    uint64_t nextWakeUp(uint64_t time) const;

private:
    struct Sleeper {
        uint64_t time;
        Sleeper* next = nullptr;
    };

    CommitResult commit(Schedule& schedule, bool tear) override;
    void dequeued(Request& request, uint64_t time) override;
    void shown(Request& request, uint64_t time, uint64_t earliest, bool seen) override;
    void dropped(Request& request, Request* successor) override;
    void released(Request& request) override;

    bool start();
    void serve();
    void outrankThisThread();
    bool watch(int fd);
    bool watchCards();
    void handle(const kms::Event& event);
    void traceSpan(const Frame& frame, const char* name, uint64_t begin, uint64_t end) const;
    void checkSwapchains();
    Output* outputOf(const kms::Display* display) const;
    NativeWindow* createWindow(const Destination& destination);

    Instance& instance_;
    kms::Clock& clock_;
    Mutex mutex_;
    Condition changed_;
    Scheduler scheduler_{*this};
    List<Output> outputs_;
    List<SwapchainState> swapchains_;
    List<Sleeper> sleepers_;
    List<StepObserver> observers_;
    EventFences fences_;
    kms::CardSet* cards_ = nullptr;
    kms::Alarm alarm_;
    uint64_t alarmTime_ = kNever;
    uint64_t lastFrameId_ = 0;
    uint32_t swapchainsCreated_ = 0;
    int epoll_ = -1;
    int realTimePriority_ = 0;
    bool news_ = false;  // something that a waiter may care about has happened in this step
    bool stopping_ = false;
    Thread thread_;
};

}  // namespace vitrine::present
