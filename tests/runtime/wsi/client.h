// A small Vulkan application for tests and benchmarks of presentation. It uses the public API alone, and throws when
// a call that must succeed does not.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "tests/runtime/fixture.h"

namespace wsi_test {

constexpr uint64_t kMillisecond = 1'000'000;
constexpr uint64_t kSecond = 1'000'000'000;
// For waits that must end. Long enough for any machine.
constexpr uint64_t kPatience = 60 * kSecond;
constexpr VkPresentStageFlagsEXT kEveryStage = 0xf;

void must(VkResult result, const char* what);
#define MUST(call) wsi_test::must(call, #call)

uint64_t monotonicTime();

// Vulkan's two-call enumeration.
template <class T, class Query, class... Args>
std::vector<T> listOf(Query query, Args... args) {
    uint32_t count = 0;
    MUST(query(args..., &count, static_cast<T*>(nullptr)));
    std::vector<T> values(count);
    MUST(query(args..., &count, values.data()));
    values.resize(count);
    return values;
}

// An instance and a device with every extension and both queues.
class Client {
public:
    // `prepare` runs between the creation of the two.
    explicit Client(void (*prepare)(VkInstance, void*) = nullptr, void* context = nullptr,
                    uint32_t version = VK_API_VERSION_1_1);
    Client(const Client&) = delete;
    ~Client();

    VkDisplayKHR display(uint32_t index = 0) const;
    VkDisplayModePropertiesKHR mode(uint32_t displayIndex = 0, uint32_t index = 0) const;
    // The planes that the display can use, from the bottom up.
    std::vector<uint32_t> planes(uint32_t displayIndex = 0) const;
    VkFence createFence() const;
    void setPower(VkDisplayPowerStateEXT state, uint32_t displayIndex = 0) const;

    // Then every call waits for its queue, and none waits for the display.
    bool onManualClock = false;
    vitrine::test::CountingAllocator heap;
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice gpu = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queues[2]{};
    std::mutex queueLocks[2];  // threads may share a queue
};

struct WindowOptions {
    bool headless = false;
    uint32_t display = 0;
    uint32_t modeIndex = 0;
    uint32_t plane = 0;   // counted among the display's own
    VkExtent2D extent{};  // the mode's, unless given
    VkSurfaceTransformFlagBitsKHR transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    VkDisplayPlaneAlphaFlagBitsKHR alphaMode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR;
    float globalAlpha = 1;
    VkPresentModeKHR mode = VK_PRESENT_MODE_FIFO_KHR;
    uint32_t images = 4;
    VkFormat format = VK_FORMAT_B8G8R8A8_UNORM;
    VkColorSpaceKHR colourSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
    VkSurfaceTransformFlagBitsKHR preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    VkSwapchainCreateFlagsKHR flags = 0;
    const void* next = nullptr;
    uint32_t queue = 0;
    VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
};

VkSwapchainCreateInfoKHR swapchainInfoFor(VkSurfaceKHR surface, const WindowOptions& options,
                                          VkSwapchainKHR old = VK_NULL_HANDLE);

// A surface.
class Window {
public:
    Window(Client& client, const WindowOptions& options);
    Window(const Window&) = delete;
    ~Window();

    VkSwapchainCreateInfoKHR swapchainInfo(VkSwapchainKHR old = VK_NULL_HANDLE) const {
        return swapchainInfoFor(surface, options, old);
    }
    bool offers(VkPresentModeKHR mode) const;

    Client& client;
    WindowOptions options;
    VkSurfaceKHR surface = VK_NULL_HANDLE;
};

// Colours are 0xAARRGGBB.
struct Patch {
    VkRect2D area;
    uint32_t colour;
};

struct PresentOptions {
    uint64_t target = 0;
    VkPresentTimingInfoFlagsEXT flags = 0;
    VkPresentStageFlagsEXT stages = kEveryStage;
    std::optional<VkPresentModeKHR> mode;
    std::optional<VkRect2D> destination;
    std::optional<VkRect2D> source;
    bool persistent = false;
    VkSemaphore wait = VK_NULL_HANDLE;
    const void* next = nullptr;
    std::optional<uint32_t> queue;  // the window's, unless given
};

struct Timing {
    uint64_t id = 0;
    uint64_t target = 0;
    uint64_t ready = 0, dequeued = 0, shown = 0, visible = 0;
    uint32_t stageCount = 0;
    bool complete = false;
};

// A swapchain, and what it takes to draw flat colours into it.
class Chain {
public:
    static constexpr uint32_t kTimingQueueSize = 256;

    explicit Chain(Window& window, VkSwapchainKHR old = VK_NULL_HANDLE);
    // Takes over a swapchain that exists, and draws through `aliases` of its images if there are any.
    Chain(Window& window, const VkSwapchainKHR* existing, std::vector<VkImage> aliases = {});
    Chain(const Chain&) = delete;
    ~Chain();

    VkResult tryAcquire(uint32_t& image, uint64_t timeout = 0);
    uint32_t acquire();
    // Without a background, the image keeps what it held.
    void draw(uint32_t image, std::optional<uint32_t> background, const std::vector<Patch>& patches = {});
    // The same within an area and on either queue.
    void drawPart(uint32_t image, uint32_t queue, VkRect2D area, std::optional<uint32_t> background,
                  const std::vector<Patch>& patches);
    // Gives it the next present id.
    VkResult present(uint32_t image, const PresentOptions& options = {});
    // Acquires, fills and presents. Returns the present id.
    uint64_t show(uint32_t colour, const PresentOptions& options = {}, const std::vector<Patch>& patches = {});

    VkResult wait(uint64_t id, uint64_t timeout = kPatience) const;
    std::vector<Timing> timings(VkPastPresentationTimingFlagsEXT flags = 0) const;
    VkSwapchainTimingPropertiesEXT refresh(uint64_t* counter = nullptr) const;
    uint64_t period() const { return refresh().refreshDuration; }

    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    std::vector<VkImage> images;
    uint64_t lastId = 0;

private:
    struct Slot {
        VkImageView view = VK_NULL_HANDLE;
        VkFramebuffer framebuffer = VK_NULL_HANDLE;
        VkCommandBuffer commands[2]{};  // for each queue
        VkFence drawn[2]{};
    };

    void equip();
    VkRenderPass createPass(VkAttachmentLoadOp load) const;

    WindowOptions options_;
    Client& client_;
    VkDevice device_ = client_.device;
    VkQueue queue_ = client_.queues[options_.queue];
    std::mutex& queueLock_ = client_.queueLocks[options_.queue];
    VkFence acquired_ = VK_NULL_HANDLE;
    VkRenderPass clearing_ = VK_NULL_HANDLE, loading_ = VK_NULL_HANDLE;
    VkCommandPool pool_ = VK_NULL_HANDLE;
    std::vector<Slot> slots_;
};

// One call for several swapchains, each with the next of its present ids.
VkResult presentTogether(VkQueue queue, const std::vector<Chain*>& chains, const std::vector<uint32_t>& images,
                         VkResult* results = nullptr, const void* next = nullptr);

}  // namespace wsi_test
