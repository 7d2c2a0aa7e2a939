#pragma once

#include "runtime/queue/queue.h"
#include "runtime/wsi/low_latency.h"
#include "runtime/wsi/presenter.h"
#include "runtime/wsi/scanout.h"

namespace vitrine {

// One swapchain's part of a vkQueuePresentKHR. The first of a call is the queue's task for all of them.
struct Present final : QueueTask {
    void run(bool lost) override;
    bool is(present::Frame::State state) const { return request.frame.state == state; }

    present::Request request;
    Swapchain* swapchain = nullptr;
    Present* nextInCall = nullptr;
    Fence* fence = nullptr;
    VkResult result = VK_SUCCESS;  // with an error, all that is left to do is to signal the fence
    bool inCall = false;           // until its task has run
    VkPresentModeKHR vulkanMode = VK_PRESENT_MODE_FIFO_KHR;
    bool planned = false;
    bool refresh = false;  // made by the swapchain, not by the application
    ScanoutPlan plan;
    present::TimingRecord timing;
    present::TimingRecord googleTiming;
};

// What the structures of a vkQueuePresentKHR say about one of its swapchains.
struct PresentOptions {
    uint32_t image = 0;
    uint64_t presentId = 0;
    VkFence fence = VK_NULL_HANDLE;
    const VkPresentModeKHR* mode = nullptr;
    const VkPresentRegionKHR* region = nullptr;
    const VkDisplayPresentInfoKHR* where = nullptr;
    const VkPresentTimingInfoEXT* timing = nullptr;
    const VkPresentTimeGOOGLE* googleTime = nullptr;
};

class Swapchain : public Object<Swapchain, VkSwapchainKHR> {
public:
    // Retires the old swapchains whether or not it succeeds. Several swapchains share their images.
    static VkResult create(const Allocator& allocator, Device& device, std::span<const VkSwapchainCreateInfoKHR> infos,
                           VkSwapchainKHR* handles);

    Swapchain(const Allocator& allocator, Presenter& presenter, Device& device, SwapchainImages& images,
              const VkSwapchainCreateInfoKHR& info);
    VkResult initialise(Presenter&, Device&, SwapchainImages&, const VkSwapchainCreateInfoKHR& info);
    ~Swapchain();

    present::Engine& engine() const { return presenter_.engine(); }
    SwapchainImages& images() const { return images_; }
    // Null unless the device has VK_NV_low_latency2.
    LowLatency* lowLatency() const { return lowLatency_; }

    // These take the engine's mutex.
    VkResult acquire(uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t& index);
    VkResult releaseImages(std::span<const uint32_t> indices);
    VkResult waitForPresent(uint64_t presentId, uint64_t timeout);
    VkResult countVblanks(uint64_t& count);
    void setHdrMetadata(const VkHdrMetadataEXT& metadata);
    // The first half of a present, which changes nothing yet. Null, with the reason in `result`, when the whole call
    // must fail.
    Present* prepare(const PresentOptions& options, VkResult& result);

    // These need it.
    present::SwapchainState& state() { return state_; }
    VkResult status() const { return device_.lost() ? VK_ERROR_DEVICE_LOST : state_.status; }
    // The second half of a present, once the queue has taken it; or the end of one that it has not.
    void confirm(Present& present);
    void abandon(Present& present);
    // The shared image has been drawn to.
    void oweRefresh() { refreshOwed_ = true; }
    // A present of the shared image on the swapchain's own behalf. Null unless it is continuous and owed one.
    Present* beginRefresh();

    Swapchain* next = nullptr;

private:
    friend struct Present;

    static Present* idleAmong(std::span<Present> presents);
    void reset(Present& present);
    void describe(const PresentOptions& options, Present& present);
    void finish(Present& present, bool lost);
    void drain();

    Allocator allocator_;
    Presenter& presenter_;
    Device& device_;
    SwapchainImages& images_;
    present::SwapchainState state_;
    Scanout* scanout_ = nullptr;  // null when headless
    LowLatency* lowLatency_ = nullptr;
    std::span<Present> presents_;
    size_t refreshCount_ = 0;  // the last of `presents_` are kept for refreshes
    VkPresentModeKHR mode_;
    present::ColourSignal colour_;
    bool hasPresented_ = false;
    bool refreshOwed_ = false;
    bool continuous_ = false;  // these two are as of the last present that has run
    bool persistent_ = false;
};

}  // namespace vitrine
