// What an integrator can ask for: a backlight, a television's adjustments, and a picture that outlasts its program.
#include "tests/kms/backlight_folder.h"
#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Integration){};

TEST(Integration, BothKindsOfDarkSwitchTheBacklightOffAndSuspendKeepsTheSignal) {
    const BacklightFolder backlight;
    Rig rig(smallModel("mxsfb"), {.backlight = backlight.path.c_str()});
    rig.start().show(rig.screenful(kRed));
    for (const Power power : {Power::Suspend, Power::Off}) {
        CHECK_OK(rig.display().setPower(power));
        CHECK_FALSE(backlight.lit());
        CHECK_EQUAL(power == Power::Suspend, rig.virtualCard->screen(0).lit);
        CHECK_OK(rig.display().setPower(Power::On));
        rig.run(3 * rig.mode().period);
        CHECK(backlight.lit() && rig.shows(rig.screenful(kRed)));
        CHECK_EQUAL(power == Power::Suspend ? 1u : 2u, rig.virtualCard->screen(0).modesets);
    }
    CHECK_OK(rig.display().setPower(Power::Off));
    rig.stop();
    CHECK(backlight.lit());
}

TEST(Integration, RangeMarginsAndGammaAreSetAndPutBack) {
    for (const bool legacy : {false, true}) {
        VirtualConfig config = smallCard();
        config.splashColour = 0x404040;
        Rig rig(config,
                {.legacy = legacy, .rgbRange = RgbRange::Limited, .margins = Margins{{1, 2, 3, 4}}, .gamma = 2});
        rig.start().show(Image(96, 64, 0x404040));
        VirtualScreen screen = rig.virtualCard->screen(0);
        CHECK(screen.rgbRange == RgbRange::Limited && screen.margins[0] == 1 && screen.margins[3] == 4);
        CHECK(rig.shows(Image(96, 64, 0x808080)));
        rig.stop();
        screen = rig.virtualCard->screen(0);
        CHECK(screen.rgbRange == RgbRange::Automatic && screen.margins[3] == 0);
        CHECK(rig.shows(Image(96, 64, 0x404040)));
        STRCMP_EQUAL("", rig.warnings.c_str());
    }
}

TEST(Integration, AdjustmentsThatTheDriverLacksAreRefusedWithAWarning) {
    Rig rig(smallModel("mxsfb"), {.rgbRange = RgbRange::Full, .margins = Margins{{8, 8, 8, 8}}, .gamma = 2});
    rig.start().show(rig.screenful(0x404040));
    CHECK(rig.shows(rig.screenful(0x404040)));
    for (const char* setting :
         {"VITRINE_RGB_RANGE is ignored", "VITRINE_MARGINS is ignored", "VITRINE_GAMMA is ignored"}) {
        STRCMP_CONTAINS(setting, rig.warnings.c_str());
    }
}

TEST(Integration, AKeptPictureStaysUpUntilTheNextProgramReplacesItWithoutAModeset) {
    Rig rig(smallCard(), {.keepPicture = true});
    const Image image = rig.start().screenful(kRed);
    rig.show(rig.screenful(kBlue));
    rig.show(image);
    rig.display().clearPlane(rig.primary());
    rig.display().unclaim();
    rig.stop();
    rig.clock.advance(kSecond);
    CHECK(rig.shows(image));
    rig.start().show(rig.screenful(kGreen));
    CHECK(rig.shows(rig.screenful(kGreen)));
    CHECK_EQUAL(1u, rig.virtualCard->screen(0).modesets);

    VirtualConfig config = smallCard();
    config.kernel = 601;
    Rig old(config, {.keepPicture = true});
    STRCMP_CONTAINS("needs Linux 6.8", old.start().warnings.c_str());
}

}  // namespace vitrine::kms::test
