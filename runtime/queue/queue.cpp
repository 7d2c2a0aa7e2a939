#include "runtime/queue/queue.h"

#include <algorithm>

#include "runtime/api/structures.h"
#include "runtime/commands/executor.h"
#include "runtime/include/vitrine/vulkan_extensions.h"
#include "runtime/queue/queue_priority.h"
#include "runtime/sync/fence.h"
#include "runtime/sync/semaphore.h"

namespace vitrine {
namespace {

// Room for several frames in flight, so that how far the queue lags never decides whether a frame allocates.
constexpr size_t kInitialSteps = 128;

uint64_t presentIdOf(const void* chain) {
    const auto* id =
        findInput<VkLatencySubmissionPresentIdNV>(chain, VK_STRUCTURE_TYPE_LATENCY_SUBMISSION_PRESENT_ID_NV);
    return id ? id->presentID : 0;
}

}  // namespace

// Steps that are added under the lock, and are either all committed or all taken back.
class Queue::Batch {
public:
    explicit Batch(Queue& queue) : queue_(queue) {
        queue.mutex_.lock();
        Vector<Step>& steps = queue.steps_;
        if (queue.nextStep_) std::copy(steps.begin() + queue.nextStep_, steps.end(), steps.begin());
        for (; queue.nextStep_; --queue.nextStep_) steps.pop();
        first_ = steps.size();
    }

    void add(Step::Kind kind, void* object, uint64_t value = 0) {
        if (object && !queue_.steps_.push({kind, object, value})) complete_ = false;
    }

    VkResult commit() {
        Vector<Step>& steps = queue_.steps_;
        const VkResult result = complete_ ? queue_.device_.status() : VK_ERROR_OUT_OF_HOST_MEMORY;
        while (result != VK_SUCCESS && steps.size() > first_) steps.pop();
        for (Step& step : std::span(steps).subspan(first_)) {
            if (step.kind == Step::Kind::Wait) step.value = static_cast<Semaphore*>(step.object)->beginWait(step.value);
            if (step.kind == Step::Kind::Signal) static_cast<Semaphore*>(step.object)->beginSignal();
        }
        queue_.mutex_.unlock();
        queue_.workArrived_.notifyOne();
        return result;
    }

private:
    Queue& queue_;
    size_t first_;
    bool complete_ = true;
};

Queue::Queue(Device& device, const VkDeviceQueueCreateInfo&, uint32_t index)
    : device_(device),
      index_(index),
      reportsWork_(device.extensions().has(VK_NV_LOW_LATENCY_2_EXTENSION_NAME)),
      steps_(device.allocator()) {}

VkResult Queue::initialise(Device& device, const VkDeviceQueueCreateInfo& info, uint32_t) {
    executor_ = device.allocator().create<Executor>(device);
    if (!executor_ || !executor_->initialise() || !steps_.reserve(kInitialSteps)) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!thread_.start(
            "vitrine-queue", [](void* queue) { static_cast<Queue*>(queue)->serve(); }, this)) {
        return fail(device.instance(), VK_ERROR_INITIALIZATION_FAILED,
                    "cannot start the queue's thread; raise the limit on processes or free some memory");
    }
    return applyGlobalPriority(*this, info);
}

Queue::~Queue() {
    {
        const Lock lock(mutex_);
        stopping_ = true;
    }
    workArrived_.notifyOne();
    thread_.join();
    device_.allocator().destroy(executor_);
}

VkResult Queue::submit(std::span<const VkSubmitInfo> submits, VkFence fence) {
    for (const auto& info : submits) reportWork(WorkStage::Submitted, presentIdOf(info.pNext));
    Batch batch(*this);
    for (const VkSubmitInfo& info : submits) {
        const auto* chained =
            findInput<VkTimelineSemaphoreSubmitInfo>(info.pNext, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
        const VkTimelineSemaphoreSubmitInfo values = chained ? *chained : VkTimelineSemaphoreSubmitInfo{};
        for (uint32_t i = 0; i < info.waitSemaphoreCount; ++i) {
            const bool hasValue = values.pWaitSemaphoreValues && i < values.waitSemaphoreValueCount;
            batch.add(Step::Kind::Wait, Semaphore::from(info.pWaitSemaphores[i]),
                      hasValue ? values.pWaitSemaphoreValues[i] : 0);
        }
        for (VkCommandBuffer commands : std::span(info.pCommandBuffers, info.commandBufferCount)) {
            batch.add(Step::Kind::Execute, CommandBuffer::from(commands), presentIdOf(info.pNext));
        }
        for (uint32_t i = 0; i < info.signalSemaphoreCount; ++i) {
            const bool hasValue = values.pSignalSemaphoreValues && i < values.signalSemaphoreValueCount;
            batch.add(Step::Kind::Signal, Semaphore::from(info.pSignalSemaphores[i]),
                      hasValue ? values.pSignalSemaphoreValues[i] : 0);
        }
    }
    batch.add(Step::Kind::SignalFence, Fence::from(fence));
    return batch.commit();
}

VkResult Queue::submit(std::span<const VkSubmitInfo2> submits, VkFence fence) {
    for (const auto& info : submits) reportWork(WorkStage::Submitted, presentIdOf(info.pNext));
    Batch batch(*this);
    for (const VkSubmitInfo2& info : submits) {
        for (const auto& wait : std::span(info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount)) {
            batch.add(Step::Kind::Wait, Semaphore::from(wait.semaphore), wait.value);
        }
        for (const auto& commands : std::span(info.pCommandBufferInfos, info.commandBufferInfoCount)) {
            batch.add(Step::Kind::Execute, CommandBuffer::from(commands.commandBuffer), presentIdOf(info.pNext));
        }
        for (const auto& signal : std::span(info.pSignalSemaphoreInfos, info.signalSemaphoreInfoCount)) {
            batch.add(Step::Kind::Signal, Semaphore::from(signal.semaphore), signal.value);
        }
    }
    batch.add(Step::Kind::SignalFence, Fence::from(fence));
    return batch.commit();
}

VkResult Queue::enqueue(std::span<const VkSemaphore> waits, std::span<QueueTask* const> tasks) {
    Batch batch(*this);
    for (VkSemaphore wait : waits) batch.add(Step::Kind::Wait, Semaphore::from(wait));
    for (QueueTask* task : tasks) batch.add(Step::Kind::Task, task);
    return batch.commit();
}

VkResult Queue::waitIdle() {
    const Lock lock(mutex_);
    while (nextStep_ < steps_.size()) becameIdle_.wait(mutex_);
    return device_.status();
}

void Queue::serve() {
    const Lock lock(mutex_);
    while (nextStep_ < steps_.size() || !stopping_) {
        if (nextStep_ == steps_.size()) {
            workArrived_.wait(mutex_);
            continue;
        }
        const Step step = steps_[nextStep_];
        mutex_.unlock();
        run(step);
        mutex_.lock();
        if (++nextStep_ == steps_.size()) becameIdle_.notifyAll();
    }
}

void Queue::run(const Step& step) {
    auto* semaphore = static_cast<Semaphore*>(step.object);
    switch (step.kind) {
        case Step::Kind::Wait: device_.waitUntil(kForever, [&] { return semaphore->value() >= step.value; }); break;
        case Step::Kind::Execute: execute(*static_cast<const CommandBuffer*>(step.object), step.value); break;
        case Step::Kind::Task: static_cast<QueueTask*>(step.object)->run(device_.lost()); break;
        case Step::Kind::Signal: semaphore->signal(step.value); break;
        case Step::Kind::SignalFence: static_cast<Fence*>(step.object)->signal(); break;
    }
}

void Queue::reportWork(WorkStage stage, uint64_t presentId) {
    Subsystem* presentation = reportsWork_ ? device_.presentation().subsystem.load() : nullptr;
    if (presentation) presentation->workReached(stage, presentId);
}

void Queue::execute(const CommandBuffer& commands, uint64_t presentId) {
    Instance& instance = device_.instance();
    const RenderSpan span(instance.trace(), instance.displays().clock(), index_);
    reportWork(WorkStage::Begun, presentId);
    executor_->submit(commands);
    reportWork(WorkStage::Ended, presentId);
    if (Subsystem* presentation = device_.presentation().subsystem) presentation->commandsExecuted();
}

VITRINE_ENTRY VkResult vkQueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo* submits, VkFence fence) {
    return Queue::from(queue)->submit(std::span(submits, count), fence);
}

VITRINE_ENTRY VkResult vkQueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2* submits, VkFence fence) {
    return Queue::from(queue)->submit(std::span(submits, count), fence);
}

VITRINE_ENTRY VkResult vkQueueWaitIdle(VkQueue queue) { return Queue::from(queue)->waitIdle(); }

}  // namespace vitrine
