#pragma once

#include "runtime/device/device.h"
#include "runtime/device/memory_report.h"
#include "runtime/present/swapchain_state.h"
#include "runtime/resources/presentable_memory.h"

namespace vitrine {

// The images of a swapchain, or of several that mirror each other.
class SwapchainImages {
public:
    // The caller has the first reference.
    static VkResult create(const Allocator& allocator, Device& device, const VkSwapchainCreateInfoKHR& info,
                           bool mirrored, SwapchainImages*& images);

    SwapchainImages(const Allocator& allocator, bool mirrored) : allocator_(allocator), mirrored_(mirrored) {}
    SwapchainImages(const SwapchainImages&) = delete;
    SwapchainImages& operator=(const SwapchainImages&) = delete;
    ~SwapchainImages();

    void retain() { ++references_; }
    void release() {
        if (--references_ == 0) allocator_.destroy(this);
    }

    bool mirrored() const { return mirrored_; }
    uint32_t count() const { return count_; }
    VkImage image(uint32_t index) const { return images_[index]; }
    PresentableMemory& memory(uint32_t index) const { return *memories_[index]; }

private:
    VkResult add(Device& device, const VkImageCreateInfo& info);

    Allocator allocator_;
    bool mirrored_;
    std::atomic<uint32_t> references_ = 1;
    std::atomic<bool> readsSeen_ = false;
    uint32_t count_ = 0;
    VkImage images_[present::SwapchainState::kMaxImages]{};
    PresentableMemory* memories_[present::SwapchainState::kMaxImages]{};
    ReportedMemory reported_[present::SwapchainState::kMaxImages];
};

}  // namespace vitrine
