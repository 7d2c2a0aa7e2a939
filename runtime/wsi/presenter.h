#pragma once

#include "runtime/device/device.h"
#include "runtime/present/anti_lag.h"
#include "runtime/present/engine.h"

namespace vitrine {

class Swapchain;
struct Present;

// What a device keeps for presenting. Its members are used under the engine's mutex.
class Presenter final : public Subsystem {
public:
    // Makes it on first use.
    static VkResult of(Device& device, Presenter*& presenter);

    Presenter(Device& device, present::Engine& engine) : device_(device), engine_(engine) {}

    void destroy() override;
    void deviceLost() override;
    void commandsExecuted() override;
    void workReached(WorkStage stage, uint64_t presentId) override;

    present::Engine& engine() const { return engine_; }

    void add(Swapchain& swapchain);
    void remove(Swapchain& swapchain);
    // The refreshes that continuous shared images are owed, as one call for this thread to run.
    Present* beginRefreshes();
    void frameReady(Swapchain& swapchain, const present::Request& request);
    // VK_AMD_anti_lag: returns when it is time to read the input for the next frame.
    void awaitInput(uint32_t maxFramesPerSecond);

private:
    Device& device_;
    present::Engine& engine_;
    List<Swapchain> swapchains_;
    std::atomic<uint32_t> sharedImageCount_ = 0;  // read without the mutex, after every command buffer
    Swapchain* pacer_ = nullptr;                  // the last one with a frame that waits for a refresh
    present::AntiLag antiLag_;
};

}  // namespace vitrine
