// A swapchain's life: queries, creation, acquiring, handover, faults and destruction.
#include <algorithm>
#include <thread>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

VkResult tryCreate(Rig& rig, const VkSwapchainCreateInfoKHR& info) {
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    const VkResult result = vkCreateSwapchainKHR(rig.device, &info, nullptr, &swapchain);
    vkDestroySwapchainKHR(rig.device, swapchain, nullptr);
    return result;
}

VkSurfaceCapabilitiesKHR capabilitiesIn(const Window& window, VkPresentModeKHR mode, void* more) {
    VkSurfacePresentModeKHR asked{VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_KHR, nullptr, mode};
    const VkPhysicalDeviceSurfaceInfo2KHR info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, &asked,
                                               window.surface};
    VkSurfaceCapabilities2KHR capabilities{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR, more};
    MUST(vkGetPhysicalDeviceSurfaceCapabilities2KHR(window.client.gpu, &info, &capabilities));
    return capabilities.surfaceCapabilities;
}

// Creates a swapchain and presents once. Each call that runs out of memory is made again.
void presentWithRetries(Rig& rig, const Window& window, VkFence fence) {
    const auto retrying = [](auto call) {
        const VkResult result = call();
        MUST(result == VK_ERROR_OUT_OF_HOST_MEMORY ? call() : result);
    };
    const VkSwapchainCreateInfoKHR info = window.swapchainInfo();
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    uint32_t image = 0;
    const VkDisplayPresentInfoKHR where{
        VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR, nullptr, {{}, {8, 8}}, {{4, 4}, {32, 32}}};
    const VkPresentInfoKHR present{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, &where, 0, nullptr, 1, &swapchain, &image};
    retrying([&] { return vkCreateSwapchainKHR(rig.device, &info, nullptr, &swapchain); });
    retrying([&] { return vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, swapchain, 4); });
    retrying([&] { return vkAcquireNextImageKHR(rig.device, swapchain, 0, VK_NULL_HANDLE, fence, &image); });
    retrying([&] { return vkQueuePresentKHR(rig.queues[0], &present); });
    MUST(vkQueueWaitIdle(rig.queues[0]));
    rig.advance(kSecond);
    // A commit happens after its call has returned, so all that it can do is to ask for a new swapchain.
    CHECK_RESULT(rig.screen().lit ? VK_SUCCESS : VK_ERROR_OUT_OF_DATE_KHR,
                 vkGetSwapchainStatusKHR(rig.device, swapchain));
    vkDestroySwapchainKHR(rig.device, swapchain, nullptr);
    rig.advance(kSecond);
}

}  // namespace

TEST_GROUP(SurfaceQueries){};

TEST(SurfaceQueries, EachModeHasItsImageCountAndItsCompanions) {
    Rig rig;
    const Window window(rig, {});
    VkPresentModeKHR modes[8];
    VkSurfacePresentModeCompatibilityKHR compatible{VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_KHR, nullptr,
                                                    8, modes};
    CHECK_EQUAL(4, capabilitiesIn(window, VK_PRESENT_MODE_MAILBOX_KHR, &compatible).minImageCount);
    CHECK(compatible.presentModeCount == 5 && modes[0] == VK_PRESENT_MODE_MAILBOX_KHR);
    CHECK_EQUAL(1, capabilitiesIn(window, VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR, &compatible).maxImageCount);
    CHECK(compatible.presentModeCount == 2 && modes[1] == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR);

    VkPresentTimingSurfaceCapabilitiesEXT timing{VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT};
    VkSurfaceCapabilitiesPresentId2KHR ids{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR, &timing};
    VkSurfaceCapabilitiesPresentWait2KHR waits{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR, &ids};
    VkSurfaceCapabilitiesPresentBarrierNV barrier{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_BARRIER_NV, &waits};
    const VkSurfaceCapabilitiesKHR fifo = capabilitiesIn(window, VK_PRESENT_MODE_FIFO_KHR, &barrier);
    CHECK(fifo.minImageCount == 2 && fifo.currentExtent.width == kWidth && fifo.currentExtent.height == kHeight);
    CHECK(ids.presentId2Supported && waits.presentWait2Supported && barrier.presentBarrierSupported);
    CHECK(timing.presentAtAbsoluteTimeSupported && timing.presentAtRelativeTimeSupported);
    CHECK_EQUAL(kEveryStage & ~VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT, timing.presentStageQueries);
}

TEST(SurfaceQueries, DeepFormatsAndWideColourNeedTheHardware) {
    Hardware hdr = capableHardware();
    hdr.monitors[0].hdr = true;
    for (const bool capable : {false, true}) {
        Rig rig(capable ? hdr : plainHardware());
        const auto formats =
            listOf<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, rig.gpu, Window(rig, {}).surface);
        const auto has = [&](VkFormat format, VkColorSpaceKHR space) {
            return std::any_of(formats.begin(), formats.end(),
                               [&](VkSurfaceFormatKHR one) { return one.format == format && one.colorSpace == space; });
        };
        CHECK(has(VK_FORMAT_R5G6B5_UNORM_PACK16, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR));
        CHECK_EQUAL(capable, has(VK_FORMAT_A2B10G10R10_UNORM_PACK32, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR));
        CHECK_EQUAL(capable, has(VK_FORMAT_A2B10G10R10_UNORM_PACK32, VK_COLOR_SPACE_HDR10_ST2084_EXT));
    }
}

TEST(SurfaceQueries, TheDeviceGroupIsOneLocalDevice) {
    auto [rig, window, chain, vblank, period] = Stage();
    VkDeviceGroupPresentCapabilitiesKHR group{VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_CAPABILITIES_KHR};
    VkDeviceGroupPresentModeFlagsKHR modes = 0;
    MUST(vkGetDeviceGroupPresentCapabilitiesKHR(rig.device, &group));
    MUST(vkGetDeviceGroupSurfacePresentModesKHR(rig.device, window.surface, &modes));
    CHECK(group.presentMask[0] == 1 && group.modes == modes && modes == VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR);
    CHECK_EQUAL(kWidth,
                listOf<VkRect2D>(vkGetPhysicalDevicePresentRectanglesKHR, rig.gpu, window.surface).at(0).extent.width);

    VkFence fence = rig.createFence();
    const VkAcquireNextImageInfoKHR info{
        VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR, nullptr, chain.swapchain, 0, VK_NULL_HANDLE, fence, 1};
    uint32_t image = 0;
    MUST(vkAcquireNextImage2KHR(rig.device, &info, &image));
    CHECK(image == 1 && vkGetFenceStatus(rig.device, fence) == VK_SUCCESS);
    vkDestroyFence(rig.device, fence, nullptr);
}

TEST_GROUP(SwapchainLife){};

TEST(SwapchainLife, WhatTheSurfaceDoesNotOfferIsRefused) {
    Rig rig(plainHardware());
    const Window window(rig, {});
    VkSwapchainCreateInfoKHR infos[6];
    std::fill(std::begin(infos), std::end(infos), window.swapchainInfo());
    infos[0].imageExtent.width = 0;
    infos[1].minImageCount = 1000;
    infos[2].imageArrayLayers = 2;
    infos[3].imageFormat = VK_FORMAT_R32_SFLOAT;
    infos[4].imageColorSpace = VK_COLOR_SPACE_HDR10_ST2084_EXT;
    infos[5].presentMode = VK_PRESENT_MODE_IMMEDIATE_KHR;
    for (const VkSwapchainCreateInfoKHR& info : infos)
        CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED, tryCreate(rig, info));
    CHECK_RESULT(VK_SUCCESS, tryCreate(rig, window.swapchainInfo()));
}

TEST(SwapchainLife, AcquireTellsNotReadyFromTimeoutAndReleasedImagesComeBack) {
    auto [rig, window, chain, vblank, period] = Stage({.images = 3});
    const uint32_t held[] = {chain.acquire(), chain.acquire()};
    uint32_t image = 0;
    CHECK_RESULT(VK_NOT_READY, chain.tryAcquire(image, 0));
    const uint64_t before = monotonicTime();
    CHECK_RESULT(VK_TIMEOUT, chain.tryAcquire(image, 5 * kMillisecond));
    CHECK(monotonicTime() - before >= 5 * kMillisecond);

    VkReleaseSwapchainImagesInfoKHR release{VK_STRUCTURE_TYPE_RELEASE_SWAPCHAIN_IMAGES_INFO_KHR, nullptr,
                                            chain.swapchain, 1, &held[1]};
    MUST(vkReleaseSwapchainImagesKHR(rig.device, &release));
    CHECK_EQUAL(held[1], chain.acquire());
    release.pImageIndices = &held[0];
    MUST(vkReleaseSwapchainImagesEXT(rig.device, &release));
    CHECK_EQUAL(held[0], chain.acquire());
}

TEST(SwapchainLife, AnImageIsNotHandedOutUntilItHasLeftTheScreen) {
    auto [rig, window, chain, vblank, period] = Stage({.images = 2});
    chain.show(kRed);
    uint32_t image = 9;
    rig.advanceTo(vblank + period - 1);
    CHECK_RESULT(VK_NOT_READY, chain.tryAcquire(image));
    rig.advance(1);
    CHECK_EQUAL(0, chain.acquire());
}

TEST(SwapchainLife, AWindowTakesOneSwapchainAndTheOldOneRetiresEvenOnFailure) {
    for (const bool headless : {false, true}) {
        auto [rig, window, chain, vblank, period] = Stage({.headless = headless});
        CHECK_RESULT(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, tryCreate(rig, window.swapchainInfo()));
        if (!headless) CHECK_RESULT(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, tryCreate(rig, Window(rig, {}).swapchainInfo()));
        uint32_t image = chain.acquire();
        VkSwapchainCreateInfoKHR bad = window.swapchainInfo(chain.swapchain);
        bad.imageExtent = {};
        CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED, tryCreate(rig, bad));
        CHECK_RESULT(VK_SUCCESS, chain.present(image));
        CHECK_RESULT(VK_ERROR_OUT_OF_DATE_KHR, chain.tryAcquire(image));
        CHECK_RESULT(VK_SUCCESS, tryCreate(rig, window.swapchainInfo()));
    }
}

TEST(SwapchainLife, AHandoverKeepsTheOrderAndShowsNoBlackFrame) {
    Rig rig;
    Window window(rig, {});
    std::optional<Chain> old(std::in_place, window);
    rig.start(*old);
    const uint64_t period = old->period(), modesets = rig.screen().modesets;
    old->show(kRed);
    const uint32_t held = old->acquire();
    Chain successor(window, old->swapchain);
    old->draw(held, kGreen);
    MUST(old->present(held));
    rig.advance(period);
    CHECK_COLOUR(kRed, rig.pixel());
    rig.advance(period);
    old.reset();
    rig.advance(kSecond);
    CHECK_COLOUR(kGreen, rig.pixel());
    successor.show(kBlue);
    rig.advance(period);
    CHECK_COLOUR(kBlue, rig.pixel());
    CHECK_EQUAL(modesets, rig.screen().modesets);
    CHECK_EQUAL(successor.images.size(), rig.card.usage().buffers);
}

TEST(SwapchainLife, ContentsSurviveFromPresentToAcquire) {
    auto [rig, window, chain, vblank, period] = Stage({.images = 2});
    for (const uint32_t colour : {kRed, kGreen}) {
        chain.show(colour);
        rig.advance(period);
    }
    for (const uint32_t colour : {kRed, kGreen, kRed}) {
        const uint32_t image = chain.acquire();
        chain.draw(image, std::nullopt, {{{{0, 0}, {2, 2}}, kBlue}});
        MUST(chain.present(image));
        rig.advance(period);
        CHECK_COLOUR(kBlue, rig.pixel(0, 0));
        CHECK_COLOUR(colour, rig.pixel(kWidth - 1, kHeight - 1));
    }
}

TEST(SwapchainLife, AnAliasInAnotherFormatDrawsIntoTheSwapchainsMemory) {
    const VkFormat formats[] = {VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM};
    const VkImageFormatListCreateInfo list{VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, nullptr, 2, formats};
    Rig rig;
    Window window(
        rig, {.images = 2, .format = formats[0], .flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR, .next = &list});
    const VkSwapchainCreateInfoKHR info = window.swapchainInfo();
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    MUST(vkCreateSwapchainKHR(rig.device, &info, nullptr, &swapchain));

    const VkImageSwapchainCreateInfoKHR owner{VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR, &list, swapchain};
    const VkImageCreateInfo imageInfo{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                      &owner,
                                      VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT,
                                      VK_IMAGE_TYPE_2D,
                                      formats[0],
                                      {kWidth, kHeight, 1},
                                      1,
                                      1,
                                      VK_SAMPLE_COUNT_1_BIT,
                                      VK_IMAGE_TILING_OPTIMAL,
                                      info.imageUsage};
    std::vector<VkImage> aliases(2);
    for (uint32_t i = 0; i < 2; ++i) {
        MUST(vkCreateImage(rig.device, &imageInfo, nullptr, &aliases[i]));
        const VkBindImageMemorySwapchainInfoKHR memory{VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR, nullptr,
                                                       swapchain, i};
        const VkBindImageMemoryInfo bind{VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &memory, aliases[i]};
        MUST(vkBindImageMemory2(rig.device, 1, &bind));
    }
    window.options.format = formats[1];
    {
        Chain chain(window, &swapchain, aliases);
        chain.show(0xff804020);
        rig.advance(kSecond);
        CHECK_COLOUR(0xff804020, rig.pixel());  // an sRGB view would have encoded it
    }
    for (VkImage alias : aliases) vkDestroyImage(rig.device, alias, nullptr);
}

TEST(SwapchainLife, APresentFenceSignalsEvenWhenThePresentIsRefused) {
    auto [rig, window, chain, vblank, period] = Stage();
    MUST(vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 1));
    for (const VkResult expected : {VK_SUCCESS, VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT}) {
        VkFence fence = rig.createFence();
        const VkSwapchainPresentFenceInfoKHR fences{VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR, nullptr, 1,
                                                    &fence};
        CHECK_RESULT(expected, chain.present(chain.acquire(), {.next = &fences}));
        CHECK_RESULT(VK_SUCCESS, vkGetFenceStatus(rig.device, fence));
        vkDestroyFence(rig.device, fence, nullptr);
    }
}

TEST(SwapchainLife, DeferredBuffersAppearAsTheirImagesAreAcquired) {
    auto [rig, window, chain, vblank, period] =
        Stage({.flags = VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR});
    CHECK_EQUAL(1, rig.card.usage().buffers);
    chain.show(kRed);
    rig.advance(period);
    CHECK_EQUAL(2, rig.card.usage().buffers);
    CHECK_COLOUR(kRed, rig.pixel());
}

TEST(SwapchainLife, ASteadyFrameAllocatesNothing) {
    for (const VkPresentModeKHR mode : {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR}) {
        auto [rig, window, chain, vblank, period] = Stage({.mode = mode});
        long allocations = 0;
        for (uint32_t frame = 0; frame < 40; ++frame) {
            if (frame == 8) allocations = rig.heap.requests();
            chain.show(kBlack | frame);
            rig.advance(period);
        }
        CHECK_EQUAL(allocations, rig.heap.requests());
    }
}

TEST_GROUP(SwapchainFaults){};

TEST(SwapchainFaults, PresentsRetireAtTheNominalRateInTheDarkAndThePictureReturns) {
    for (int fault = 0; fault < 3; ++fault) {
        auto [rig, window, chain, vblank, period] = Stage();
        if (fault == 0) rig.setPower(VK_DISPLAY_POWER_STATE_OFF_EXT);
        if (fault == 1) rig.card.unplug(0);
        if (fault == 2) rig.card.setRivalMaster(true);
        rig.advanceTo(vblank + 60 * period + kMillisecond);
        for (const uint32_t colour : {kRed, kGreen, kBlue}) chain.show(colour);
        for (uint64_t id = 2; id <= 4; ++id) {
            CHECK_RESULT(VK_TIMEOUT, chain.wait(id, 0));
            rig.advance(period);
            CHECK_RESULT(VK_SUCCESS, chain.wait(id, 0));
            CHECK_TIME(0, chain.timings().at(0).shown);
        }
        if (fault == 0) rig.setPower(VK_DISPLAY_POWER_STATE_ON_EXT);
        if (fault == 1) rig.card.plug(0, capableHardware().monitors[0]);
        if (fault == 2) rig.card.setRivalMaster(false);
        rig.advance(3 * kSecond);
        CHECK_COLOUR(kBlue, rig.pixel());

        chain.show(kWhite);
        rig.advance(2 * period);
        CHECK_TIME(rig.screen().lastFlipTime, chain.timings().at(0).shown);
        CHECK_COLOUR(kWhite, rig.pixel());
    }
}

TEST(SwapchainFaults, AMonitorWithoutTheModeMakesOnlyItsOwnSwapchainOutOfDate) {
    auto [rig, window, chain, vblank, period] = Stage({}, capableHardware(2));
    Window otherWindow(rig, {.display = 1});
    Chain other(otherWindow);
    uint32_t image = chain.acquire();
    rig.card.plug(0, {.mode = {200, 100, 60'000}});
    rig.advance(kSecond);
    VkResult results[2];
    CHECK_RESULT(VK_ERROR_OUT_OF_DATE_KHR,
                 presentTogether(rig.queues[0], {&other, &chain}, {other.acquire(), image}, results));
    CHECK(results[0] == VK_SUCCESS && results[1] == VK_ERROR_OUT_OF_DATE_KHR);
    CHECK_RESULT(VK_ERROR_OUT_OF_DATE_KHR, chain.tryAcquire(image, UINT64_MAX));
    CHECK_RESULT(VK_ERROR_OUT_OF_DATE_KHR, chain.wait(chain.lastId, UINT64_MAX));
    CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED, tryCreate(rig, window.swapchainInfo(chain.swapchain)));

    Window newWindow(rig, {});
    Chain replacement(newWindow);
    replacement.show(kGreen);
    rig.advance(kSecond);
    CHECK_COLOUR(kGreen, rig.pixel(199, 99));
}

TEST(SwapchainFaults, ALostCardOrDeviceEndsEveryWaitAndLeaksNothing) {
    for (const VkResult loss : {VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_DEVICE_LOST}) {
        Rig rig;
        {
            Window window(rig, {.images = 3});
            Chain chain(window);
            rig.start(chain);
            const uint64_t id = chain.show(kRed, {.target = UINT64_MAX});
            const uint32_t held = chain.acquire();
            VkResult acquired = VK_SUCCESS, waited = VK_SUCCESS;
            uint32_t image = 0;
            std::thread acquirer([&] { acquired = chain.tryAcquire(image, UINT64_MAX); });
            std::thread waiter([&] { waited = chain.wait(id, UINT64_MAX); });
            loss == VK_ERROR_DEVICE_LOST ? rig.loseDevice() : rig.card.remove();
            rig.advance(kSecond);
            acquirer.join();
            waiter.join();
            CHECK(acquired == loss && waited == loss);
            CHECK_RESULT(loss, chain.present(held));
            CHECK_RESULT(loss, tryCreate(rig, window.swapchainInfo(chain.swapchain)));
        }
        rig.advance(kSecond);
        if (loss == VK_ERROR_DEVICE_LOST) CHECK_EQUAL(0, rig.card.usage().buffers);
    }
}

TEST(SwapchainFaults, TooLittleScanoutMemoryLeaksNothingAndFewerImagesFit) {
    Hardware hardware = capableHardware();
    hardware.memoryLimit = kWidth * kHeight * 4 * 7 / 2;
    Rig rig(hardware);
    Window window(rig, {.images = 4});
    CHECK_RESULT(VK_ERROR_OUT_OF_DEVICE_MEMORY, tryCreate(rig, window.swapchainInfo()));
    CHECK_EQUAL(0, rig.card.usage().buffers);
    window.options.images = 2;
    Chain chain(window);
    chain.show(kRed);
    rig.advance(kSecond);
    CHECK_COLOUR(kRed, rig.pixel());
}

TEST(SwapchainFaults, EachHostAllocationCanFailAndBeTriedAgain) {
    std::optional<long> liveAfterwards;
    for (long failing = 0, made = 1; failing <= made; ++failing) {
        Rig rig(plainHardware());
        const Window window(rig, {.plane = 1, .images = 2});
        VkFence fence = rig.createFence();
        const long before = rig.heap.requests();
        rig.heap.failAt(before + failing);
        presentWithRetries(rig, window, fence);
        made = rig.heap.requests() - before;
        vkDestroyFence(rig.device, fence, nullptr);
        CHECK_EQUAL(0, rig.card.usage().buffers);
        CHECK_EQUAL(liveAfterwards.value_or(rig.heap.live()), rig.heap.live());
        liveAfterwards = rig.heap.live();
    }
}

TEST_GROUP(SwapchainMemory){};

TEST(SwapchainMemory, EachImageIsReportedUntilItsSwapchainIsDestroyed) {
    std::vector<VkDeviceMemoryReportCallbackDataEXT> events;
    const VkDeviceDeviceMemoryReportCreateInfoEXT listener = vitrine::test::memoryListener(events);
    const vitrine::test::Gpu gpu({{VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME},
                                  {VK_KHR_SWAPCHAIN_EXTENSION_NAME, VK_EXT_DEVICE_MEMORY_REPORT_EXTENSION_NAME},
                                  &listener});
    const VkHeadlessSurfaceCreateInfoEXT surfaceInfo{VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    MUST(vkCreateHeadlessSurfaceEXT(gpu.instance, &surfaceInfo, nullptr, &surface));
    const VkSwapchainCreateInfoKHR info = swapchainInfoFor(surface, {.extent = {64, 32}, .images = 3});
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    MUST(vkCreateSwapchainKHR(gpu.device, &info, nullptr, &swapchain));
    const auto images = listOf<VkImage>(vkGetSwapchainImagesKHR, gpu.device, swapchain);
    vkDestroySwapchainKHR(gpu.device, swapchain, nullptr);
    vkDestroySurfaceKHR(gpu.instance, surface, nullptr);

    LONGS_EQUAL(6, events.size());
    for (size_t i = 0; i < 3; ++i) {
        const auto &allocation = events[i], &freeing = events[5 - i];
        LONGS_EQUAL(VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_ALLOCATE_EXT, allocation.type);
        LONGS_EQUAL(64L * 32 * 4, allocation.size);
        CHECK(allocation.objectType == VK_OBJECT_TYPE_IMAGE && VkImage(allocation.objectHandle) == images[i]);
        LONGS_EQUAL(VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_FREE_EXT, freeing.type);
        CHECK(freeing.memoryObjectId == allocation.memoryObjectId);
    }
}

}  // namespace wsi_test
