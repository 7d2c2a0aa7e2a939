// Presentation on a real kernel driver. An emulated board may stall at any moment, so nothing here expects a frame to
// be on time: only that none is early, lost or out of order.
#include <CppUTest/TestHarness.h>

#include "tests/board/qemu/host.h"
#include "tests/board/qemu/vkms.h"
#include "tests/runtime/wsi/client.h"

namespace wsi_test {
namespace {

void checkScreen(const Window& window, uint32_t colour) {
    if (board::name() == "vkms") {
        const VkExtent2D extent = window.options.extent;
        CHECK(board::vkmsShows(std::vector<uint32_t>(size_t{extent.width} * extent.height, colour)));
        return;
    }
    const board::Screenshot shot = board::screenshot();
    BITS_EQUAL(colour, shot.at(0, 0), 0xffffff);
    BITS_EQUAL(colour, shot.at(shot.width - 1, shot.height - 1), 0xffffff);
}

// One swapchain that has had its modeset.
struct Board {
    explicit Board(VkPresentModeKHR mode = VK_PRESENT_MODE_FIFO_KHR) : window(client, {.mode = mode}), chain(window) {
        MUST(chain.wait(chain.show(0xff000000)));
        start = chain.timings().at(0).shown;
        period = chain.period();
    }

    Client client;
    Window window;
    Chain chain;
    uint64_t start = 0;
    uint64_t period = 0;
};

}  // namespace

TEST_GROUP(OnBoard){};

TEST(OnBoard, FifoShowsEveryFrameInOrderAndNoFasterThanTheMode) {
    constexpr uint32_t kFrames = 60;
    auto [client, window, chain, start, period] = Board();
    DOUBLES_EQUAL(1e12 / client.mode().parameters.refreshRate, double(period), 1e4);
    // Drawn beforehand, so that the application is certain to be faster than the display.
    for (uint32_t i = 0; i < 3; ++i) chain.show(0xff204060);
    MUST(chain.wait(chain.show(0xff204060)));
    uint64_t previous = chain.timings().back().shown;

    const uint64_t firstId = chain.lastId + 1, begin = monotonicTime();
    for (uint32_t frame = 0; frame < kFrames; ++frame) MUST(chain.present(chain.acquire()));
    MUST(chain.wait(chain.lastId));
    CHECK(monotonicTime() - begin >= (kFrames - 2) * period);
    const std::vector<Timing> timings = chain.timings();
    CHECK_EQUAL(kFrames, timings.size());
    for (uint32_t frame = 0; frame < kFrames; ++frame) {
        CHECK_EQUAL(firstId + frame, timings[frame].id);
        CHECK(timings[frame].shown >= previous + period - period / 100);
        previous = timings[frame].shown;
    }
    for (const uint32_t colour : {0xffff0000, 0xff00ff00, 0xff0000ff}) {
        MUST(chain.wait(chain.show(colour)));
        checkScreen(window, colour);
    }
}

TEST(OnBoard, MailboxShowsTheNewestFrameAndNeverBlocks) {
    auto [client, window, chain, start, period] = Board(VK_PRESENT_MODE_MAILBOX_KHR);
    for (uint32_t frame = 0; frame < 200; ++frame) {
        uint32_t image = 0;
        MUST(chain.tryAcquire(image, 0));
        if (frame == 199) chain.draw(image, 0xff336699);
        MUST(chain.present(image));
        MUST(vkQueueWaitIdle(client.queues[0]));
    }
    MUST(chain.wait(chain.lastId));
    checkScreen(window, 0xff336699);
    const std::vector<Timing> timings = chain.timings();
    CHECK(timings.size() == 200 && timings.back().shown != 0);
    uint32_t dropped = 0;
    for (size_t i = 0; i + 1 < timings.size(); ++i) {
        dropped += timings[i].shown == 0;
        if (timings[i].shown == 0) continue;
        CHECK(timings[i + 1].ready >= timings[i].dequeued);
        CHECK(timings[i].shown >= start + period / 2);
        start = timings[i].shown;
    }
    CHECK(dropped > 0);
}

TEST(OnBoard, TimedFramesAreNeverEarlyAndNeitherAreTheirWaits) {
    auto [client, window, chain, start, period] = Board();
    for (uint32_t frame = 0; frame < 12; ++frame) {
        const bool relative = frame % 2;
        const uint64_t offset = 3 * period + frame * period / 5;
        const uint64_t target = (relative ? start : monotonicTime()) + offset;
        const VkPresentTimingInfoFlagsEXT flags =
            relative ? VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT : 0;
        MUST(chain.present(chain.acquire(), {.target = relative ? offset : target, .flags = flags}));
        MUST(relative ? chain.wait(chain.lastId)
                      : vkWaitForPresentKHR(client.device, chain.swapchain, chain.lastId, kPatience));
        // A vblank's time is that of its end, which may be a moment away still.
        CHECK(monotonicTime() + period / 8 >= target);
        const Timing timing = chain.timings().at(0);
        CHECK(timing.ready <= timing.dequeued && timing.dequeued <= timing.shown && target <= timing.shown);
        start = timing.shown;
    }
}

TEST(OnBoard, GoogleTimingAgreesAndAWaitTimesOut) {
    auto [client, window, chain, start, period] = Board();
    const VkPresentTimeGOOGLE time{5, monotonicTime() + 5 * period};
    const VkPresentTimesInfoGOOGLE times{VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, nullptr, 1, &time};
    MUST(chain.wait(chain.show(0xffffffff, {.next = &times})));
    const auto past =
        listOf<VkPastPresentationTimingGOOGLE>(vkGetPastPresentationTimingGOOGLE, client.device, chain.swapchain)
            .back();
    CHECK(past.presentID == 5 && past.actualPresentTime >= time.desiredPresentTime);
    CHECK(past.actualPresentTime == chain.timings().at(0).shown);
    CHECK_EQUAL(VK_TIMEOUT, chain.wait(chain.show(0xff000000, {.target = UINT64_MAX}), 3 * period));
}

TEST(OnBoard, EveryModeThatIsOfferedShowsItsLastFrame) {
    uint32_t colour = 0xff101010;
    for (const VkPresentModeKHR mode :
         {VK_PRESENT_MODE_IMMEDIATE_KHR, VK_PRESENT_MODE_FIFO_RELAXED_KHR, VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
          VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR, VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR}) {
        Client client;
        Window window(client, {.mode = mode});
        // Neither driver has asynchronous flips, but virtio used to have no vblank to wait for.
        const bool tears = mode == VK_PRESENT_MODE_IMMEDIATE_KHR || mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR;
        CHECK_EQUAL(!tears || (board::name() == "virtio" && !board::linuxIsAtLeast(6, 19)), window.offers(mode));
        if (!window.offers(mode)) continue;
        Chain chain(window);
        for (int frame = 0; frame < 4; ++frame) chain.show(colour += 0x030507);
        MUST(chain.wait(chain.lastId));
        checkScreen(window, colour);
    }
}

}  // namespace wsi_test
