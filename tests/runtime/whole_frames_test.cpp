// Properties of whole runs, from the instance to the display: memory, and shortcuts that must never show.
#include <algorithm>
#include <cerrno>
#include <cstring>

#include "kms/virtual/virtual_card.h"
#include "raster/draw/work_counters.h"
#include "runtime/device/instance.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>
#include "tests/dice.h"

namespace {

// The rasterizer's working memory and device memory bypass the callbacks, so the linker reroutes them here.
std::atomic<long> systemRequests, failingSystemRequest = -1;

}  // namespace

extern "C" int __real_posix_memalign(void** memory, size_t alignment, size_t size);
extern "C" int __wrap_posix_memalign(void** memory, size_t alignment, size_t size) {
    return systemRequests++ == failingSystemRequest ? ENOMEM : __real_posix_memalign(memory, alignment, size);
}

namespace vitrine::test {
namespace {

// Three tiles by three, with partial ones at two edges.
constexpr VkExtent2D kScreen{288, 80};
constexpr VkExtent2D kTexture{16, 16};
constexpr VkFormat kScreenFormat = VK_FORMAT_B8G8R8A8_UNORM;
using Picture = std::vector<uint32_t>;

// A device that presents to a fast virtual display, whose picture can be looked at.
class Kiosk {
    kms::Clock clock_;
    kms::VirtualCard card_{{}, clock_, {.monitors = {{.mode = {kScreen.width, kScreen.height, 1'000'000}}}}};

public:
    explicit Kiosk(const VkAllocationCallbacks* allocator = nullptr)
        : gpu({.instanceExtensions = {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_DISPLAY_EXTENSION_NAME},
               .deviceExtensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, VK_KHR_PRESENT_ID_EXTENSION_NAME,
                                    VK_KHR_PRESENT_WAIT_EXTENSION_NAME, VK_KHR_PERFORMANCE_QUERY_EXTENSION_NAME},
               .allocator = allocator}) {}
    Kiosk(const Kiosk&) = delete;

    ~Kiosk() {
        vkDeviceWaitIdle(gpu.device);
        for (VkImageView view : views_) vkDestroyImageView(gpu.device, view, gpu.allocator);
        vkDestroySwapchainKHR(gpu.device, swapchain_, gpu.allocator);
        vkDestroySurfaceKHR(gpu.instance, surface_, gpu.allocator);
    }

    void open() {
        CHECK_FALSE(bool(card_.open()));
        Instance::from(gpu.instance)->displays().useDevice(card_, clock_);
        createSurface();
        const VkSwapchainCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                            .surface = surface_,
                                            .minImageCount = 3,
                                            .imageFormat = kScreenFormat,
                                            .imageExtent = kScreen,
                                            .imageArrayLayers = 1,
                                            .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                            .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                            .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                            .presentMode = VK_PRESENT_MODE_FIFO_KHR};
        require(vkCreateSwapchainKHR(gpu.device, &info, gpu.allocator, &swapchain_));
        VkImage images[8];
        uint32_t count = 8;
        require(vkGetSwapchainImagesKHR(gpu.device, swapchain_, &count, images));
        for (VkImage image : std::span(images, count)) {
            const VkImageViewCreateInfo view{
                VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image, VK_IMAGE_VIEW_TYPE_2D, kScreenFormat, {},
                {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
            require(vkCreateImageView(gpu.device, &view, gpu.allocator, &views_.emplace_back()));
        }
        acquired_ = gpu.semaphore();
        drawn_ = gpu.semaphore();
    }

    // Without a clear colour the frame starts from what the image last held.
    void beginFrame(const VkClearColorValue* clear, VkQueryPool queries = {}) {
        require(vkAcquireNextImageKHR(gpu.device, swapchain_, UINT64_MAX, acquired_, VK_NULL_HANDLE, &index_));
        gpu.begin();
        if (queries) vkCmdBeginQuery(gpu.commands, queries, 0, 0);
        gpu.beginRendering({.view = views_[index_], .extent = kScreen}, clear);
    }

    void beginSecondPass() {
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.beginRendering({.view = views_[index_], .extent = kScreen}, nullptr);
    }

    // Returns once the frame is on the display.
    void endFrame(VkQueryPool queries = {}) {
        vkCmdEndRenderingKHR(gpu.commands);
        if (queries) vkCmdEndQuery(gpu.commands, queries, 0);
        gpu.submit(gpu.commands, VK_NULL_HANDLE, acquired_, drawn_);
        const VkPresentIdKHR id{VK_STRUCTURE_TYPE_PRESENT_ID_KHR, nullptr, 1, &++frames_};
        const VkPresentInfoKHR present{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, &id, 1, &drawn_, 1, &swapchain_, &index_};
        require(vkQueuePresentKHR(gpu.queue, &present));
        require(vkWaitForPresentKHR(gpu.device, swapchain_, frames_, UINT64_MAX));
        require(vkQueueWaitIdle(gpu.queue));
    }

    Picture shown() {
        Picture picture(size_t(kScreen.width) * kScreen.height);
        CHECK(card_.compose(0, picture));
        return picture;
    }

    Gpu gpu;

private:
    void createSurface() {
        uint32_t count = 1;
        VkDisplayPropertiesKHR display;
        require(vkGetPhysicalDeviceDisplayPropertiesKHR(gpu.physicalDevice, &count, &display));
        VkDisplayModePropertiesKHR mode;
        require(
            std::min(vkGetDisplayModePropertiesKHR(gpu.physicalDevice, display.display, &count, &mode), VK_SUCCESS));
        const VkDisplaySurfaceCreateInfoKHR info{VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
                                                 nullptr,
                                                 0,
                                                 mode.displayMode,
                                                 0,
                                                 0,
                                                 VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                                 1,
                                                 VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
                                                 kScreen};
        require(vkCreateDisplayPlaneSurfaceKHR(gpu.instance, &info, gpu.allocator, &surface_));
    }

    VkSurfaceKHR surface_{};
    VkSwapchainKHR swapchain_{};
    std::vector<VkImageView> views_;
    VkSemaphore acquired_{}, drawn_{};
    uint32_t index_ = 0;
    uint64_t frames_ = 0;
};

// From nothing to a textured picture on the display, and back to nothing.
VkResult showOneFrame(const VkAllocationCallbacks* allocator) {
    try {
        Kiosk kiosk(allocator);
        kiosk.open();
        Gpu& gpu = kiosk.gpu;
        const TestImage texture = gpu.image();
        gpu.upload(texture, Picture(256, kGreen));
        VkPipeline pipeline = gpu.pipeline({.textured = true, .colourFormat = kScreenFormat});
        VkDescriptorSet set = gpu.descriptors(texture.view);
        kiosk.beginFrame(&kClearRed.color);
        // Enough commands to need a second block.
        for (int i = 0; i < 40; ++i) gpu.draw(pipeline, {{-1, -1, 0, 0}}, set);
        kiosk.endFrame();
        UNSIGNED_LONGS_EQUAL(0x00FF00, kiosk.shown().front());
        return VK_SUCCESS;
    } catch (const VulkanError& error) {
        return error.result;
    }
}

// A scene that changes a little from frame to frame, by every means that can change a pixel.
class RandomScene {
public:
    RandomScene(Kiosk& kiosk, uint32_t seed) : kiosk_(kiosk), gpu_(kiosk.gpu), dice_(seed) {
        for (const TestImage& texture : textures_) {
            gpu_.upload(texture, randomTexels());
            sets_.push_back(gpu_.descriptors(texture.view));
        }
        for (Item& item : items_) item = randomItem();
    }

    void change() {
        switch (dice_.below(12)) {
            case 0: items_[dice_.below(std::size(items_))] = randomItem(); break;
            case 1: items_[dice_.below(std::size(items_))].quad.colour[dice_.below(4)] = fraction(); break;
            case 2: gpu_.upload(anyTexture(), randomTexels()); break;
            case 3: copyOneTexel(); break;
            case 4: writeThroughMapping(); break;
            case 5: gpu_.upload(alias_, randomTexels()); break;
            case 6: drawInto(anyTexture()); break;
            case 7: background_.float32[dice_.below(3)] = fraction(); break;
            case 8: firstOfSecondPass_ = dice_.below(std::size(items_) + 1); break;
            default: break;
        }
    }

    Picture show(bool clear) {
        kiosk_.beginFrame(clear ? &background_ : nullptr);
        for (const Item& item : items_) {
            if (&item == items_ + firstOfSecondPass_) kiosk_.beginSecondPass();
            gpu_.draw(pipelines_[item.pipeline], item.quad, sets_[item.texture]);
        }
        kiosk_.endFrame();
        return kiosk_.shown();
    }

private:
    struct Item {
        Quad quad;
        uint32_t pipeline, texture;
    };

    float fraction() { return float(dice_.below(256)) / 255; }
    const TestImage& anyTexture() { return textures_[dice_.below(std::size(textures_))]; }

    // Opaque, white with alpha, or anything.
    Picture randomTexels() {
        const uint32_t classes[] = {0xFF000000, 0x00FFFFFF, 0}, always = classes[dice_.below(3)];
        Picture texels(size_t(kTexture.width) * kTexture.height);
        for (uint32_t& texel : texels) texel = dice_.bits() | always;
        return texels;
    }

    Item randomItem() {
        const float left = fraction() * 2 - 1.5F, top = fraction() * 2 - 1.5F;
        Item item{{{left, top, left + fraction() * 2, top + fraction() * 2}},
                  dice_.below(std::size(pipelines_)),
                  dice_.below(std::size(textures_))};
        if (dice_.below(2)) std::generate_n(item.quad.colour, 3 + dice_.below(2), [this] { return fraction(); });
        return item;
    }

    void copyOneTexel() {
        *word_.as<uint32_t>() = dice_.bits();
        const VkBufferImageCopy region{
            0,        0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {int32_t(dice_.below(16)), int32_t(dice_.below(16))},
            {1, 1, 1}};
        vkCmdCopyBufferToImage(gpu_.begin(), word_.buffer, anyTexture().image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
        gpu_.finish();
    }

    // The mapping is sometimes kept from one write to the next.
    void writeThroughMapping() {
        if (!mapped_) require(vkMapMemory(gpu_.device, textures_[1].memory, 0, VK_WHOLE_SIZE, 0, &mapped_));
        const Picture texels = randomTexels();
        std::memcpy(mapped_, texels.data(), std::span(texels).size_bytes());
        if (dice_.below(2)) return;
        vkUnmapMemory(gpu_.device, textures_[1].memory);
        mapped_ = nullptr;
    }

    void drawInto(const TestImage& texture) {
        gpu_.begin();
        gpu_.beginRendering(texture, dice_.below(2) ? &kClearBlue.color : nullptr);
        gpu_.draw(painter_, randomItem().quad);
        vkCmdEndRenderingKHR(gpu_.commands);
        gpu_.finish();
    }

    Kiosk& kiosk_;
    Gpu& gpu_;
    Dice dice_;
    TestImage textures_[3] = {gpu_.image({kTexture}), gpu_.image({.extent = kTexture, .hostVisible = true}),
                              gpu_.image({kTexture})};
    TestImage alias_ = gpu_.image({.extent = kTexture, .memory = textures_[2].memory});
    TestBuffer word_ = gpu_.buffer(4);
    void* mapped_ = nullptr;
    std::vector<VkDescriptorSet> sets_;
    VkPipeline painter_ = gpu_.pipeline();
    VkPipeline pipelines_[4] = {gpu_.pipeline({.colourFormat = kScreenFormat}),
                                gpu_.pipeline({.blended = true, .colourFormat = kScreenFormat}),
                                gpu_.pipeline({.textured = true, .colourFormat = kScreenFormat}),
                                gpu_.pipeline({.textured = true, .blended = true, .colourFormat = kScreenFormat})};
    Item items_[6];
    size_t firstOfSecondPass_ = std::size(items_);
    VkClearColorValue background_ = kClearBlack.color;
};

std::vector<Picture> play(uint32_t seed, const char* disabled) {
    const ScopedSetting setting("VITRINE_DISABLE", disabled);
    Kiosk kiosk;
    kiosk.open();
    RandomScene scene(kiosk, seed);
    std::vector<Picture> pictures;
    for (int frame = 0; frame < 60; ++frame) {
        scene.change();
        // Late in the run the images leave their scanout buffers, because frames begin to load them.
        const bool loads = frame >= 40 && frame % 5 == 0;
        pictures.push_back(scene.show(!loads));
    }
    return pictures;
}

}  // namespace

TEST_GROUP(Shortcuts){};

TEST(Shortcuts, NeverChangeAPixel) {
    for (uint32_t seed = 1; seed <= 4; ++seed) {
        const std::vector<Picture> plain =
            play(seed, "tile-skip,opaque-cover,texture-classes,texture-areas,pass-chains,draw-batches,damage");
        CHECK(std::count(plain.begin(), plain.end(), plain.front()) < 30);
        for (const char* disabled : {static_cast<const char*>(nullptr), "tile-skip", "opaque-cover", "texture-classes",
                                     "texture-areas", "pass-chains"}) {
            const std::vector<Picture> quick = play(seed, disabled);
            const auto frame = std::mismatch(plain.begin(), plain.end(), quick.begin()).first - plain.begin();
            const std::string run = "first frame that differs, seed " + std::to_string(seed) +
                                    ", off: " + (disabled ? disabled : "nothing");
            LONGS_EQUAL_TEXT(plain.size(), frame, run.c_str());
        }
    }
}

TEST_GROUP(HostMemory){};

TEST(HostMemory, EachAllocationCanFailWithoutALeakAndARetryWorks) {
    long failing = 0, survived = 0;
    for (bool reached = true; reached; ++failing) {
        CountingAllocator allocator;
        allocator.failAt(failing);
        const VkResult result = showOneFrame(allocator.callbacks());
        reached = allocator.hasFailed();
        const std::string which = "allocation " + std::to_string(failing);
        // The picture was checked if the run went on, which is allowed where the memory was for something optional.
        if (result == VK_SUCCESS) ++survived;
        if (result != VK_SUCCESS)
            LONGS_EQUAL_TEXT(reached ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS, result, which.c_str());
        LONGS_EQUAL_TEXT(0, allocator.live(), which.c_str());
    }
    CHECK(survived * 10 < failing);
}

TEST(HostMemory, RunningOutOfWorkingMemoryIsAnErrorToo) {
    std::vector<VkResult> results;
    for (long failing = 0; results.empty() || systemRequests > failingSystemRequest; ++failing) {
        failingSystemRequest = systemRequests + failing;
        results.push_back(showOneFrame(nullptr));
    }
    failingSystemRequest = -1;
    size_t explained = 0;
    for (const VkResult error :
         {VK_SUCCESS, VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_ERROR_DEVICE_LOST}) {
        const auto count = std::count(results.begin(), results.end(), error);
        CHECK(count > 0);
        explained += count;
    }
    LONGS_EQUAL(results.size(), explained);
    LONGS_EQUAL(VK_SUCCESS, results.back());
}

TEST(HostMemory, SteadyFramesAllocateNothing) {
    Kiosk kiosk;
    kiosk.open();
    Gpu& gpu = kiosk.gpu;
    VkPipeline pipeline = gpu.pipeline({.textured = true, .blended = true, .colourFormat = kScreenFormat});
    const TestImage texture = gpu.image();
    gpu.upload(texture, Picture(256, kGreen));
    VkDescriptorSet set = gpu.descriptors(texture.view);
    long afterWarmUp = 0;
    for (int frame = 0; frame < 30; ++frame) {
        if (frame == 5) afterWarmUp = systemRequests;
        kiosk.beginFrame(&kClearBlack.color);
        for (int i = 0; i < 100; ++i) gpu.draw(pipeline, {.colour = {1, float(frame) / 30, 1, 0.5F}}, set);
        kiosk.endFrame();
    }
    CHECK(afterWarmUp > 0);
    LONGS_EQUAL(afterWarmUp, systemRequests);
}

TEST(HostMemory, OnlyChangedTilesAreWrittenToScanoutMemory) {
    Kiosk kiosk;
    kiosk.open();
    Gpu& gpu = kiosk.gpu;
    const uint32_t scanoutBytes = raster::WorkCounters::ScanoutBytes;
    const VkQueryPoolPerformanceCreateInfoKHR choice{VK_STRUCTURE_TYPE_QUERY_POOL_PERFORMANCE_CREATE_INFO_KHR, nullptr,
                                                     0, 1, &scanoutBytes};
    VkQueryPool queries =
        gpu.create(vkCreateQueryPool, vkDestroyQueryPool,
                   {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, &choice, 0, VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR, 1});
    VkPipeline pipeline = gpu.pipeline({.colourFormat = kScreenFormat});
    const auto bytesOfFrame = [&](float red) {
        vkResetQueryPool(gpu.device, queries, 0, 1);
        kiosk.beginFrame(&kClearBlue.color, queries);
        gpu.draw(pipeline, {{-1, -1, -0.75F, -0.75F}, {red, 0, 0, 1}});
        kiosk.endFrame(queries);
        VkPerformanceCounterResultKHR result;
        require(vkGetQueryPoolResults(gpu.device, queries, 0, 1, sizeof result, &result, sizeof result, 0));
        return result.uint64;
    };
    LONGS_EQUAL(4 * kScreen.width * kScreen.height, bytesOfFrame(0));
    for (int frame = 0; frame < 8; ++frame) bytesOfFrame(0);
    LONGS_EQUAL(4 * 128 * 32, bytesOfFrame(1));
}

}  // namespace vitrine::test
