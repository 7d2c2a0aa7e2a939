#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Ownership){};

TEST(Ownership, KeepsASplashsModeAndPutsItBack) {
    for (const bool legacy : {false, true}) {
        Rig rig(VirtualConfig{.splashColour = kBlue, .splashMode = 1}, {.legacy = legacy});
        CHECK_EQUAL(640u, rig.start().mode().width);
        CHECK_EQUAL(1280u, rig.display().info().nativeWidth);
        rig.show(rig.screenful(kRed));
        CHECK_EQUAL(2u, rig.virtualCard->screen(0).flips);
        rig.display().clearPlane(rig.primary());
        rig.display().unclaim();
        CHECK(rig.shows(Image(640, 480, kBlue)));
        CHECK_EQUAL(1u, rig.virtualCard->screen(0).modesets);
        CHECK_EQUAL(3u, rig.virtualCard->screen(0).flips);
        CHECK_FALSE(rig.virtualCard->usage().master);
    }
}

TEST(Ownership, GoesDarkWhenTheSplashNoLongerExists) {
    VirtualConfig config = smallCard();
    config.splashColour = kBlue;
    Rig rig(config);
    drm_mode_crtc splash{.crtc_id = kFirstCrtc};
    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_MODE_GETCRTC, &splash));
    rig.start().show(rig.screenful(kRed));
    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_MODE_RMFB, &splash.fb_id));
    rig.stop();
    CHECK_FALSE(rig.virtualCard->screen(0).lit);
    CHECK_EQUAL(0u, rig.virtualCard->usage().framebuffers);
}

TEST(Ownership, ListsDisplaysWithoutStayingMaster) {
    Rig rig(smallCard());
    CHECK_OK(rig.tryStart());
    CHECK_FALSE(rig.virtualCard->usage().master);
    rig.virtualCard->setRivalMaster(true);
    CHECK(rig.display().info().listed);
    STRCMP_CONTAINS("another program is DRM master", rig.display().claim().message);
    rig.virtualCard->setRivalMaster(false);
    CHECK_OK(rig.display().claim());
}

TEST(Ownership, PowerNeedsNoSwapchain) {
    VirtualConfig config = smallCard();
    config.splashColour = kBlue;
    Rig rig(config);
    CHECK_OK(rig.tryStart());
    CHECK_OK(rig.display().setPower(Power::Off));
    CHECK_FALSE(rig.virtualCard->screen(0).lit);
    CHECK_OK(rig.display().setPower(Power::On));
    CHECK(rig.shows(Image(96, 64, kBlue)));
}

TEST(Ownership, ASettingPicksTheConnector) {
    Rig rig(smallCard(2), {.connector = "virtual 2"});
    CHECK(!rig.start().display(0).info().listed && rig.display(1).info().listed);
    Rig wrong(smallCard(2), {.connector = "hdmi-a-1"});
    STRCMP_CONTAINS("use one of Virtual-1, Virtual-2", wrong.tryStart().message);
}

}  // namespace vitrine::kms::test
