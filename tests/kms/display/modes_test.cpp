#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Modes){};

TEST(Modes, KeepHandlesThroughReplugging) {
    const VirtualConfig config{.splashColour = kBlue};
    Rig rig(config);
    const std::vector<const Mode*> before = rig.start().modes();
    const char* name = rig.display().info().name;
    rig.virtualCard->plug(0, {.mode = {800, 600, 75'000}});
    rig.await(EventKind::Hotplug, nullptr);
    CHECK_FALSE(rig.display().hasMode(*before[0]));
    CHECK_EQUAL(75'000u, rig.mode().millihertz);
    rig.virtualCard->plug(0, config.monitors[0]);
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(before == rig.modes());
    STRCMP_EQUAL("Virtual-1 (Virtual)", name);
}

TEST(Modes, OnlyAModeThatIsGoneEndsPresenting) {
    Rig rig(smallCard());
    const PlaneUpdate picture = rig.start().pictureOn(rig.primary(), rig.screenful(kRed));
    const Update update{&rig.mode(), {&picture, 1}};
    rig.flip(update);
    rig.virtualCard->unplug(0);
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(rig.commit(update) == Outcome::Unavailable);
    CHECK_FALSE(rig.display().info().listed);
    rig.virtualCard->plug(0, {.mode = {64, 64, 60'000}});
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(rig.commit(update) == Outcome::ModeGone);
    rig.show(rig.screenful(kBlue));
    CHECK(rig.shows(Image::corners(64, 64, kBlue)));
}

TEST(Modes, ASettingPicksTheNearestRateOrMakesTimings) {
    VirtualConfig config;
    config.monitors[0].mode.millihertz = 59'940;
    Rig listed(config, {.mode = {1280, 720, 60'000}});
    CHECK_EQUAL(59'940u, listed.start().mode().millihertz);
    Rig made(config, {.mode = {1000, 700, 0}});
    CHECK_EQUAL(1080, made.start().mode().timings.htotal);
    Rig impossible(config, {.mode = {1000, 700, 400'000}});
    CHECK_EQUAL(1280u, impossible.start().mode().width);
    STRCMP_CONTAINS("VITRINE_MODE is ignored: Virtual-1: the monitor cannot do", impossible.warnings.c_str());
}

TEST(Modes, TheDriverJudgesCustomModes) {
    Rig rig(VirtualConfig{.maxClockKilohertz = 130'000});
    const Mode* mode = nullptr;
    STRCMP_CONTAINS("the driver cannot do 1920x1080",
                    rig.start().display().createMode({1920, 1080, 60'000}, mode).message);
    CHECK_OK(rig.display().createMode({1920, 1080, 50'000}, mode));
    for (const ModeRequest request : {ModeRequest{0, 720, 60'000}, {1280, 0, 60'000}, {1280, 720, 0}, {1, 1, 1'000}}) {
        CHECK(rig.display().createMode(request, mode).fault == Fault::Refused);
    }
}

TEST(Modes, ALegacyDriversRefusalDropsTheMode) {
    Rig rig(VirtualConfig{.atomic = false, .maxClockKilohertz = 100'000});
    CHECK(rig.start().commit(rig.pictureOn(rig.primary(), rig.screenful(kRed))) == Outcome::ModeGone);
    CHECK_EQUAL(640u, rig.mode().width);
    rig.show(rig.screenful(kRed));
}

TEST(Modes, AMonitorWithoutModesGetsOne) {
    VirtualConfig config;
    config.monitors[0].mode = {};
    Rig rig(config);
    CHECK_EQUAL(1024u, rig.start().mode().width);
    STRCMP_CONTAINS("set VITRINE_MODE", rig.warnings.c_str());
}

}  // namespace vitrine::kms::test
