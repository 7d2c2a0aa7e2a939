// Presentation over a long time, and from many threads at once.

#include <cstdlib>
#include <memory>
#include <string>
#include <thread>
#include <tuple>

#include "tests/descriptors.h"
#include "tests/dice.h"
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

constexpr uint64_t kHour = 3600 * kSecond, kDay = 24 * kHour;

uint32_t setting(const char* name, uint32_t otherwise) {
    const char* value = std::getenv(name);
    return value ? uint32_t(std::stoul(value)) : otherwise;
}

// A kiosk with a ticker on an overlay, which is switched off at night and meddled with by day.
class Kiosk {
public:
    Kiosk(const Hardware& hardware, uint32_t seed) : hardware_(hardware), rig_(hardware), dice_(seed) {
        // Milliseconds pass 2^32 on the tenth day.
        rig_.advanceTo((uint64_t{1} << 32) * kMillisecond - 9 * kDay);
        recreate();
    }

    void liveOneDay(uint32_t framesInStretch) {
        const uint64_t midnight = rig_.now() + kDay;
        rig_.setPower(VK_DISPLAY_POWER_STATE_ON_EXT);
        for (int stretch = 0; stretch < 4; ++stretch) {
            meddle();
            rig_.advance(kMillisecond * dice_.below(4 * 3'600'000) + 3 * kSecond);
            animate(framesInStretch, true);
        }
        rig_.setPower(VK_DISPLAY_POWER_STATE_OFF_EXT);
        animate(3, false);
        const uint64_t calls = rig_.card.usage().calls;
        rig_.advanceTo(midnight);
        CHECK_EQUAL(calls, rig_.card.usage().calls);
    }

    auto resources() {
        const vitrine::kms::VirtualUsage usage = rig_.card.usage();
        return std::tuple(rig_.heap.live(), vitrine::test::openDescriptors(), usage.buffers, usage.mappings,
                          usage.framebuffers, usage.blobs);
    }

private:
    void recreate() {
        window_.options.mode = dice_.below(2) ? VK_PRESENT_MODE_FIFO_KHR : VK_PRESENT_MODE_MAILBOX_KHR;
        chain_ = std::make_unique<Chain>(window_, chain_ ? chain_->swapchain : VkSwapchainKHR{});
        ticker_.reset();
        ticker_ = std::make_unique<Chain>(tickerWindow_);
        created_ = rig_.now();
        // Each image is used once, so that what is allocated on first use is there whenever it is counted.
        animate(4, false);
    }

    void meddle() {
        const uint32_t choice = dice_.below(5);
        if (choice == 0) recreate();
        if (choice == 1) rig_.card.breakLink(0);
        if (choice != 2 && choice != 3) return;
        choice == 2 ? rig_.card.unplug(0) : rig_.card.setRivalMaster(true);
        animate(3, false);
        rig_.advance(kSecond * dice_.below(120));
        choice == 2 ? rig_.card.plug(0, hardware_.monitors[0]) : rig_.card.setRivalMaster(false);
    }

    void animate(uint32_t frames, bool watched) {
        const uint64_t period = chain_->period();
        uint32_t colour = 0;
        for (uint32_t frame = 0; frame < frames; ++frame) {
            const uint64_t target = rig_.now() + period;
            colour = kBlack | dice_.below(1 << 24);
            chain_->show(kBlue, {.target = target}, {{{{0, 0}, {8, 8}}, colour}});
            ticker_->show(~colour | kBlack, {.stages = 0, .destination = VkRect2D{{0, 100}, {64, 16}}});
            rig_.advance(watched ? 2 * period : 3 * kSecond);
            const Timing timing = chain_->timings().at(0);
            CHECK(!watched || (timing.shown >= target && timing.shown < target + period));
        }
        if (!watched) return;
        CHECK_COLOUR(colour, rig_.pixel(0, 0));
        CHECK_COLOUR(~colour | kBlack, rig_.pixel(0, 100));
        uint64_t vblanks = 0;
        MUST(vkGetSwapchainCounterEXT(rig_.device, chain_->swapchain, VK_SURFACE_COUNTER_VBLANK_BIT_EXT, &vblanks));
        const double expected = double(rig_.now() - created_) / double(period);
        DOUBLES_EQUAL(expected, double(vblanks), 100 + expected / 1e6);
    }

    Hardware hardware_;
    Rig rig_;
    vitrine::test::Dice dice_;
    Window window_{rig_, {}};
    Window tickerWindow_{rig_, {.plane = 1, .extent = {64, 16}}};
    std::unique_ptr<Chain> chain_, ticker_;
    uint64_t created_ = 0;
};

// Presents through three swapchains in a row, while a second thread waits for each frame. Returns what went wrong.
std::string presentFromThreads(Client& client, uint32_t display, VkPresentModeKHR mode) try {
    constexpr uint64_t kFrames = 15;
    Window window(client, {.display = display, .mode = mode, .queue = display % 2});
    std::unique_ptr<Chain> chain;
    for (int generation = 0; generation < 3; ++generation) {
        chain = std::make_unique<Chain>(window, chain ? chain->swapchain : VkSwapchainKHR{});
        std::vector<Timing> timings;
        std::thread watcher([&timings, &watched = *chain] {
            for (uint64_t id = 1; id <= kFrames && watched.wait(id) == VK_SUCCESS; ++id) {
                for (const Timing& timing : watched.timings()) timings.push_back(timing);
            }
        });
        for (uint32_t frame = 1; frame <= kFrames; ++frame) chain->show(kBlack | (display << 8) | frame);
        watcher.join();
        if (timings.size() != kFrames) return "results are missing";
        for (uint64_t i = 0; i < kFrames; ++i) {
            if (timings[i].id != i + 1) return "results are out of order";
        }
    }
    return "";
} catch (const std::exception& error) {
    return error.what();
}

}  // namespace

TEST_GROUP(Soak){};

// TEST_SOAK_SEED and TEST_SOAK_FRAMES choose another month, and longer stretches of frames.
TEST(Soak, ThirtyDaysLeaveMemoryDescriptorsAndFramebuffersFlat) {
    const ScopedSetting quiet("VITRINE_LOG", "error");
    Hardware hardware = capableHardware();
    hardware.firstSequence = (uint64_t{1} << 32) - 60 * 3600;  // an hour before the kernel's counter wraps
    Kiosk kiosk(hardware, setting("TEST_SOAK_SEED", 1));
    const uint32_t frames = setting("TEST_SOAK_FRAMES", 5);
    kiosk.liveOneDay(frames);
    const auto afterFirstDay = kiosk.resources();
    for (int day = 2; day <= 30; ++day) {
        kiosk.liveOneDay(frames);
        CHECK(afterFirstDay == kiosk.resources());
    }
}

TEST_GROUP(Threads){};

TEST(Threads, SeveralPresentToSeveralDisplaysWhileOneIsSwitchedAndReplugged) {
    const ScopedSetting quiet("VITRINE_LOG", "error");
    const VkPresentModeKHR modes[] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR,
                                      VK_PRESENT_MODE_IMMEDIATE_KHR, VK_PRESENT_MODE_FIFO_LATEST_READY_KHR};
    Hardware hardware = capableHardware(4);
    for (uint32_t i = 0; i < 4; ++i) hardware.monitors[i].mode.millihertz = 200'000 + 10'000 * i;
    hardware.monitors[1].orientation = vitrine::kms::Transform::Rotate180;
    hardware.rotation = false;
    Rig rig(hardware, false);
    std::string problems[4];
    std::vector<std::thread> presenters;
    presenters.reserve(4);
    for (uint32_t i = 0; i < 4; ++i)
        presenters.emplace_back([&, i] { problems[i] = presentFromThreads(rig, i, modes[i]); });

    const VkDisplayEventInfoEXT event{VK_STRUCTURE_TYPE_DISPLAY_EVENT_INFO_EXT, nullptr,
                                      VK_DISPLAY_EVENT_TYPE_FIRST_PIXEL_OUT_EXT};
    uint32_t refreshes = 0;
    for (uint32_t round = 0; round < 20; ++round) {
        rig.setPower(round % 2 ? VK_DISPLAY_POWER_STATE_ON_EXT : VK_DISPLAY_POWER_STATE_OFF_EXT);
        if (round % 5 == 0) rig.card.plug(1, hardware.monitors[1]);
        VkFence fence = VK_NULL_HANDLE;
        MUST(vkRegisterDisplayEventEXT(rig.device, rig.display(round % 4), &event, nullptr, &fence));
        refreshes += vkWaitForFences(rig.device, 1, &fence, VK_TRUE, kPatience) == VK_SUCCESS;
        vkDestroyFence(rig.device, fence, nullptr);
    }
    for (std::thread& presenter : presenters) presenter.join();
    for (const std::string& problem : problems) STRCMP_EQUAL("", problem.c_str());
    CHECK_EQUAL(20, refreshes);
}

TEST(Threads, DestroyingASwapchainFirstShowsWhatIsQueuedButNotWhatIsFarOff) {
    Rig rig(capableHardware(), false);
    Window window(rig, {});
    std::optional<Chain> chain(std::in_place, window);
    chain->show(kRed);
    chain->show(kGreen);
    chain->show(kBlue, {.target = monotonicTime() + kHour});
    const Chain successor(window, chain->swapchain);
    chain.reset();
    CHECK_COLOUR(kGreen, rig.pixel());
}

}  // namespace wsi_test
