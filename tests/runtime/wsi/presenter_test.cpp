// VK_AMD_anti_lag, on the manual clock.
#include <atomic>
#include <thread>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {

// Calls it on another thread, and moves the clock only while that thread sleeps. Returns when it woke.
uint64_t awaitInput(Rig& rig, VkAntiLagModeAMD mode, uint32_t maxFramesPerSecond) {
    std::atomic<bool> done = false;
    std::thread application([&] {
        const VkAntiLagPresentationInfoAMD stage{VK_STRUCTURE_TYPE_ANTI_LAG_PRESENTATION_INFO_AMD, nullptr,
                                                 VK_ANTI_LAG_STAGE_INPUT_AMD};
        const VkAntiLagDataAMD data{VK_STRUCTURE_TYPE_ANTI_LAG_DATA_AMD, nullptr, mode, maxFramesPerSecond, &stage};
        vkAntiLagUpdateAMD(rig.device, &data);
        done = true;
    });
    while (!done) {
        if (!rig.wakeSleeper()) std::this_thread::yield();
    }
    application.join();
    return rig.now();
}

TEST_GROUP(AntiLagUpdate){};

TEST(AntiLagUpdate, InputIsReadJustInTimeAndNoCycleIsMissed) {
    constexpr uint64_t kWork = 3 * kMillisecond;
    auto [rig, window, chain, vblank, period] = Stage();
    uint64_t inputs[6];
    for (uint64_t& input : inputs) {
        input = awaitInput(rig, VK_ANTI_LAG_MODE_ON_AMD, 0);
        rig.advance(kWork);
        chain.show(kRed);
    }
    rig.advance(2 * period);
    const std::vector<Timing> timings = chain.timings();
    for (size_t i = 1; i < std::size(inputs); ++i) {
        CHECK_TIME(vblank + (i + 1) * period, timings.at(i).shown);
        CHECK(timings[i].shown - inputs[i] < period / 2);
    }
}

TEST(AntiLagUpdate, LimitsTheFrameRateUnlessItIsOff) {
    Rig rig;
    const uint64_t first = awaitInput(rig, VK_ANTI_LAG_MODE_ON_AMD, 20);
    CHECK_TIME(first + 50 * kMillisecond, awaitInput(rig, VK_ANTI_LAG_MODE_ON_AMD, 20));
    CHECK_TIME(first + 50 * kMillisecond, awaitInput(rig, VK_ANTI_LAG_MODE_OFF_AMD, 20));
}

}  // namespace wsi_test
