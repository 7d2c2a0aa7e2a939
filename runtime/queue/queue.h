#pragma once

#include "runtime/device/device.h"

namespace vitrine {

class CommandBuffer;
class Executor;

// Work of another kind than command buffers that takes its turn on a queue. Its owner keeps it alive until it has run.
class QueueTask {
public:
    // On the queue's thread. A lost device skips waits and commands, but still runs its tasks.
    virtual void run(bool lost) = 0;

protected:
    ~QueueTask() = default;
};

// Runs what is submitted, in order, on a thread of its own.
class Queue : public DispatchableObject<Queue, VkQueue> {
public:
    Queue(Device& device, const VkDeviceQueueCreateInfo& info, uint32_t index);
    VkResult initialise(Device& device, const VkDeviceQueueCreateInfo& info, uint32_t index);
    ~Queue();

    Device& device() const { return device_; }

    // Each of these queues everything or, out of memory or with the device lost, nothing.
    VkResult submit(std::span<const VkSubmitInfo> submits, VkFence fence);
    VkResult submit(std::span<const VkSubmitInfo2> submits, VkFence fence);
    VkResult enqueue(std::span<const VkSemaphore> waits, std::span<QueueTask* const> tasks);
    VkResult enqueue(std::span<const VkSemaphore> waits, QueueTask* task) { return enqueue(waits, {&task, 1}); }

    // VK_NV_low_latency2 leaves this queue's work out of its reports.
    void ignoreForLatency() { reportsWork_ = false; }

    // Returns when all that was queued has run, on a lost device too.
    VkResult waitIdle();

private:
    struct Step {
        enum class Kind : uint8_t { Wait, Execute, Task, Signal, SignalFence };
        Kind kind;
        void* object;
        uint64_t value;  // of a semaphore, or the id of the present that a command buffer draws
    };
    class Batch;

    void serve();
    void run(const Step& step);
    void execute(const CommandBuffer& commands, uint64_t presentId);
    void reportWork(WorkStage stage, uint64_t presentId);

    Device& device_;
    uint32_t index_;
    std::atomic<bool> reportsWork_;
    Executor* executor_ = nullptr;
    Mutex mutex_;
    Condition workArrived_;
    Condition becameIdle_;
    Vector<Step> steps_;  // those from `nextStep_` on are still to run
    size_t nextStep_ = 0;
    bool stopping_ = false;
    Thread thread_;
};

}  // namespace vitrine
