// Small conveniences over the Vulkan API, for programs that may use exceptions.
#pragma once

#include <vulkan/vulkan_core.h>

#include <functional>
#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

namespace vitrine::board {

class VulkanError : public std::runtime_error {
public:
    VulkanError(VkResult result, const std::string& call);
    VkResult result() const { return result_; }

private:
    VkResult result_;
};

// Results that are not errors, VK_SUBOPTIMAL_KHR among them, pass through.
inline VkResult check(VkResult result, const char* call) {
    if (result < VK_SUCCESS) throw VulkanError(result, call);
    return result;
}

#define VK_CHECK(function, ...) ::vitrine::board::check(function(__VA_ARGS__), #function)

// Vulkan's two-call idiom. The list can grow between the calls, as when a display is plugged in.
template <typename Item, typename Function, typename... Arguments>
std::vector<Item> enumerate(const char* call, Function function, Arguments... arguments) {
    for (;;) {
        uint32_t count = 0;
        check(function(arguments..., &count, nullptr), call);
        if (count == 0) return {};
        std::vector<Item> items(count);
        if (check(function(arguments..., &count, items.data()), call) == VK_INCOMPLETE) continue;
        items.resize(count);
        return items;
    }
}

#define VK_LIST(Item, function, ...) ::vitrine::board::enumerate<Item>(#function, function __VA_OPT__(, ) __VA_ARGS__)

// Runs its steps in reverse when it goes, so that a constructor which throws half way leaks nothing.
class Cleanup {
public:
    Cleanup() = default;
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;
    ~Cleanup() {
        for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) (*step)();
    }

    void add(std::function<void()> step) { steps_.push_back(std::move(step)); }

    // Takes a vkDestroy function and its arguments.
    template <typename Destroy, typename Parent, typename Handle>
    void add(Destroy destroy, Parent parent, Handle handle) {
        add([=] { destroy(parent, handle, nullptr); });
    }

private:
    std::vector<std::function<void()>> steps_;
};

// The driver may speak from any of its threads.
struct Messages {
    std::mutex mutex;
    std::vector<std::string> lines;
};

// An instance that can show pictures on displays, and its first physical device.
class Instance {
public:
    // The driver's messages, if it can send them, are added to `messages`, which must outlive the instance.
    explicit Instance(Messages* messages = nullptr);

    VkInstance handle() const { return handle_; }
    VkPhysicalDevice gpu() const { return gpu_; }

private:
    Cleanup cleanup_;
    VkInstance handle_ = VK_NULL_HANDLE;
    VkPhysicalDevice gpu_ = VK_NULL_HANDLE;
};

// A device with one queue. Each optional function is null when the driver lacks its extension.
class Device {
public:
    explicit Device(const Instance& instance);

    const Instance& instance() const { return instance_; }
    VkDevice handle() const { return handle_; }
    VkQueue queue() const { return queue_; }
    bool canPlaceImages() const { return canPlaceImages_; }

    // Records commands, runs them and waits for them.
    void run(const std::function<void(VkCommandBuffer)>& record) const;
    // The buffer lives as long as `owner`.
    VkCommandBuffer allocateCommands(Cleanup& owner) const;

    PFN_vkDisplayPowerControlEXT displayPowerControl = nullptr;
    PFN_vkGetPastPresentationTimingGOOGLE getPastPresentationTiming = nullptr;

private:
    const Instance& instance_;
    Cleanup cleanup_;
    VkDevice handle_ = VK_NULL_HANDLE;
    VkQueue queue_ = VK_NULL_HANDLE;
    bool canPlaceImages_ = false;
};

}  // namespace vitrine::board
