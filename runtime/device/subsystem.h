#pragma once

#include <atomic>

#include "raster/base/thread.h"

namespace vitrine {

enum class WorkStage : uint8_t { Submitted, Begun, Ended };

// State that another part of the library keeps in an instance or a device.
class Subsystem {
public:
    // Releases everything, the object's own memory too. A device's queues have stopped by then.
    virtual void destroy() = 0;
    // Ends every wait. Called once, from any thread, with no lock held.
    virtual void deviceLost() {}
    // On a queue's thread, after each command buffer and before the signals that follow it.
    virtual void commandsExecuted() {}
    // For VK_NV_low_latency2, with no lock held: how far a submission for that present, or for the next, has come.
    virtual void workReached(WorkStage, uint64_t /*presentId*/) {}

protected:
    ~Subsystem() = default;
};

// Filled on first use, under `mutex`, so that a program which never presents pays nothing.
struct SubsystemSlot {
    Mutex mutex;
    std::atomic<Subsystem*> subsystem = nullptr;

    void destroy() {
        if (Subsystem* held = subsystem.load()) held->destroy();
        subsystem = nullptr;
    }
};

}  // namespace vitrine
