// Each present mode, to the nanosecond, through the public API.
#include <drm.h>

#include <cerrno>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

constexpr VkPresentModeKHR kFifo = VK_PRESENT_MODE_FIFO_KHR, kMailbox = VK_PRESENT_MODE_MAILBOX_KHR,
                           kImmediate = VK_PRESENT_MODE_IMMEDIATE_KHR, kRelaxed = VK_PRESENT_MODE_FIFO_RELAXED_KHR;

Hardware withoutVblank() {
    Hardware hardware = plainHardware();
    hardware.vblank = false;
    return hardware;
}

}  // namespace

TEST_GROUP(PresentModes){};

TEST(PresentModes, FifoShowsEveryFrameForOneCycleWithOrWithoutVblank) {
    Hardware legacy = plainHardware(), spiPanel = withoutVblank();
    legacy.atomic = false;
    spiPanel.connectors[0].type = DRM_MODE_CONNECTOR_SPI;
    for (const Hardware& hardware : {capableHardware(), withoutVblank(), legacy, spiPanel}) {
        auto [rig, window, chain, vblank, period] = Stage({}, hardware);
        CHECK(period > 16 * kMillisecond && period < 17 * kMillisecond);
        for (const uint32_t colour : {kRed, kGreen, kBlue}) chain.show(colour);
        uint32_t previous = kBlack, cycle = 0;
        for (const uint32_t colour : {kRed, kGreen, kBlue}) {
            rig.advanceTo(vblank + ++cycle * period - 1);
            CHECK_COLOUR(previous, rig.pixel());
            rig.advance(1);
            CHECK_COLOUR(colour, rig.pixel());
            CHECK_TIME(vblank + cycle * period, chain.timings().at(0).shown);
            previous = colour;
        }
    }
}

TEST(PresentModes, AHeadlessSurfaceKeepsSixtyHertz) {
    auto [rig, window, chain, vblank, period] = Stage({.headless = true});
    CHECK_TIME(16'666'667, period);
    chain.show(kRed);
    chain.show(kGreen);
    rig.advance(3 * period);
    const std::vector<Timing> timings = chain.timings();
    CHECK_TIME(vblank + period, timings.at(0).shown);
    CHECK_TIME(vblank + 2 * period, timings.at(1).shown);
}

TEST(PresentModes, FifoLosesNothingToASlowModesetALateFlipOrEbusy) {
    Hardware hardware = capableHardware();
    hardware.modesetDuration = 200 * kMillisecond;
    Rig rig(hardware);
    Window window(rig, {});
    Chain chain(window);
    for (const uint32_t colour : {kRed, kGreen, kBlue}) chain.show(colour);
    rig.advance(kSecond);
    rig.card.delayNextFlip(0, 3);
    chain.show(kWhite);
    chain.show(kRed);
    rig.card.failCalls(0, 3, EBUSY, DRM_IOCTL_MODE_ATOMIC);
    rig.advance(kSecond);
    const std::vector<Timing> timings = chain.timings();
    CHECK_EQUAL(5, timings.size());
    for (size_t i = 1; i < timings.size(); ++i) CHECK(timings[i].shown >= timings[i - 1].shown + chain.period());
    CHECK(timings[0].shown != 0);
    CHECK_COLOUR(kRed, rig.pixel());
}

TEST(PresentModes, MailboxShowsTheNewestFrameAndNeverBlocks) {
    for (const Hardware& hardware : {capableHardware(), withoutVblank()}) {
        auto [rig, window, chain, vblank, period] = Stage({.mode = kMailbox, .images = 2}, hardware);
        for (uint32_t frame = 1; frame <= 50; ++frame) {
            chain.show(kBlack | frame);
            rig.advance(kMillisecond);
        }
        uint32_t shown = 0;
        for (const Timing& timing : chain.timings()) {
            if (timing.shown == 0) continue;
            CHECK_TIME(vblank + ++shown * period, timing.shown);
            CHECK(timing.shown - timing.ready <= 3 * kMillisecond);
        }
        CHECK_EQUAL(3, shown);
        rig.advance(period);
        CHECK_COLOUR(kBlack | 50, rig.pixel());
    }
}

TEST(PresentModes, ImmediateDoesNotWaitForVblank) {
    for (const Hardware& hardware : {capableHardware(), withoutVblank()}) {
        auto [rig, window, chain, vblank, period] = Stage({.mode = kImmediate}, hardware);
        for (const uint32_t colour : {kRed, kGreen, kBlue}) {
            chain.show(colour);
            rig.advance(2 * kMillisecond);
            CHECK_COLOUR(colour, rig.pixel());
            CHECK(chain.timings().at(0).shown > vblank);
        }
        CHECK(rig.now() < vblank + period);
    }
}

TEST(PresentModes, RelaxedTearsOnlyWhenLate) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = kRelaxed});
    chain.show(kRed);
    rig.advanceTo(vblank + 2 * period + kMillisecond);
    CHECK_TIME(vblank + period, chain.timings().at(0).shown);
    CHECK_EQUAL(0, rig.screen().tornFlips);
    chain.show(kGreen);
    chain.show(kBlue);
    rig.advance(2 * kMillisecond);
    CHECK_COLOUR(kGreen, rig.pixel());
    rig.advanceTo(vblank + 3 * period);
    CHECK_COLOUR(kBlue, rig.pixel());
    CHECK_EQUAL(1, rig.screen().tornFlips);
}

TEST(PresentModes, TheTearingModesAreOfferedOnlyWhereTheyCanBeKept) {
    Rig plain(plainHardware()), capable, unpaced(withoutVblank());
    for (const VkPresentModeKHR mode : {kImmediate, kRelaxed}) {
        CHECK_FALSE(Window(plain, {}).offers(mode));
        CHECK_FALSE(Window(capable, {.plane = 1}).offers(mode));
        CHECK(Window(capable, {}).offers(mode));
        CHECK(Window(unpaced, {}).offers(mode));
        CHECK(Window(plain, {.headless = true}).offers(mode));
    }
    CHECK(Window(plain, {}).offers(kMailbox));
}

TEST(PresentModes, LatestReadySkipsToTheLastFrameThatIsDue) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = VK_PRESENT_MODE_FIFO_LATEST_READY_KHR});
    chain.show(kRed, {.target = vblank + period / 4});
    chain.show(kGreen, {.target = vblank + period / 2});
    chain.show(kBlue, {.target = vblank + 2 * period + 1});
    uint32_t image = 0;
    CHECK_RESULT(VK_NOT_READY, chain.tryAcquire(image));
    rig.advance(4 * period);
    const std::vector<Timing> timings = chain.timings();
    CHECK_TIME(0, timings.at(0).shown);
    CHECK_TIME(vblank + period, timings.at(1).shown);
    CHECK_TIME(vblank + 3 * period, timings.at(2).shown);
}

TEST(PresentModes, ASwitchLetsFifoFinishAndReplacesAWaitingMailboxFrame) {
    const VkPresentModeKHR modes[] = {kFifo, kMailbox};
    const VkSwapchainPresentModesCreateInfoEXT both{VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT, nullptr,
                                                    2, modes};
    auto [rig, window, chain, vblank, period] = Stage({.images = 6, .next = &both});
    chain.show(kRed);
    chain.show(kGreen);
    chain.show(kBlue, {.mode = kMailbox});
    chain.show(kBlue);  // the mode holds until the next switch
    chain.show(kWhite, {.mode = kFifo});
    chain.show(kRed);
    rig.advance(5 * period);
    const uint64_t cycles[] = {1, 2, 0, 0, 3, 4};
    const std::vector<Timing> timings = chain.timings();
    for (size_t i = 0; i < std::size(cycles); ++i)
        CHECK_TIME(cycles[i] ? vblank + cycles[i] * period : 0, timings.at(i).shown);
}

TEST(PresentModes, ASharedImageOnDemandChangesAtEachPresent) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR, .images = 1});
    CHECK_EQUAL(1, chain.images.size());
    for (uint32_t i = 0; i < 20; ++i) {
        chain.draw(0, std::nullopt, {{{{int32_t(i), 0}, {1, 1}}, kRed}});
        MUST(chain.present(0));
    }
    rig.advance(2 * period);
    CHECK_COLOUR(kRed, rig.pixel(0, 0));
    CHECK_COLOUR(kRed, rig.pixel(19, 0));
    CHECK_COLOUR(kBlack, rig.pixel(20, 0));
    CHECK_RESULT(VK_SUCCESS, chain.wait(chain.lastId, 0));
    CHECK_RESULT(VK_SUCCESS, vkGetSwapchainStatusKHR(rig.device, chain.swapchain));
}

TEST(PresentModes, AContinuousSharedImageNeedsOnePresentAndCostsNothingWhileStill) {
    auto [rig, window, chain, vblank, period] =
        Stage({.mode = VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR, .images = 1});
    for (const uint32_t colour : {kRed, kGreen}) {
        const uint64_t flips = rig.screen().flips;
        chain.draw(0, colour);
        rig.advance(kSecond);
        CHECK_COLOUR(colour, rig.pixel());
        CHECK_EQUAL(flips + 1, rig.screen().flips);
    }
    rig.card.remove();
    rig.advance(kSecond);
    CHECK_RESULT(VK_ERROR_SURFACE_LOST_KHR, vkGetSwapchainStatusKHR(rig.device, chain.swapchain));
}

TEST(PresentModes, AContinuousSharedImageIsRefreshedWhateverIsQueued) {
    for (uint32_t queued = 1; queued <= 5; ++queued) {
        auto [rig, window, chain, vblank, period] = Stage({.images = 6});
        Window overlay(rig, {.plane = 1, .mode = VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR, .images = 1});
        Chain shared(overlay);
        shared.draw(shared.acquire(), kRed);
        for (uint32_t i = 0; i < queued; ++i)
            MUST(presentTogether(rig.queues[i % 2], {&chain, &shared}, {chain.acquire(), 0}));
        for (uint32_t i = 0; i < 20; ++i) shared.draw(0, kBlue + (i << 16));
        shared.draw(0, kGreen);
        rig.advance(kSecond);
        CHECK_COLOUR(kGreen, rig.pixel());
    }
}

TEST_GROUP(SeveralSwapchains){};

TEST(SeveralSwapchains, DisplaysKeepTheirOwnRhythms) {
    auto [rig, window, chain, vblank, period] = Stage({}, capableHardware(2));
    Window slowWindow(rig, {.display = 1});
    Chain slow(slowWindow);
    rig.start(slow);
    CHECK(slow.period() > period + 3 * kMillisecond);
    for (Chain* one : {&chain, &slow, &chain, &slow}) one->show(kRed);
    rig.advance(kSecond);
    for (Chain* one : {&chain, &slow}) {
        const std::vector<Timing> timings = one->timings();
        CHECK_TIME(one->period(), timings.at(1).shown - timings.at(0).shown);
    }
}

TEST(SeveralSwapchains, APresentThatWaitsForItsSemaphoreStallsNoOtherDisplay) {
    auto [rig, window, chain, vblank, period] = Stage({}, capableHardware(2));
    Window otherWindow(rig, {.display = 1, .queue = 1});
    Chain other(otherWindow);
    const uint32_t image = chain.acquire();
    chain.draw(image, kRed);
    Gate gate(rig, 0);
    MUST(chain.present(image, {.wait = gate.rendered}));
    other.show(kGreen);
    rig.advance(kSecond);
    CHECK_COLOUR(kBlack, rig.pixel());
    CHECK_COLOUR(kGreen, rig.pixel(0, 0, 1));
    gate.open();
    rig.advance(period);
    CHECK_COLOUR(kRed, rig.pixel());
}

TEST(SeveralSwapchains, ThePlanesOfOneCallLandInOneCommit) {
    auto [rig, window, chain, vblank, period] = Stage();
    Window overlayWindow(rig, {.plane = 1, .alphaMode = VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR});
    Chain overlay(overlayWindow);
    chain.show(kBlack);
    chain.show(kBlack);  // the overlay's frame could be shown long before the primary's
    const std::vector<uint32_t> images = {chain.acquire(), overlay.acquire()};
    chain.draw(images[0], kRed);
    overlay.draw(images[1], 0, {{{{10, 0}, {5, 5}}, kGreen}});
    const uint64_t flips = rig.screen().flips;
    MUST(presentTogether(rig.queues[0], {&chain, &overlay}, images));
    rig.advanceTo(vblank + 3 * period - 1);
    CHECK_COLOUR(kBlack, rig.pixel(10, 0));
    rig.advance(1);
    CHECK_COLOUR(kRed, rig.pixel(0, 0));
    CHECK_COLOUR(kGreen, rig.pixel(10, 0));
    CHECK_EQUAL(flips + 3, rig.screen().flips);
}

TEST(SeveralSwapchains, PlanesPresentedSeparatelyBothMakeEveryVblank) {
    auto [rig, window, chain, vblank, period] = Stage();
    Window overlayWindow(rig, {.plane = 1});
    Chain overlay(overlayWindow);
    const uint64_t first = rig.start(overlay);
    for (uint64_t cycle = 1; cycle <= 5; ++cycle) {
        chain.show(kRed);
        rig.advance(3 * kMillisecond);
        overlay.show(kGreen);
        rig.advanceTo(first + cycle * period + kMillisecond);
        CHECK_TIME(first + cycle * period, chain.timings().at(0).shown);
        CHECK_TIME(first + cycle * period, overlay.timings().at(0).shown);
    }
}

TEST(SeveralSwapchains, TheBarrierHoldsAFrameUntilEveryDisplayHasOne) {
    const VkSwapchainPresentBarrierCreateInfoNV barrier{VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV,
                                                        nullptr, VK_TRUE};
    auto [rig, window, left, vblank, period] = Stage({.next = &barrier}, capableHardware(2));
    Window rightWindow(rig, {.display = 1, .next = &barrier});
    std::optional<Chain> right(std::in_place, rightWindow);
    for (const uint32_t colour : {kRed, kGreen, kBlue}) left.show(colour);
    rig.advance(kSecond);
    CHECK_COLOUR(kBlack, rig.pixel());

    right->show(kRed);
    right->show(kGreen);
    rig.card.delayNextFlip(1, 5);
    rig.advance(kSecond);
    const std::vector<Timing> lefts = left.timings(), rights = right->timings();
    CHECK_EQUAL(2, lefts.size());
    CHECK(lefts[1].shown > rights.at(0).shown);
    CHECK_COLOUR(kGreen, rig.pixel());

    right.reset();
    rig.advance(period);
    CHECK_COLOUR(kBlue, rig.pixel());
}

TEST(SeveralSwapchains, SharedSwapchainsMirrorOnePictureAndOutliveEachOther) {
    Hardware hardware = capableHardware(2);
    hardware.monitors[1].orientation = vitrine::kms::Transform::Rotate180;
    Rig rig(hardware);
    Window left(rig, {}), right(rig, {.display = 1});
    VkSwapchainCreateInfoKHR infos[] = {left.swapchainInfo(), right.swapchainInfo()};
    VkSwapchainKHR handles[2];
    infos[1].imageExtent.width /= 2;
    CHECK_RESULT(VK_ERROR_INCOMPATIBLE_DISPLAY_KHR,
                 vkCreateSharedSwapchainsKHR(rig.device, 2, infos, nullptr, handles));
    infos[1] = right.swapchainInfo();
    MUST(vkCreateSharedSwapchainsKHR(rig.device, 2, infos, nullptr, handles));
    std::optional<Chain> first(std::in_place, left, &handles[0]);
    Chain second(right, &handles[1]);
    CHECK(first->images == second.images);

    for (const uint32_t colour : {kRed, kGreen, kBlue, kWhite, kRed}) {
        const std::vector<uint32_t> images = {first->acquire(), second.acquire()};
        CHECK_EQUAL(images[0], images[1]);
        first->draw(images[0], kBlack, {{{{0, 0}, {4, 4}}, colour}});
        MUST(presentTogether(rig.queues[0], {&*first, &second}, images));
        rig.advance(100 * kMillisecond);
        CHECK_COLOUR(colour, rig.pixel(0, 0, 0));
        CHECK_COLOUR(colour, rig.pixel(kWidth - 1, kHeight - 1, 1));
    }
    first.reset();
    second.show(kGreen);
    rig.advance(100 * kMillisecond);
    CHECK_COLOUR(kGreen, rig.pixel(0, 0, 1));
}

}  // namespace wsi_test
