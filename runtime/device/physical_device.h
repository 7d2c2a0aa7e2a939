#pragma once

#include <atomic>

#include "runtime/api/object.h"

namespace vitrine {

class Instance;

class PhysicalDevice : public DispatchableObject<PhysicalDevice, VkPhysicalDevice> {
public:
    // There is one family. A second queue lets one display wait for its frame while another goes on.
    static constexpr uint32_t kQueueCount = 2;
    // Type 0 cannot be mapped, so its images change only by commands; type 1 is host-visible.
    static constexpr uint32_t kAllMemoryTypes = 0b11;
    static constexpr VkDeviceSize kMaxAllocationSize = INT32_MAX;
    static constexpr uint32_t kMaxSetDescriptors = 4096;
    static constexpr uint32_t kMaxInlineBlockBytes = 4096;
    static constexpr uint32_t kMaxAllocationCount = 1 << 16;

    explicit PhysicalDevice(Instance& instance) : instance_(instance) {}

    Instance& instance() const { return instance_; }
    // The x of Vulkan 1.x, within VITRINE_API_VERSION.
    uint32_t minorVersion() const;
    static const VkPhysicalDeviceLimits& limits();
    static VkDeviceSize heapSize();
    [[nodiscard]] bool claimHeap(VkDeviceSize size);
    void releaseHeap(VkDeviceSize size) { heapUsed_ -= size; }

private:
    Instance& instance_;
    std::atomic<VkDeviceSize> heapUsed_ = 0;
};

}  // namespace vitrine
