#pragma once

#include "runtime/device/device.h"

namespace vitrine {

// A binary semaphore is a timeline whose values are implied: the nth wait submitted ends at the nth signal.
class Semaphore : public Object<Semaphore, VkSemaphore> {
public:
    Semaphore(Device& device, const VkSemaphoreCreateInfo& info);

    // From any thread. A binary semaphore ignores `value`.
    void signal(uint64_t value = 0) {
        device_.signal([&] { value_ = timeline_ ? value : value_ + 1; });
    }

    // When a signal is submitted to a queue.
    void beginSignal() { repeatable_ = false; }
    // A signal that no queue runs.
    void signalNow() {
        beginSignal();
        signal();
    }

    // The value at which a wait that is being submitted will end.
    uint64_t beginWait(uint64_t value) {
        return timeline_ ? value : waitsSubmitted_ += repeatable_.exchange(false) ? 0 : 1;
    }
    // Unless a new signal is submitted first, the next wait ends with the last.
    void allowRepeatedWait() { repeatable_ = true; }
    uint64_t value() const { return value_; }

private:
    Device& device_;
    bool timeline_ = false;
    std::atomic<uint64_t> value_ = 0;
    std::atomic<uint64_t> waitsSubmitted_ = 0;
    std::atomic<bool> repeatable_ = false;
};

}  // namespace vitrine
