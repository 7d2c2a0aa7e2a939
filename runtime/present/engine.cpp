// The engine's thread and its dealings with the scheduler. engine_swapchains.cpp has the coming and going of
// swapchains.
#include "runtime/present/engine.h"

#include <sys/epoll.h>
#include <unistd.h>

#include "kms/base/descriptor.h"
#include "raster/base/assert.h"
#include "runtime/api/log.h"
#include "runtime/device/instance.h"

namespace vitrine::present {

VkResult Engine::of(Instance& instance, Engine*& engine) {
    SubsystemSlot& slot = instance.presentation();
    const Lock lock(slot.mutex);
    engine = static_cast<Engine*>(slot.subsystem.load());
    if (engine) return VK_SUCCESS;
    engine = instance.allocator().create<Engine>(instance);
    if (!engine) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!engine->start()) {
        engine->destroy();
        return vitrine::fail(instance, VK_ERROR_OUT_OF_HOST_MEMORY,
                             "cannot start the present thread; raise the limits on threads and open files (ulimit)");
    }
    slot.subsystem = engine;
    return VK_SUCCESS;
}

Engine::Engine(Instance& instance)
    : instance_(instance), clock_(instance.displays().clock()), fences_(instance.allocator()), alarm_(clock_) {}

bool Engine::start() {
    epoll_ = kms::aboveStdio(epoll_create1(EPOLL_CLOEXEC));
    return epoll_ >= 0 && alarm_.open() && watch(alarm_.fd()) &&
           thread_.start(
               "vitrine-present", [](void* engine) { static_cast<Engine*>(engine)->serve(); }, this);
}

void Engine::destroy() {
    VITRINE_ASSERT(sleepers_.empty());
    if (thread_.running()) {
        const Lock lock(mutex_);
        stopping_ = true;
        alarm_.set(0);
    }
    thread_.join();
    if (epoll_ >= 0) close(epoll_);
    instance_.allocator().destroy(this);
}

bool Engine::watch(int fd) {
    epoll_event event{.events = EPOLLIN};
    return epoll_ctl(epoll_, EPOLL_CTL_ADD, fd, &event) == 0;
}

bool Engine::watchCards() {
    kms::CardSet* cards = instance_.displays().cards();
    if (!cards_ && cards && watch(cards->fd())) cards_ = cards;
    return cards_ == cards;
}

void Engine::serve() {
    for (int priority = 0;;) {
        epoll_event event;
        epoll_wait(epoll_, &event, 1, -1);
        const Lock lock(mutex_);
        if (stopping_) return;
        if (priority != realTimePriority_) {
            const sched_param parameters{.sched_priority = priority = realTimePriority_};
            pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters);
        }
        step();
    }
}

// A real-time queue would keep an ordinary thread from its flips, so the engine's thread goes one better.
void Engine::outrankThisThread() {
    int policy = SCHED_OTHER;
    sched_param parameters{};
    if (pthread_getschedparam(pthread_self(), &policy, &parameters) != 0 || parameters.sched_priority == 0) return;
    realTimePriority_ =
        std::max(realTimePriority_, std::min(parameters.sched_priority + 1, sched_get_priority_max(SCHED_FIFO)));
}

void Engine::step() {
    for (kms::Event event; cards_ && cards_->nextEvent(event);) handle(event);
    const uint64_t time = now();
    for (Output& output : outputs_) output.sampleVblank(time);

    uint64_t deadline = std::min(scheduler_.step(now()), nextWakeUp(time));
    for (StepObserver& observer : observers_) deadline = std::min(deadline, observer.stepped(now()));
    for (const Sleeper& sleeper : sleepers_) news_ |= sleeper.time <= time;
    if (deadline != alarmTime_) alarm_.set(deadline);
    alarmTime_ = deadline;
    if (std::exchange(news_, false)) wakeWaiters();
}

uint64_t Engine::nextWakeUp(uint64_t time) const {
    uint64_t earliest = kNever;
    for (const Sleeper& sleeper : sleepers_) {
        if (sleeper.time > time) earliest = std::min(earliest, sleeper.time);
    }
    return earliest;
}

void Engine::sleepUntil(uint64_t time, const Device& device) {
    if (time <= now()) return;
    Sleeper sleeper{time};
    sleepers_.prepend(sleeper);
    step();
    waitUntil(kForever, [&] { return now() >= time || device.lost(); });
    sleepers_.remove(sleeper);
}

void Engine::handle(const kms::Event& event) {
    fences_.handle(event);
    Output* output = event.display ? outputOf(event.display) : nullptr;
    if (output && event.kind != kms::EventKind::Vblank) Scheduler::retry(output->schedule);
    if (output && event.kind == kms::EventKind::Flipped) scheduler_.flipped(output->schedule, output->interpret(event));
    if (event.kind == kms::EventKind::Changed || event.kind == kms::EventKind::Hotplug) checkSwapchains();
}

VkResult Engine::signalOnEvent(Fence& fence, kms::Display* display) {
    if (!watchCards()) return VK_ERROR_OUT_OF_HOST_MEMORY;
    step();  // what happened before this call must not signal the fence
    if (!fences_.add(fence, display)) return VK_ERROR_OUT_OF_HOST_MEMORY;
    fence.setSource(this);
    fences_.signalOrphans();
    return VK_SUCCESS;
}

void Engine::forget(Fence& fence) {
    const Lock lock(mutex_);
    fences_.remove(fence);
}

void Engine::enqueue(Request& request) {
    Frame& frame = request.frame;
    SwapchainState& swapchain = *frame.swapchain;
    NativeWindow& window = *swapchain.window;
    const kms::Mode* mode = swapchain.destination().mode;
    outrankThisThread();
    request.barrier = window.active == &swapchain;
    request.changesMode = std::exchange(window.output->queuedMode, mode) != mode;
    scheduler_.enqueue(window.queue, request, now());
    swapchain.ready(frame, request.readyTime);
    traceSpan(frame, "wait for rendering", frame.presentTime, request.readyTime);
    news_ = true;
}

void Engine::traceSpan(const Frame& frame, const char* name, uint64_t begin, uint64_t end) const {
    instance_.trace().span(Trace::Row::Queue, frame.swapchain->number, name, begin, end, frame.id);
}

CommitResult Engine::commit(Schedule& schedule, bool tear) {
    Output* output = outputs_.first();
    while (&output->schedule != &schedule) output = output->next;
    if (!output->display) return CommitResult::Shown;
    const uint64_t begin = now();
    const kms::Outcome outcome = output->commit(tear);
    const bool busy = outcome == kms::Outcome::Busy;
    instance_.trace().span(Trace::Row::Commit, output->number, busy ? "busy" : "commit", begin, now());
    if (outcome == kms::Outcome::Queued) return CommitResult::Flipping;
    if (outcome == kms::Outcome::Unavailable) return CommitResult::Unavailable;
    if (busy) return CommitResult::Busy;
    const VkResult status = outcome == kms::Outcome::CardGone ? VK_ERROR_SURFACE_LOST_KHR : VK_ERROR_OUT_OF_DATE_KHR;
    for (const PlaneQueue& plane : schedule.planes) {
        if (plane.incoming) fail(*plane.incoming->frame.swapchain, status);
    }
    return CommitResult::Refused;
}

void Engine::dequeued(Request& request, uint64_t time) {
    request.frame.swapchain->dequeued(request.frame, time);
    traceSpan(request.frame, "queued", request.readyTime, time);
    news_ = true;
}

void Engine::shown(Request& request, uint64_t time, uint64_t earliest, bool seen) {
    SwapchainState& swapchain = *request.frame.swapchain;
    const Output& output = *swapchain.window->output;
    swapchain.shown(request.frame, time, earliest, seen);
    if (output.display && !swapchain.firstVblank) swapchain.firstVblank = output.display->lastVblank().sequence;
    instance_.trace().instant(Trace::Row::Vblank, output.number, seen ? "vblank" : "unseen", time, request.frame.id);
    news_ = true;
}

void Engine::dropped(Request& request, Request* successor) {
    traceSpan(request.frame, "dropped", request.readyTime, now());
    request.frame.swapchain->dropped(request.frame, successor ? &successor->frame : nullptr);
    news_ = true;
}

void Engine::released(Request& request) {
    request.frame.swapchain->released(request.frame);
    news_ = true;
}

}  // namespace vitrine::present
