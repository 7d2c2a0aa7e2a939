// The habits of real drivers and kernels, on the virtual card's models of them.
#include "tests/kms/rig.h"

namespace vitrine::kms::test {
namespace {

VirtualConfig television() {
    VirtualConfig config = smallCard();
    config.connectors[0].type = DRM_MODE_CONNECTOR_HDMIA;
    config.monitors[0].connected = false;
    return config;
}

}  // namespace

TEST_GROUP(Drivers){};

TEST(Drivers, BeforeLinux58AUserWhoOpenedTheCardFirstGetsAPicture) {
    VirtualConfig config = smallCard();
    config.kernel = 504;
    config.root = false;
    Rig rig(config);
    rig.start().show(rig.screenful(kRed));
    CHECK(rig.shows(rig.screenful(kRed)));
    STRCMP_EQUAL("", rig.warnings.c_str());

    Rig second(config);
    second.virtualCard->setRivalMaster(true);
    CHECK_OK(second.tryStart());
    STRCMP_CONTAINS("another program is DRM master", second.display().claim().message);
}

TEST(Drivers, MxsfbAndLcdifShowRgb565AfterA32BitSplashAndTheSplashAgain) {
    for (const char* model : {"mxsfb", "lcdif"}) {
        VirtualConfig config = smallModel(model);
        config.splashColour = 0x336699;
        for (const bool legacy : {false, true}) {
            Rig rig(config, {.legacy = legacy});
            rig.start().flip(rig.pictureOn(rig.primary(), rig.screenful(kGreen), Format::Rgb565));
            CHECK(rig.shows(rig.screenful(kGreen)));
            rig.stop();
            CHECK(rig.shows(Image(160, 128, config.splashColour)));
        }
        // The model does garble the picture of a client that does not know.
        Rig unaware(config, {.removedQuirks = bit(Quirk::LayoutAtEnable)});
        unaware.start().flip(unaware.pictureOn(unaware.primary(), unaware.screenful(kGreen), Format::Rgb565));
        CHECK_FALSE(unaware.shows(unaware.screenful(kGreen)));
    }
}

TEST(Drivers, OnSun8iThePrimaryPlaneComesFirstAndTheBackdropCoversNothing) {
    Rig rig(smallModel("sun8i"));
    CHECK_EQUAL(0u, rig.start().primary().index);
    CHECK_EQUAL(0u, rig.display().stackIndex(rig.primary()));
    const Plane& overlay = *rig.planes(PlaneKind::Overlay).at(0);
    CHECK(overlay.id < rig.primary().id);
    PlaneUpdate picture = rig.pictureOn(overlay, rig.screenful(kGreen));
    picture.stackIndex = 0;
    rig.flip(picture);
    CHECK(rig.shows(rig.screenful(kGreen)));
}

TEST(Drivers, AFixedPanelKeepsItsOwnTiming) {
    for (const char* model : {"mxsfb", "ipuv3", "ltdc"}) {  // DPI, LVDS and DSI
        VirtualConfig config = smallModel(model);
        config.monitors[0].mode.millihertz = 57'900;
        Rig rig(config, {.mode = {160, 128, 60'000}});
        rig.start().show(rig.screenful(kRed));
        CHECK_EQUAL(57'900u, refreshOf(rig.virtualCard->screen(0).timings).millihertz);
        STRCMP_CONTAINS("keeps its own 57.900 Hz", rig.warnings.c_str());
    }
}

TEST(Drivers, ALateTelevisionGetsCtaTimings) {
    Rig rig(television(), {.connector = "HDMI-A-1", .mode = {1920, 1080, 60'000}});
    CHECK(rig.start().commit({&rig.mode(), {}}) == Outcome::Unavailable);
    CHECK_EQUAL(148'500u, rig.mode().timings.clock);
    rig.virtualCard->plug(0, {{1920, 1080, 60'000}});
    rig.run(kSecond);
    const VirtualScreen screen = rig.virtualCard->screen(0);
    CHECK(screen.lit && screen.timings.clock == 148'500 && screen.timings.htotal == 2200 &&
          screen.timings.vtotal == 1125);
}

TEST(Drivers, AMonitorsOwnTimingsReplaceThoseGuessedWhileItWasAway) {
    Rig rig(television(), {.connector = "HDMI-A-1", .mode = {320, 200, 60'000}});
    const drm_mode_modeinfo guess = rig.start().mode().timings;
    const Image image = rig.screenful(kRed);
    CHECK(rig.commit(rig.pictureOn(rig.primary(), image)) == Outcome::Unavailable);
    rig.virtualCard->plug(0, {{320, 200, 59'800}});
    rig.run(kSecond);
    CHECK(rig.shows(image));
    CHECK_FALSE(sameTimings(guess, rig.virtualCard->screen(0).timings));
    CHECK_EQUAL(59'800u, refreshOf(rig.virtualCard->screen(0).timings).millihertz);
}

TEST(Drivers, OtherDisplaysNeverNoticeABouncingPlug) {
    // Linux 5.10 does not say which connector it was.
    for (const auto& [type, kernel] : {std::pair{DRM_MODE_CONNECTOR_DSI, 612}, std::pair{DRM_MODE_CONNECTOR_HDMIA, 612},
                                       std::pair{DRM_MODE_CONNECTOR_DSI, 510}}) {
        VirtualConfig config = smallCard(2);
        config.kernel = kernel;
        config.connectors[0].type = type;
        config.connectors[1].type = DRM_MODE_CONNECTOR_HDMIA;
        Rig rig(config);
        rig.start().show(rig.screenful(kRed));
        rig.show(rig.screenful(kBlue, 1), 1);
        for (int bounce = 0; bounce < 5; ++bounce) {
            rig.virtualCard->pulse(1);
            rig.run(3 * kSecond);
            rig.virtualCard->unplug(1);
            rig.run(10 * kMillisecond);
            rig.virtualCard->plug(1, config.monitors[1]);
            rig.run(3 * kSecond);
        }
        CHECK_EQUAL(1u, rig.virtualCard->screen(0).modesets);
        CHECK_EQUAL(1u, rig.virtualCard->screen(0).flips);
        CHECK(rig.shows(rig.screenful(kRed)) && rig.shows(rig.screenful(kBlue, 1), 1));
    }
}

TEST(Drivers, Ipuv3ResizesAnOverlayWithoutAModeset) {
    Rig rig(smallModel("ipuv3"));
    rig.start().show(rig.screenful(kBlue));
    for (const uint32_t side : {16, 24, 40}) {
        rig.flip(
            rig.pictureOn(*rig.planes(PlaneKind::Overlay).at(0), Image(side, side, kGreen), Format::Xrgb8888, 8, 8));
        CHECK(rig.shows(rig.screenful(kBlue).fill({8, 8, side, side}, kGreen)));
    }
    CHECK_EQUAL(1u, rig.virtualCard->screen(0).modesets);
}

TEST(Drivers, Vop2OffersOnlyWhatTakesLinearBuffers) {
    Rig rig(smallModel("rockchip"));
    CHECK_EQUAL(4u, rig.start().card->planeCount());  // of six
    for (uint32_t index = 0; index < rig.card->planeCount(); ++index) {
        const Plane& plane = rig.card->plane(index);
        CHECK_FALSE(plane.supports(Format::Xrgb2101010));
        for (const Format format : {Format::Xrgb8888, Format::Argb8888, Format::Xbgr8888, Format::Rgb565}) {
            const PlaneUpdate picture = rig.pictureOn(plane, rig.screenful(kRed), format);
            CHECK_OK(rig.display().test({&rig.mode(), {&picture, 1}}));
        }
    }
}

TEST(Drivers, Vc4KeepsItsCursorsAmong48Overlays) {
    Rig rig(smallModel("vc4-vendor"));
    CHECK_EQUAL(kMaxPlanes, rig.start().card->planeCount());
    rig.flip(rig.pictureOn(*rig.planes(PlaneKind::Cursor).at(0), Image(16, 16, 0xff000000 | kGreen), Format::Argb8888));
    CHECK(rig.shows(Image(160, 128).fill({0, 0, 16, 16}, kGreen)));
}

TEST(Drivers, CompositeDoesNotStandInForALateHdmiMonitor) {
    VirtualConfig config = smallModel("vc4-vendor");
    config.monitors[0].connected = false;
    Rig rig(config);
    CHECK_OK(rig.tryStart());
    for (uint32_t index = 0; index < 3; ++index) CHECK_FALSE(rig.display(index).info().listed);
    rig.virtualCard->plug(0, config.monitors[0]);
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(rig.display(0).info().listed && rig.display(2).info().doubtful);

    Rig chosen(config, {.connector = "Composite-1"});
    CHECK(chosen.start().display(2).info().listed);
}

TEST(Drivers, AnSpiPanelOnLinux419IsPacedByTimer) {
    VirtualConfig config = smallModel("spi");
    config.kernel = 419;
    Rig rig(config);
    CHECK_FALSE(rig.start().show(rig.screenful(kRed)).measured);
    CHECK_FALSE(rig.display().info().hasVblank);
    CHECK_EQUAL(60'000u, rig.mode().millihertz);

    config = smallModel("mxsfb");
    config.kernel = 419;
    Rig other(config);
    other.start().show(other.screenful(kRed));
    CHECK(other.display().info().hasVblank);
}

TEST(Drivers, VblanksWithoutATimeOrANumberStillCountSixtyASecond) {
    for (const uint32_t habits :
         {bit(Habit::ZeroTimes), bit(Habit::StuckSequence), bit(Habit::ZeroTimes) | bit(Habit::StuckSequence)}) {
        VirtualConfig config = smallCard();
        config.habits = habits;
        Rig rig(config, {}, 20'000 * kSecond);
        const PlaneUpdate picture = rig.start().pictureOn(rig.primary(), rig.screenful(kRed));
        rig.flip(picture);
        const uint64_t first = rig.display().lastVblank().sequence;
        for (const uint64_t end = rig.clock.now() + 2 * kSecond; rig.clock.now() < end;) {
            rig.display().requestVblank();
            rig.await(EventKind::Vblank, &rig.display());
            rig.flip(picture);
        }
        DOUBLES_EQUAL(120, double(rig.display().lastVblank().sequence - first), 3);
    }
}

TEST(Drivers, AConnectorGivesUpTheOnlyCrtcThatAnotherCanUse) {
    VirtualConfig config = smallCard(2);
    config.connectors[0].possibleCrtcs = 3;
    config.connectors[1].possibleCrtcs = 1;
    for (const uint32_t splash : {0u, kBlue}) {
        config.splashColour = splash;
        Rig rig(config);
        CHECK(rig.start().display(0).info().listed && rig.display(1).info().listed);
        rig.show(rig.screenful(kRed, 0), 0);
        rig.show(rig.screenful(kGreen, 1), 1);
        CHECK(rig.shows(rig.screenful(kRed, 0), 0) && rig.shows(rig.screenful(kGreen, 1), 1));
    }
}

}  // namespace vitrine::kms::test
