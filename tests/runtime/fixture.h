// What tests of the public API share: a device that cleans up after itself, and short ways to draw and read back.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "runtime/include/vitrine/vulkan_extensions.h"
#include "tests/counting_allocator.h"

namespace vitrine::test {

// Every helper throws this when a call fails, which fails the test unless it is caught.
struct VulkanError : std::runtime_error {
    explicit VulkanError(VkResult failure)
        : std::runtime_error("VkResult " + std::to_string(failure)), result(failure) {}
    VkResult result;
};
void require(VkResult result);

// Sets an environment variable, or unsets it for null, until the end of the scope.
class ScopedSetting {
public:
    ScopedSetting(const char* name, const char* value);
    ScopedSetting(const ScopedSetting&) = delete;
    ~ScopedSetting();

private:
    std::string name_, previous_;
    bool wasSet_;
};

struct GpuOptions {
    std::vector<const char*> instanceExtensions, deviceExtensions;
    const void* deviceNext = nullptr;
    const void* queueNext = nullptr;
    const VkAllocationCallbacks* allocator = nullptr;
    uint32_t queueCount = 1;
    uint32_t apiVersion = VK_API_VERSION_1_1;
};

// For GpuOptions::deviceNext: collects the events of VK_EXT_device_memory_report.
inline VkDeviceDeviceMemoryReportCreateInfoEXT memoryListener(
    std::vector<VkDeviceMemoryReportCallbackDataEXT>& events) {
    const auto collect = [](const VkDeviceMemoryReportCallbackDataEXT* event, void* list) {
        static_cast<std::vector<VkDeviceMemoryReportCallbackDataEXT>*>(list)->push_back(*event);
    };
    return {VK_STRUCTURE_TYPE_DEVICE_DEVICE_MEMORY_REPORT_CREATE_INFO_EXT, nullptr, 0, collect, &events};
}

using Words = std::vector<uint32_t>;

// Host-visible and mapped.
struct TestBuffer {
    VkBuffer buffer{};
    VkDeviceMemory memory{};
    void* bytes = nullptr;

    template <class T>
    T* as() const {
        return static_cast<T*>(bytes);
    }
    std::vector<uint32_t> words(size_t count) const { return {as<uint32_t>(), as<uint32_t>() + count}; }
};

struct ImageOptions {
    VkExtent2D extent{16, 16};
    VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
    uint32_t layers = 1;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    // Linear tiling, in memory that can be mapped.
    bool hostVisible = false;
    // To share another image's memory.
    VkDeviceMemory memory{};
    uint32_t levels = 1;
};

// Usable as an attachment, a texture, and either end of a copy.
struct TestImage {
    VkImage image{};
    VkImageView view{};
    VkExtent2D extent{};
    VkDeviceMemory memory{};
};

// The push constants of the fixture's own shaders, which draw one rectangle with four vertices and no buffers.
struct Quad {
    float corners[4] = {-1, -1, 1, 1};  // left, top, right, bottom in clip space
    float colour[4] = {1, 1, 1, 1};
    float depth = 0;
};

// All that goes into a graphics pipeline, for a test to change before it is created.
struct PipelineState {
    VkPipelineShaderStageCreateInfo stages[2];
    VkPipelineVertexInputStateCreateInfo input;
    VkPipelineInputAssemblyStateCreateInfo assembly;
    VkPipelineViewportStateCreateInfo viewport;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineMultisampleStateCreateInfo samples;
    VkPipelineDepthStencilStateCreateInfo depthStencil;
    VkPipelineColorBlendAttachmentState attachment;
    VkPipelineColorBlendStateCreateInfo blend;
    VkPipelineRenderingCreateInfo formats;
    VkGraphicsPipelineCreateInfo info;
};

struct PipelineOptions {
    // Where these are empty the pipeline draws a Quad, multiplied by the texture if `textured`.
    std::span<const uint32_t> vertexShader, fragmentShader;
    bool textured = false;
    bool blended = false;
    VkFormat colourFormat = VK_FORMAT_R8G8B8A8_UNORM;
    // With a format, the depth test is LESS and writes.
    VkFormat depthFormat = VK_FORMAT_UNDEFINED;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    uint32_t viewMask = 0;
    // Without one the pipeline is for dynamic rendering.
    VkRenderPass renderPass{};
    uint32_t subpass = 0;
    // Beside the viewport and the scissor.
    std::vector<VkDynamicState> dynamicStates;
    std::function<void(PipelineState&)> adjust;
};

// An instance and a device with dynamic rendering. It destroys all that its helpers made, newest first.
class Gpu {
public:
    // The bindings of the one set in `pipelineLayout`.
    static constexpr uint32_t kTextureBinding = 0, kStorageBinding = 1, kInputBinding = 2;

    explicit Gpu(const GpuOptions& options = {});
    Gpu(const Gpu&) = delete;
    ~Gpu();

    // Calls a vkCreate function, and its vkDestroy function at the end.
    template <class Info, class Handle>
    Handle create(VkResult (*make)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                  void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
                  const std::type_identity_t<Info>& info) {
        Handle handle{};
        require(make(device, &info, allocator, &handle));
        return own(destroy, handle);
    }

    template <class Handle>
    Handle own(void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), Handle handle) {
        owned_.push_back({PFN_vkVoidFunction(destroy), uint64_t(handle), [](const Gpu& gpu, const Owned& owned) {
                              decltype(destroy)(owned.destroy)(gpu.device, Handle(owned.handle), gpu.allocator);
                          }});
        return handle;
    }

    VkFence fence(bool signalled = false);
    VkSemaphore semaphore();
    VkSemaphore timeline(uint64_t value = 0);
    TestBuffer buffer(VkDeviceSize size, const void* contents = nullptr);
    TestImage image(const ImageOptions& options = {});
    // A view of an image made elsewhere, such as a swapchain's.
    TestImage wrap(VkImage image, VkFormat format, VkExtent2D extent, uint32_t layers = 1);
    VkShaderModule shader(std::span<const uint32_t> code);
    VkPipeline pipeline(const PipelineOptions& options = {});
    VkPipeline computePipeline(std::span<const uint32_t> code, VkPipelineLayout layout = {},
                               VkPipelineCreateFlags flags = 0);
    // Any of the three may be null. The texture is sampled with the nearest filter.
    VkDescriptorSet descriptors(VkImageView texture, VkBuffer storage = {}, VkImageView input = {});

    // A new command buffer, already begun. `inheritance` makes it a secondary one.
    VkCommandBuffer newCommands(const VkCommandBufferInheritanceInfo* inheritance = nullptr);
    // Begins `commands` anew, and `finish` submits it and waits.
    VkCommandBuffer begin();
    void finish();
    // Ends the command buffer and submits it, without waiting.
    void submit(VkCommandBuffer buffer, VkFence fence = {}, VkSemaphore wait = {}, VkSemaphore signal = {});

    // These record into `commands`. Without a clear colour the target is loaded.
    void beginRendering(const TestImage& target, const VkClearColorValue* clear);
    void setViewport(VkExtent2D extent);
    void draw(VkPipeline pipeline, const Quad& quad, VkDescriptorSet set = {});

    // These submit and wait. Texels have four bytes.
    void upload(const TestImage& image, std::span<const uint32_t> texels);
    std::vector<uint32_t> read(const TestImage& image, uint32_t layer = 0,
                               VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT);

    // The debug messages so far, a line each.
    std::string messages() const;

    const VkAllocationCallbacks* allocator;
    VkInstance instance{};
    VkPhysicalDevice physicalDevice{};
    VkDevice device{};
    VkQueue queue{};
    VkCommandPool commandPool{};
    VkCommandBuffer commands{};
    VkDescriptorSetLayout setLayout{};
    VkPipelineLayout pipelineLayout{};

private:
    struct Owned {
        PFN_vkVoidFunction destroy;
        uint64_t handle;
        void (*call)(const Gpu&, const Owned&);
    };

    explicit Gpu(const VkAllocationCallbacks* callbacks, int) : allocator(callbacks) {}
    void createInstance(const GpuOptions& options);
    void createDevice(const GpuOptions& options);
    void createLayouts();
    VkDeviceMemory allocate(const VkMemoryRequirements& needs, bool hostVisible);
    const TestBuffer& staging(VkExtent2D extent);

    std::vector<Owned> owned_;
    VkDebugUtilsMessengerEXT messenger_{};
    std::string messages_;
    VkSampler sampler_{};
    TestBuffer staging_;
    size_t stagingTexels_ = 0;
};

// An attachment that is stored, and cleared if there is a value, else loaded.
VkRenderingAttachmentInfo attachment(const TestImage& image, const VkClearValue* clear);
// All of the first layer, with one colour attachment or none.
VkRenderingInfo renderingInfo(VkExtent2D extent, const VkRenderingAttachmentInfo* colour);

// Texels of R8G8B8A8, and the values that clear to them.
constexpr uint32_t kRed = 0xFF0000FF, kGreen = 0xFF00FF00, kBlue = 0xFFFF0000, kBlack = 0xFF000000, kWhite = 0xFFFFFFFF;
constexpr VkClearValue kClearRed{{{1, 0, 0, 1}}}, kClearBlue{{{0, 0, 1, 1}}}, kClearBlack{{{0, 0, 0, 1}}};

// The texels of a picture, row by row.
std::vector<uint32_t> picture(VkExtent2D extent, const std::function<uint32_t(uint32_t x, uint32_t y)>& texel);
// Where two pictures first differ, or an empty string.
std::string difference(const std::vector<uint32_t>& expected, const std::vector<uint32_t>& actual);
#define CHECK_WORDS(expected, actual) STRCMP_EQUAL("", vitrine::test::difference(expected, actual).c_str())

}  // namespace vitrine::test
