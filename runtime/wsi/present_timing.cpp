// The commands that wait for presents and tell when they were seen.
#include "runtime/api/entry.h"
#include "runtime/api/structures.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {

namespace {

// A swapchain never leaves its display, so its time domains never change.
constexpr uint64_t kTimeDomainsCounter = 1;

// A swapchain's state, for as long as the engine's mutex is held.
class LockedState {
public:
    explicit LockedState(VkSwapchainKHR handle)
        : swapchain_(*Swapchain::from(handle)), lock_(swapchain_.engine().mutex()) {}

    present::SwapchainState* operator->() const { return &swapchain_.state(); }
    // Results stay readable when a swapchain is merely out of date.
    VkResult unlessLost(VkResult result) const {
        const VkResult status = swapchain_.status();
        return status == VK_SUCCESS || status == VK_ERROR_OUT_OF_DATE_KHR ? result : status;
    }

private:
    Swapchain& swapchain_;
    Lock lock_;
};

}  // namespace

VITRINE_ENTRY VkResult vkWaitForPresentKHR(VkDevice, VkSwapchainKHR swapchain, uint64_t presentId, uint64_t timeout) {
    return Swapchain::from(swapchain)->waitForPresent(presentId, timeout);
}

VITRINE_ENTRY VkResult vkWaitForPresent2KHR(VkDevice, VkSwapchainKHR swapchain, const VkPresentWait2InfoKHR* info) {
    return Swapchain::from(swapchain)->waitForPresent(info->presentId, info->timeout);
}

VITRINE_ENTRY VkResult vkSetSwapchainPresentTimingQueueSizeEXT(VkDevice, VkSwapchainKHR swapchain, uint32_t size) {
    return LockedState(swapchain)->timings.setCapacity(size);
}

VITRINE_ENTRY VkResult vkGetSwapchainTimingPropertiesEXT(VkDevice, VkSwapchainKHR swapchain,
                                                         VkSwapchainTimingPropertiesEXT* properties,
                                                         uint64_t* counter) {
    const LockedState state(swapchain);
    const present::TimingProperties timing = state->timingProperties();
    properties->refreshDuration = timing.duration;
    properties->refreshInterval = timing.interval;
    if (counter) *counter = timing.counter;
    return state->status == VK_ERROR_SURFACE_LOST_KHR ? state->status : VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkGetSwapchainTimeDomainPropertiesEXT(VkDevice, VkSwapchainKHR,
                                                             VkSwapchainTimeDomainPropertiesEXT* properties,
                                                             uint64_t* counter) {
    OutputArray out(&properties->timeDomainCount, properties->pTimeDomains);
    for (const VkTimeDomainKHR domain : present::kTimeDomains) out.push(domain);
    for (uint32_t id = 0; properties->pTimeDomainIds && id < properties->timeDomainCount; ++id) {
        properties->pTimeDomainIds[id] = id;
    }
    if (counter) *counter = kTimeDomainsCounter;
    return out.result();
}

VITRINE_ENTRY VkResult vkGetPastPresentationTimingEXT(VkDevice, const VkPastPresentationTimingInfoEXT* info,
                                                      VkPastPresentationTimingPropertiesEXT* properties) {
    const LockedState state(info->swapchain);
    properties->timingPropertiesCounter = state->timingProperties().counter;
    properties->timeDomainsCounter = kTimeDomainsCounter;
    return state.unlessLost(
        state->timings.collect(info->flags, &properties->presentationTimingCount, properties->pPresentationTimings));
}

VITRINE_ENTRY VkResult vkGetRefreshCycleDurationGOOGLE(VkDevice, VkSwapchainKHR swapchain,
                                                       VkRefreshCycleDurationGOOGLE* properties) {
    const LockedState state(swapchain);
    properties->refreshDuration = state->timingProperties().duration;
    return state.unlessLost(VK_SUCCESS);
}

VITRINE_ENTRY VkResult vkGetPastPresentationTimingGOOGLE(VkDevice, VkSwapchainKHR swapchain, uint32_t* count,
                                                         VkPastPresentationTimingGOOGLE* timings) {
    const LockedState state(swapchain);
    return state.unlessLost(state->googleTimings.collect(count, timings));
}

}  // namespace vitrine
