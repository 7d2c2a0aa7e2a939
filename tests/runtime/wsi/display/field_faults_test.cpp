// Faults that kiosks meet in the field, through the public API on the virtual card.
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

void showAndCheck(Rig& rig, Chain& chain, uint32_t colour) {
    const uint64_t id = chain.show(colour);
    rig.advance(3 * chain.period());
    CHECK_RESULT(VK_SUCCESS, chain.wait(id, 0));
    CHECK_COLOUR(colour, rig.pixel());
}

}  // namespace

TEST_GROUP(FieldFaults){};

TEST(FieldFaults, ARefusedNativeModeFallsBackUnlessASettingNamesAnother) {
    const Hardware hardware{.maxClockKilohertz = 100'000};
    {
        Stage stage({}, hardware);
        CHECK_EQUAL(640u, stage.rig.screen().width);
    }
    const ScopedSetting setting("VITRINE_MODE", "400x240");
    Stage stage({}, hardware);
    CHECK_EQUAL(400u, stage.rig.screen().width);
    showAndCheck(stage.rig, stage.chain, kRed);
}

TEST(FieldFaults, AMonitorThatIsUnpoweredAtBootIsListedOnceItAppears) {
    Hardware hardware = capableHardware();
    hardware.monitors[0].connected = false;
    Rig rig(hardware);
    CHECK(listOf<VkDisplayPropertiesKHR>(vkGetPhysicalDeviceDisplayPropertiesKHR, rig.gpu).empty());
    rig.card.plug(0, hardware.monitors[0]);
    Window window(rig, {});
    Chain chain(window);
    showAndCheck(rig, chain, kGreen);
}

TEST(FieldFaults, WithConnectorAndModeSetAProgramNeedNotWaitForItsMonitor) {
    const ScopedSetting connector("VITRINE_CONNECTOR", "virtual-1");
    const ScopedSetting mode("VITRINE_MODE", "320x120@60");
    Hardware hardware = capableHardware();
    hardware.monitors[0].connected = false;
    Rig rig(hardware);
    Window window(rig, {});
    Chain chain(window);
    chain.show(kBlue);
    rig.advance(kSecond);
    rig.card.plug(0, hardware.monitors[0]);
    rig.advance(kSecond);
    CHECK_COLOUR(kBlue, rig.pixel());
}

TEST(FieldFaults, AHundredPowerCyclesWhilePresenting) {
    Stage stage;
    for (uint32_t cycle = 0; cycle < 100; ++cycle) {
        stage.chain.show(kRed);
        stage.rig.advance(cycle % 20 * kMillisecond);
        stage.rig.setPower(cycle % 2 ? VK_DISPLAY_POWER_STATE_OFF_EXT : VK_DISPLAY_POWER_STATE_SUSPEND_EXT);
        CHECK_FALSE(stage.rig.screen().lit);
        stage.chain.show(kGreen);
        stage.rig.advance(cycle % 7 * 5 * kMillisecond);
        stage.rig.setPower(VK_DISPLAY_POWER_STATE_ON_EXT);
        stage.rig.advance(4 * stage.period);
        CHECK_RESULT(VK_SUCCESS, stage.chain.wait(stage.chain.lastId, 0));
    }
    CHECK_COLOUR(kGreen, stage.rig.pixel());
}

TEST(FieldFaults, EveryPlaneReturnsAfterAnotherMasterHadTheCard) {
    Stage stage;
    Window window(stage.rig, {.plane = 1, .extent = {16, 16}});
    Chain overlay(window);
    overlay.show(kWhite, {.destination = VkRect2D{{0, 0}, {16, 16}}});
    stage.rig.advance(kSecond);
    stage.rig.card.setRivalMaster(true);
    stage.chain.show(kRed);
    stage.rig.advance(kSecond);
    stage.rig.card.setRivalMaster(false);
    stage.rig.advance(kSecond);
    CHECK_COLOUR(kWhite, stage.rig.pixel());
    CHECK_COLOUR(kRed, stage.rig.pixel(16, 16));
}

TEST(FieldFaults, ASplashGivesWayWithoutABlackFrameAndReturnsAtExit) {
    Hardware hardware = capableHardware();
    hardware.splashColour = kBlue & 0xffffff;
    Rig rig(hardware);
    {
        Window window(rig, {});
        Chain chain(window);
        rig.advance(kSecond);
        CHECK_COLOUR(kBlue, rig.pixel());
        showAndCheck(rig, chain, kRed);
    }
    rig.advance(kSecond);
    CHECK_COLOUR(kBlue, rig.pixel());
    CHECK(rig.screen().modesets == 1 && rig.screen().flips == 3);
}

TEST(FieldFaults, CountersAndClocksPassTwoToThe31And32) {
    for (const uint64_t edge : {uint64_t(1) << 31, uint64_t(1) << 32}) {
        Hardware hardware = capableHardware();
        hardware.firstSequence = edge - 4;
        Rig rig(hardware);
        rig.advanceTo(edge * kSecond - 60 * kMillisecond);
        Window window(rig, {});
        Chain chain(window);
        uint64_t shown = rig.start(chain);
        chain.timings();
        for (int frame = 0; frame < 8; ++frame) {
            chain.show(kRed);
            rig.advance(chain.period());
            const uint64_t previous = std::exchange(shown, chain.timings().at(0).shown);
            DOUBLES_EQUAL(double(chain.period()), double(shown - previous), 1000);
        }
        CHECK(shown > edge * kSecond);
    }
}

TEST(FieldFaults, EachKernelCallOfAProgramsLifeFailsInTurn) {
    Hardware hardware = plainHardware();
    hardware.monitors[0].mode = {32, 16, 60'000};
    hardware.overlays = 0;
    hardware.cursor = false;
    for (uint64_t call = 0, calls = 1; call < calls; ++call) {
        Rig rig(hardware);
        rig.card.failCalls(call, 1, EIO);
        uint32_t displays = 0;
        MUST(vkGetPhysicalDeviceDisplayPropertiesKHR(rig.gpu, &displays, nullptr));
        const auto live = [&] {
            Window window(rig, {.images = 2});
            Chain chain(window);
            chain.show(kGreen);
            rig.advance(kSecond);
            CHECK_COLOUR(kGreen, rig.pixel());
        };
        try {
            live();
        } catch (const std::exception&) {
            live();  // the call that met the fault said so, and works when tried again
        }
        rig.advance(kSecond);
        const vitrine::kms::VirtualUsage usage = rig.card.usage();
        CHECK_EQUAL(0u, usage.buffers + usage.mappings + usage.framebuffers + usage.blobs);
        calls = usage.calls;
    }
}

}  // namespace wsi_test
