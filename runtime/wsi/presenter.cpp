#include "runtime/wsi/presenter.h"

#include "runtime/api/entry.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {

VkResult Presenter::of(Device& device, Presenter*& presenter) {
    SubsystemSlot& slot = device.presentation();
    const Lock lock(slot.mutex);
    presenter = static_cast<Presenter*>(slot.subsystem.load());
    if (presenter) return VK_SUCCESS;
    present::Engine* engine = nullptr;
    if (const VkResult result = present::Engine::of(device.instance(), engine)) return result;
    slot.subsystem = presenter = device.allocator().create<Presenter>(device, *engine);
    return presenter ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void Presenter::destroy() { device_.allocator().destroy(this); }

void Presenter::deviceLost() {
    const Lock lock(engine_.mutex());
    // Its swapchains will never present again, and must not hold up the barrier for those of another device.
    for (Swapchain& swapchain : swapchains_) engine_.fail(swapchain.state(), VK_ERROR_DEVICE_LOST);
    engine_.wakeWaiters();
    engine_.step();
}

// Only commands change a shared image, so looking after each is as good as looking at every refresh, and lets an idle
// display cost nothing.
void Presenter::commandsExecuted() {
    if (sharedImageCount_.load(std::memory_order_relaxed) == 0) return;
    Present* refreshes = nullptr;
    {
        const Lock lock(engine_.mutex());
        const SwapchainImages* drawn = nullptr;  // mirrors are neighbours in the list
        for (Swapchain& swapchain : swapchains_) {
            if (swapchain.images().count() != 1) continue;
            if (swapchain.images().memory(0).takeWriteByThisThread()) drawn = &swapchain.images();
            if (drawn == &swapchain.images()) swapchain.oweRefresh();
        }
        refreshes = beginRefreshes();
    }
    if (refreshes) refreshes->run(false);
}

Present* Presenter::beginRefreshes() {
    Present* first = nullptr;
    for (Swapchain& swapchain : swapchains_) {
        if (Present* refresh = swapchain.beginRefresh()) refresh->nextInCall = std::exchange(first, refresh);
    }
    return first;
}

void Presenter::workReached(WorkStage stage, uint64_t presentId) {
    const Lock lock(engine_.mutex());
    for (Swapchain& swapchain : swapchains_) {
        if (LowLatency* lowLatency = swapchain.lowLatency()) lowLatency->workReached(stage, presentId, engine_.now());
    }
}

void Presenter::add(Swapchain& swapchain) {
    swapchains_.append(swapchain);
    sharedImageCount_ += swapchain.images().count() == 1;
}

void Presenter::remove(Swapchain& swapchain) {
    swapchains_.remove(swapchain);
    sharedImageCount_ -= swapchain.images().count() == 1;
    if (pacer_ == &swapchain) pacer_ = nullptr;
}

void Presenter::frameReady(Swapchain& swapchain, const present::Request& request) {
    antiLag_.frameReady(request.readyTime);
    if (LowLatency* lowLatency = swapchain.lowLatency()) lowLatency->frameReady(request);
    pacer_ = request.mode == present::PresentMode::Immediate ? nullptr : &swapchain;
}

void Presenter::awaitInput(uint32_t maxFramesPerSecond) {
    engine_.waitUntil(deadlineAfter(present::AntiLag::kLongestWait), [&] {
        uint32_t waiting = 0;
        for (Swapchain& swapchain : swapchains_) waiting += swapchain.state().framesWaiting();
        return waiting == 0 || device_.lost();
    });
    const present::Schedule* schedule = pacer_ ? &pacer_->state().window->output->schedule : nullptr;
    const uint64_t interval = maxFramesPerSecond ? kms::kSecond / maxFramesPerSecond : 0;
    engine_.sleepUntil(antiLag_.inputTime(schedule, interval, engine_.now()), device_);
    antiLag_.inputSampled(engine_.now());
}

VITRINE_ENTRY void vkAntiLagUpdateAMD(VkDevice device, const VkAntiLagDataAMD* data) {
    if (!data || data->mode == VK_ANTI_LAG_MODE_OFF_AMD) return;
    // When a frame is complete is known from its present, so that stage has nothing to add.
    if (data->pPresentationInfo && data->pPresentationInfo->stage != VK_ANTI_LAG_STAGE_INPUT_AMD) return;
    Presenter* presenter = nullptr;
    if (Presenter::of(*Device::from(device), presenter) != VK_SUCCESS) return;
    const Lock lock(presenter->engine().mutex());
    presenter->awaitInput(data->maxFPS);
}

}  // namespace vitrine
