// Present ids, waits, targets and timing results, on the manual clock.
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

constexpr VkPresentTimingInfoFlagsEXT kRelative = VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
constexpr VkPresentTimingInfoFlagsEXT kNearest = VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT;
constexpr VkPastPresentationTimingFlagsEXT kPartial = VK_PAST_PRESENTATION_TIMING_ALLOW_PARTIAL_RESULTS_BIT_EXT;
constexpr VkPastPresentationTimingFlagsEXT kAnyOrder = VK_PAST_PRESENTATION_TIMING_ALLOW_OUT_OF_ORDER_RESULTS_BIT_EXT;

}  // namespace

TEST_GROUP(PresentWait){};

TEST(PresentWait, BothVersionsEndAtTheVblank) {
    auto [rig, window, chain, vblank, period] = Stage();
    const uint32_t image = chain.acquire();
    chain.draw(image, kRed);
    MUST(presentTogether(rig.queues[0], {&chain}, {image}));  // the first version of the id
    const uint64_t first = chain.lastId, second = chain.show(kGreen);
    rig.advanceTo(vblank + period - 1);
    CHECK_RESULT(VK_TIMEOUT, vkWaitForPresentKHR(rig.device, chain.swapchain, first, kMillisecond));
    rig.advance(1);
    CHECK_RESULT(VK_SUCCESS, vkWaitForPresentKHR(rig.device, chain.swapchain, first, 0));
    CHECK_RESULT(VK_TIMEOUT, chain.wait(second, 0));
    rig.advance(period);
    CHECK_RESULT(VK_SUCCESS, chain.wait(second, 0));
}

TEST(PresentWait, AReplacedFrameEndsWithItsReplacementEvenIfThatHasNoId) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = VK_PRESENT_MODE_MAILBOX_KHR});
    const uint64_t replaced = chain.show(kRed);
    const uint32_t image = chain.acquire();
    const VkPresentInfoKHR bare{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 0, nullptr, 1, &chain.swapchain, &image};
    MUST(vkQueuePresentKHR(rig.queues[0], &bare));
    MUST(vkQueueWaitIdle(rig.queues[0]));
    CHECK_RESULT(VK_TIMEOUT, chain.wait(replaced, 0));
    rig.advance(period);
    CHECK_RESULT(VK_SUCCESS, chain.wait(replaced, 0));
}

TEST(PresentWait, APresentThatTheOtherQueueOvertakesIsStillWaitedFor) {
    auto [rig, window, chain, vblank, period] = Stage();
    const uint32_t slow = chain.acquire(), quick = chain.acquire();
    Gate gate(rig, 0);
    MUST(chain.present(slow, {.wait = gate.rendered}));
    MUST(chain.present(quick, {.queue = 1}));
    rig.advance(2 * period);
    CHECK_RESULT(VK_SUCCESS, chain.wait(chain.lastId, 0));
    CHECK_RESULT(VK_TIMEOUT, chain.wait(chain.lastId - 1, 0));

    CHECK(chain.timings().empty());
    const std::vector<Timing> partial = chain.timings(kPartial);
    CHECK(partial.size() == 2 && partial[0].stageCount == 0 && !partial[0].complete && partial[1].complete);
    gate.open();
    rig.advance(period);
    CHECK_RESULT(VK_SUCCESS, chain.wait(chain.lastId - 1, 0));
    CHECK_EQUAL(chain.lastId - 1, chain.timings().at(0).id);
}

TEST_GROUP(PresentTiming){};

TEST(PresentTiming, EveryPresentWithAKnownStageHasAPartialResult) {
    auto [rig, window, chain, vblank, period] = Stage();
    for (int i = 0; i < 3; ++i) chain.show(kRed, {.target = vblank + kSecond});
    for (const VkPastPresentationTimingFlagsEXT flags : {kPartial, kPartial | kAnyOrder}) {
        const std::vector<Timing> timings = chain.timings(flags);
        CHECK_EQUAL(3, timings.size());
        for (size_t i = 0; i < 3; ++i) CHECK(timings[i].id == i + 2 && timings[i].stageCount == 1);
    }
}

TEST(PresentTiming, ARefusedPresentCanBeRepeatedWithItsSemaphoreAndFence) {
    auto [rig, window, chain, vblank, period] = Stage();
    MUST(vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 0));
    const uint32_t image = chain.acquire();
    chain.draw(image, kRed);
    VkFence fence = rig.createFence();
    const VkSwapchainPresentFenceInfoEXT fences{VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT, nullptr, 1, &fence};
    Gate gate(rig, 0);
    for (int i = 0; i < 2; ++i) {
        CHECK_RESULT(VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT,
                     chain.present(image, {.wait = gate.rendered, .next = &fences}));
    }
    MUST(chain.present(image, {.stages = 0, .wait = gate.rendered, .next = &fences, .queue = 1}));
    rig.advance(period);
    CHECK_COLOUR(kBlack, rig.pixel());
    gate.open();
    CHECK_RESULT(VK_SUCCESS, vkGetFenceStatus(rig.device, fence));
    rig.advance(period);
    CHECK_COLOUR(kRed, rig.pixel());
    vkDestroyFence(rig.device, fence, nullptr);
}

TEST(PresentTiming, ARefusedImageIsAcquiredAgainOnceItsRenderingHasEnded) {
    auto [rig, window, chain, vblank, period] = Stage({.images = 2});
    MUST(vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 0));
    for (int i = 0; i < 4; ++i) {
        uint32_t image = chain.acquire();
        Gate gate(rig, 0);
        CHECK_RESULT(VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT, chain.present(image, {.wait = gate.rendered}));
        CHECK_RESULT(VK_NOT_READY, chain.tryAcquire(image));
    }
}

TEST(PresentTiming, GoogleTimesOfAnImmediatePresentAreEqual) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = VK_PRESENT_MODE_IMMEDIATE_KHR});
    const VkPresentTimeGOOGLE time{1, vblank + 5 * period};
    const VkPresentTimesInfoGOOGLE times{VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, nullptr, 1, &time};
    chain.show(kRed, {.next = &times});
    rig.advance(kSecond);
    const auto past =
        listOf<VkPastPresentationTimingGOOGLE>(vkGetPastPresentationTimingGOOGLE, rig.device, chain.swapchain).back();
    CHECK(past.actualPresentTime >= time.desiredPresentTime);
    CHECK_TIME(past.actualPresentTime, past.earliestPresentTime);
}

TEST(PresentTiming, TargetsLandOnTheVblankThatTheyName) {
    Hardware unpaced = capableHardware();
    unpaced.vblank = false;
    for (int variant = 0; variant < 3; ++variant) {
        auto [rig, window, chain, vblank, period] =
            Stage({.headless = variant == 2}, variant == 1 ? unpaced : capableHardware());
        const struct {
            uint64_t offset;
            VkPresentTimingInfoFlagsEXT flags;
            uint64_t cycles;
        } cases[] = {{1, 0, 1},
                     {period, 0, 1},
                     {period + 1, 0, 2},
                     {3 * period, 0, 3},
                     {3 * period + 1, 0, 4},
                     {3 * period + period / 2 - 1, kNearest, 3},
                     {3 * period + period / 2 + 1, kNearest, 4},
                     {2 * period, kRelative, 2},
                     {2 * period + 1, kRelative, 3},
                     {2 * period + 1, kRelative | kNearest, 2},
                     {100'000 * period, 0, 100'000}};
        for (const auto& [offset, flags, cycles] : cases) {
            const uint64_t target = offset + (flags & kRelative ? 0 : vblank);
            const uint64_t id = chain.show(kRed, {.target = target, .flags = flags});
            vblank += cycles * period;
            rig.advanceTo(vblank - 1);
            CHECK_RESULT(VK_TIMEOUT, chain.wait(id, 0));
            rig.advance(kMillisecond);
            const Timing timing = chain.timings().at(0);
            CHECK_TIME(vblank, timing.shown);
            CHECK_TIME(target, timing.target);
            if (variant != 2) CHECK_TIME(vblank, rig.screen().lastFlipTime);
        }
    }
}

TEST(PresentTiming, RelativeTargetsChainAndTheFirstIsIgnored) {
    Rig rig;
    Window window(rig, {});
    Chain chain(window);
    const uint64_t period = chain.period(), begin = rig.now();
    for (int i = 0; i < 3; ++i) chain.show(kRed, {.target = 60 * period, .flags = kRelative});
    rig.advance(3 * kSecond);
    const std::vector<Timing> timings = chain.timings();
    CHECK(timings.at(0).shown <= begin + 2 * period);
    CHECK_TIME(timings[0].shown + 60 * period, timings.at(1).shown);
    CHECK_TIME(timings[0].shown + 120 * period, timings.at(2).shown);
}

TEST(PresentTiming, StagesArriveOneByOneAndTheLastIsUnknown) {
    auto [rig, window, chain, vblank, period] = Stage();
    const uint64_t presented = rig.now();
    chain.show(kRed, {.target = vblank + 2 * period});
    CHECK(chain.timings().empty());
    CHECK_EQUAL(1, chain.timings(kPartial).at(0).stageCount);
    rig.advanceTo(vblank + 2 * period - 1);
    const Timing partial = chain.timings(kPartial).at(0);
    CHECK(partial.stageCount == 2 && !partial.complete);
    rig.advance(1);
    const Timing whole = chain.timings(kPartial).at(0);
    CHECK(whole.stageCount == 4 && whole.complete && whole.id == chain.lastId);
    CHECK_TIME(presented, whole.ready);
    CHECK(whole.dequeued > vblank + period && whole.dequeued < whole.shown);
    CHECK_TIME(0, whole.visible);
    CHECK(chain.timings(kPartial).empty());
}

TEST(PresentTiming, ADroppedFrameHasZeroTimesAndOvertakesOnlyWhenAllowed) {
    auto [rig, window, chain, vblank, period] = Stage({.images = 5});
    chain.show(kRed);
    const uint64_t dropped = chain.show(kGreen, {.mode = VK_PRESENT_MODE_MAILBOX_KHR});
    chain.show(kBlue);
    CHECK(chain.timings().empty());
    const std::vector<Timing> early = chain.timings(kAnyOrder);
    CHECK_EQUAL(1, early.size());
    CHECK(early[0].id == dropped && early[0].complete && early[0].ready != 0);
    CHECK(early[0].dequeued == 0 && early[0].shown == 0);
    rig.advance(2 * period);
    CHECK_EQUAL(2, chain.timings().size());
}

TEST(PresentTiming, TheResultsQueueFillsResizesAndHandsOutInParts) {
    auto [rig, window, chain, vblank, period] = Stage({.images = 6});
    MUST(vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 2));
    chain.show(kRed);
    chain.show(kGreen);
    const uint32_t image = chain.acquire();
    chain.draw(image, kBlue);
    CHECK_RESULT(VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT, chain.present(image));
    CHECK_RESULT(VK_SUCCESS, chain.present(image, {.stages = 0}));
    CHECK_RESULT(VK_NOT_READY, vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 1));
    MUST(vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 3));
    chain.show(kWhite);
    rig.advance(5 * period);

    const VkPastPresentationTimingInfoEXT info{VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_INFO_EXT, nullptr, 0,
                                               chain.swapchain};
    VkPastPresentationTimingPropertiesEXT properties{VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_PROPERTIES_EXT};
    MUST(vkGetPastPresentationTimingEXT(rig.device, &info, &properties));
    CHECK_EQUAL(3, properties.presentationTimingCount);
    VkPresentStageTimeEXT stages[4];
    VkPastPresentationTimingEXT one{.sType = VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_EXT, .pPresentStages = stages};
    properties.presentationTimingCount = 1;
    properties.pPresentationTimings = &one;
    CHECK_RESULT(VK_INCOMPLETE, vkGetPastPresentationTimingEXT(rig.device, &info, &properties));
    CHECK(one.presentId == 2 && one.timeDomain == VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT);
    CHECK_EQUAL(2, chain.timings().size());
    CHECK_RESULT(VK_SUCCESS, vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.swapchain, 0));
}

TEST(PresentTiming, EveryTimeDomainCalibratesAgainstTheDisplaysClock) {
    auto [rig, window, chain, vblank, period] = Stage();
    VkTimeDomainKHR domains[4];
    uint64_t ids[4], counter = 0;
    VkSwapchainTimeDomainPropertiesEXT properties{VK_STRUCTURE_TYPE_SWAPCHAIN_TIME_DOMAIN_PROPERTIES_EXT, nullptr, 1,
                                                  domains, ids};
    CHECK_RESULT(VK_INCOMPLETE,
                 vkGetSwapchainTimeDomainPropertiesEXT(rig.device, chain.swapchain, &properties, nullptr));
    properties.timeDomainCount = 4;
    MUST(vkGetSwapchainTimeDomainPropertiesEXT(rig.device, chain.swapchain, &properties, &counter));
    CHECK(properties.timeDomainCount == 3 && counter != 0 && ids[0] != ids[1] && ids[1] != ids[2]);
    for (uint32_t i = 0; i < 2; ++i) {
        const VkSwapchainCalibratedTimestampInfoEXT local{VK_STRUCTURE_TYPE_SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT,
                                                          nullptr, chain.swapchain,
                                                          VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT, ids[i]};
        const VkCalibratedTimestampInfoKHR info{VK_STRUCTURE_TYPE_CALIBRATED_TIMESTAMP_INFO_KHR, &local, domains[i]};
        uint64_t time = 0, deviation = 0;
        MUST(vkGetCalibratedTimestampsKHR(rig.device, 1, &info, &time, &deviation));
        CHECK_TIME(rig.now(), time);
    }
}

TEST(PresentTiming, VariableRefreshShowsAFrameWhenItIsDueAndTheCounterTellsOfAChange) {
    const ScopedSetting setting("VITRINE_VRR", "on");
    Hardware hardware = capableHardware();
    hardware.monitors[0].variableRefresh = true;
    auto [rig, window, chain, vblank, period] = Stage({}, hardware);
    uint64_t counter = 0, later = 0;
    CHECK_TIME(UINT64_MAX, chain.refresh(&counter).refreshInterval);
    chain.show(kRed, {.target = vblank + period * 4 / 3});
    chain.show(kGreen);
    rig.advance(4 * period);
    const std::vector<Timing> timings = chain.timings();
    CHECK(timings.at(0).shown >= vblank + period * 4 / 3 && timings[0].shown < vblank + period * 3 / 2);
    CHECK_TIME(timings[0].shown + period, timings.at(1).shown);
    chain.refresh(&later);
    CHECK_EQUAL(counter, later);

    rig.card.plug(0, capableHardware().monitors[0]);
    rig.advance(kSecond);
    CHECK_TIME(period, chain.refresh(&later).refreshInterval);
    CHECK(later > counter);
}

TEST(PresentTiming, TheGoogleExtensionRunsOnTheSameRecords) {
    auto [rig, window, chain, vblank, period] = Stage();
    VkRefreshCycleDurationGOOGLE cycle{};
    MUST(vkGetRefreshCycleDurationGOOGLE(rig.device, chain.swapchain, &cycle));
    CHECK_TIME(period, cycle.refreshDuration);
    const auto collect = [device = rig.device, swapchain = chain.swapchain] {
        return listOf<VkPastPresentationTimingGOOGLE>(vkGetPastPresentationTimingGOOGLE, device, swapchain);
    };
    CHECK_EQUAL(1, collect().size());

    const VkPresentTimeGOOGLE time{77, vblank + 3 * period - 5};
    const VkPresentTimesInfoGOOGLE times{VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, nullptr, 1, &time};
    chain.show(kRed, {.next = &times});
    CHECK(collect().empty());
    rig.advance(4 * period);
    const VkPastPresentationTimingGOOGLE past = collect().at(0);
    CHECK(past.presentID == 77 && past.desiredPresentTime == time.desiredPresentTime);
    CHECK_TIME(vblank + 3 * period, past.actualPresentTime);
    CHECK_TIME(vblank + period, past.earliestPresentTime);
    CHECK_TIME(period - kMillisecond, past.presentMargin);
    CHECK(collect().empty());
}

}  // namespace wsi_test
