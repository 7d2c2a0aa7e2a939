#include <poll.h>

#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Flips){};

TEST(Flips, DisplaysKeepTheirOwnRhythms) {
    VirtualConfig config = smallCard(2);
    config.monitors[1].mode = {64, 32, 50'000};
    Rig rig(config);
    rig.start();
    for (const uint32_t index : {0, 1}) {
        const Event first = rig.show(rig.screenful(kRed, index), index);
        const Event second = rig.show(rig.screenful(kGreen, index), index);
        CHECK_EQUAL(first.vblank.sequence + 1, second.vblank.sequence);
        DOUBLES_EQUAL(index ? 20e6 : 16.6667e6, double(second.vblank.time - first.vblank.time), 1000);
    }
    CHECK(rig.shows(rig.screenful(kGreen, 0), 0) && rig.shows(rig.screenful(kGreen, 1), 1));
}

TEST(Flips, TearOnlyWhenJustThePrimaryBufferChanges) {
    for (const bool legacy : {false, true}) {
        Rig rig(smallCard(), {.legacy = legacy});
        PlaneUpdate picture = rig.start().pictureOn(rig.primary(), rig.screenful(kRed));
        const Update update{&rig.mode(), {&picture, 1}, true};
        CHECK_FALSE(rig.flip(update).torn);
        const uint64_t before = rig.clock.now();
        CHECK(rig.flip(update).torn);
        CHECK_EQUAL(before, rig.virtualCard->screen(0).lastFlipTime);
        picture.alpha = 1;
        if (!legacy) CHECK_FALSE(rig.flip(update).torn);
    }
}

TEST(Flips, VariableRefreshFollowsTheFrames) {
    VirtualConfig config = smallCard();
    config.monitors[0].variableRefresh = true;
    Rig rig(config);
    const PlaneUpdate picture = rig.start().pictureOn(rig.primary(), rig.screenful(kRed));
    CHECK(rig.display().info().variableRefresh);
    const Update update{&rig.mode(), {&picture, 1}, false, true};
    rig.flip(update);
    rig.run(21 * kMillisecond);
    const uint64_t committed = rig.clock.now();
    DOUBLES_EQUAL(double(committed), double(rig.flip(update).vblank.time), 1000);
    CHECK(rig.virtualCard->screen(0).variableRefresh);
}

TEST(Flips, ColourReachesTheConnectorAndIsTakenBack) {
    VirtualConfig config = smallCard();
    config.monitors[0].hdr = true;
    config.splashColour = kBlue;
    Rig rig(config);
    CHECK_EQUAL(0b1111u, rig.start().display().info().colourSpaces);
    const HdrMetadata metadata{
        {0.708f, 0.292f}, {0.17f, 0.797f}, {0.131f, 0.046f}, {0.3127f, 0.329f}, 1000, 0.005f, 900, 1e9f};
    rig.display().setColour(ColourSpace::Bt2020Pq, &metadata);
    rig.show(rig.screenful(kRed));
    const VirtualScreen screen = rig.virtualCard->screen(0);
    const hdr_metadata_infoframe& frame = screen.hdr.hdmi_metadata_type1;
    STRCMP_EQUAL("BT2020_RGB", screen.colourSpace);
    CHECK_EQUAL(2, frame.eotf);
    CHECK_EQUAL(35'400, frame.display_primaries[0].x);
    CHECK_EQUAL(16'450, frame.white_point.y);
    CHECK_EQUAL(50, frame.min_display_mastering_luminance);
    CHECK_EQUAL(65'535, frame.max_fall);
    rig.stop();
    STRCMP_EQUAL("Default", rig.virtualCard->screen(0).colourSpace);
    CHECK_EQUAL(0, rig.virtualCard->screen(0).hdr.hdmi_metadata_type1.eotf);
}

TEST(Flips, ASteadyFrameAllocatesNothingAndIdlingWakesNobody) {
    Rig rig(smallCard());
    PlaneUpdate picture = rig.start().pictureOn(rig.primary(), rig.screenful(kRed));
    rig.flip(picture);
    picture.damage = {&picture.source, 1};
    const long allocations = rig.allocations;
    const uint64_t probes = rig.virtualCard->usage().probes;
    for (int frame = 0; frame < 5; ++frame) rig.flip(picture);
    CHECK_OK(rig.cards->refresh());
    CHECK_EQUAL(allocations, rig.allocations);
    CHECK_EQUAL(probes, rig.virtualCard->usage().probes);
    rig.clock.advance(3600 * kSecond);
    pollfd ready{rig.cards->fd(), POLLIN, 0};
    CHECK_EQUAL(0, poll(&ready, 1, 0));
}

}  // namespace vitrine::kms::test
