// VK_NV_low_latency2, on the manual clock.
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

constexpr uint64_t kMicrosecond = 1000;
const VkSwapchainLatencyCreateInfoNV kLowLatency{VK_STRUCTURE_TYPE_SWAPCHAIN_LATENCY_CREATE_INFO_NV, nullptr, VK_TRUE};

}  // namespace

TEST_GROUP(LowLatency) {
    Stage stage{{.next = &kLowLatency}};
    Rig& rig = stage.rig;
    Chain& chain = stage.chain;
    VkSemaphore timeline = VK_NULL_HANDLE;
    uint64_t sleeps = 0;

    void setup() override {
        const VkSemaphoreTypeCreateInfo type{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                             VK_SEMAPHORE_TYPE_TIMELINE};
        const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type};
        MUST(vkCreateSemaphore(rig.device, &info, nullptr, &timeline));
    }
    void teardown() override { vkDestroySemaphore(rig.device, timeline, nullptr); }

    void setMode(bool on, uint32_t intervalMicroseconds) {
        const VkLatencySleepModeInfoNV mode{VK_STRUCTURE_TYPE_LATENCY_SLEEP_MODE_INFO_NV, nullptr, on, VK_FALSE,
                                            intervalMicroseconds};
        MUST(vkSetLatencySleepModeNV(rig.device, chain.swapchain, &mode));
    }

    // Returns the time at which the semaphore was signalled.
    uint64_t sleep() {
        const VkLatencySleepInfoNV info{VK_STRUCTURE_TYPE_LATENCY_SLEEP_INFO_NV, nullptr, timeline, ++sleeps};
        MUST(vkLatencySleepNV(rig.device, chain.swapchain, &info));
        uint64_t value = 0;
        for (const uint64_t end = rig.now() + kSecond; rig.now() < end; rig.advance(100 * kMicrosecond)) {
            MUST(vkGetSemaphoreCounterValue(rig.device, timeline, &value));
            if (value == sleeps) break;
        }
        CHECK_EQUAL(sleeps, value);
        return rig.now();
    }

    std::vector<VkLatencyTimingsFrameReportNV> reports(uint32_t room) {
        std::vector<VkLatencyTimingsFrameReportNV> found(room, {VK_STRUCTURE_TYPE_LATENCY_TIMINGS_FRAME_REPORT_NV});
        VkGetLatencyMarkerInfoNV info{VK_STRUCTURE_TYPE_GET_LATENCY_MARKER_INFO_NV, nullptr, room, found.data()};
        vkGetLatencyTimingsNV(rig.device, chain.swapchain, &info);
        found.resize(info.timingCount);
        return found;
    }
};

TEST(LowLatency, InputIsReadJustInTimeAndNoCycleIsMissed) {
    setMode(true, 0);
    uint64_t inputs[6];
    for (uint64_t& input : inputs) {
        input = sleep();
        rig.advance(3 * kMillisecond);
        chain.show(kRed);
    }
    rig.advance(2 * stage.period);
    const std::vector<Timing> timings = chain.timings();
    for (size_t i = 1; i < std::size(inputs); ++i) {
        CHECK_TIME(stage.vblank + (i + 1) * stage.period, timings.at(i).shown);
        CHECK(timings[i].shown - inputs[i] < stage.period / 2);
    }
}

TEST(LowLatency, TheIntervalHoldsWithTheModeOffUntilItIsTakenBack) {
    setMode(false, 50'000);
    const uint64_t first = sleep();
    CHECK_TIME(first + 50 * kMillisecond, sleep());
    MUST(vkSetLatencySleepModeNV(rig.device, chain.swapchain, nullptr));
    CHECK_TIME(first + 50 * kMillisecond, sleep());
}

TEST(LowLatency, AFrameWithADistantTargetDoesNotHoldUpTheInputForLong) {
    setMode(true, 0);
    chain.show(kRed, {.target = rig.now() + 100 * kSecond});
    const uint64_t start = rig.now();
    CHECK(sleep() - start < kSecond / 2);
}

TEST(LowLatency, AReportHasTheMarkersAndTheWorkOfItsFrame) {
    const uint64_t id = chain.lastId + 1, start = rig.now() / kMicrosecond;
    for (const VkLatencyMarkerNV marker : {VK_LATENCY_MARKER_INPUT_SAMPLE_NV, VK_LATENCY_MARKER_SIMULATION_START_NV,
                                           VK_LATENCY_MARKER_SIMULATION_END_NV, VK_LATENCY_MARKER_TRIGGER_FLASH_NV}) {
        const VkSetLatencyMarkerInfoNV info{VK_STRUCTURE_TYPE_SET_LATENCY_MARKER_INFO_NV, nullptr, id, marker};
        vkSetLatencyMarkerNV(rig.device, chain.swapchain, &info);
        rig.advance(kMicrosecond);
    }
    const uint32_t image = chain.acquire();
    const auto submitFor = [&](uint32_t queue, uint64_t presentId) {
        const VkLatencySubmissionPresentIdNV tag{VK_STRUCTURE_TYPE_LATENCY_SUBMISSION_PRESENT_ID_NV, nullptr,
                                                 presentId};
        const VkSubmitInfo submit{VK_STRUCTURE_TYPE_SUBMIT_INFO, &tag};
        MUST(vkQueueSubmit(rig.queues[queue], 1, &submit, VK_NULL_HANDLE));
        rig.advance(kMicrosecond);
    };
    const VkOutOfBandQueueTypeInfoNV outOfBand{VK_STRUCTURE_TYPE_OUT_OF_BAND_QUEUE_TYPE_INFO_NV};
    vkQueueNotifyOutOfBandNV(rig.queues[1], &outOfBand);
    submitFor(1, id);
    submitFor(0, id);
    chain.draw(image, kRed);
    rig.advance(kMicrosecond);
    submitFor(0, id + 1);
    MUST(chain.present(image));

    const VkLatencyTimingsFrameReportNV report = reports(1).at(0);
    CHECK(report.presentID == id && report.presentStartTimeUs == 0);
    CHECK(report.inputSampleTimeUs == start && report.simStartTimeUs == start + 1 && report.simEndTimeUs == start + 2);
    CHECK(report.driverStartTimeUs == start + 5 && report.driverEndTimeUs == start + 6);
    CHECK(report.gpuRenderStartTimeUs == start + 6 && report.gpuRenderEndTimeUs == start + 6);
}

TEST(LowLatency, TheLast64FramesAreKeptOldestFirst) {
    for (int frame = 0; frame < 70; ++frame) chain.show(kRed, {.stages = 0, .mode = VK_PRESENT_MODE_MAILBOX_KHR});
    VkGetLatencyMarkerInfoNV count{VK_STRUCTURE_TYPE_GET_LATENCY_MARKER_INFO_NV};
    vkGetLatencyTimingsNV(rig.device, chain.swapchain, &count);
    CHECK_EQUAL(64, count.timingCount);
    const auto all = reports(100);
    CHECK_EQUAL(64, all.size());
    for (size_t i = 0; i < all.size(); ++i) CHECK_EQUAL(chain.lastId - 63 + i, all[i].presentID);
}

TEST(LowLatency, SurfacesNameTheModesThatWaitForARefreshAndProtectNothing) {
    VkPresentModeKHR modes[8];
    VkSurfaceProtectedCapabilitiesKHR protection{VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR, nullptr,
                                                 VK_TRUE};
    VkLatencySurfaceCapabilitiesNV latency{VK_STRUCTURE_TYPE_LATENCY_SURFACE_CAPABILITIES_NV, &protection, 8, modes};
    VkSurfaceCapabilities2KHR capabilities{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR, &latency};
    const VkPhysicalDeviceSurfaceInfo2KHR info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, nullptr,
                                               stage.window.surface};
    MUST(vkGetPhysicalDeviceSurfaceCapabilities2KHR(rig.gpu, &info, &capabilities));
    CHECK(latency.presentModeCount == 4 && modes[0] == VK_PRESENT_MODE_FIFO_KHR);
    CHECK_FALSE(protection.supportsProtected);
}

}  // namespace wsi_test
