// What only the virtual card can stage or see.
#include <poll.h>
#include <stb_image.h>

#include "kms/discovery.h"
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
    const Layer layer = rig.start().layer(rig.primary(), rig.screenful(kRed));
    const Update update{&rig.mode(), {&layer, 1}};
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
    CHECK(rig.start().commit(rig.layer(rig.primary(), rig.screenful(kRed))) == Outcome::ModeGone);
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

TEST_GROUP(Planes){};

TEST(Planes, BlendAsAsked) {
    Rig rig(smallCard());
    rig.start().show(Image(96, 64, kBlue));
    Layer layer = rig.layer(*rig.planes(PlaneKind::Overlay)[0], Image(8, 8, 0x80800000), Format::Argb8888);
    const struct {
        Blend blend;
        uint16_t alpha;
        uint32_t expected;
    } cases[] = {{Blend::Premultiplied, kOpaqueAlpha, 0x80007f},
                 {Blend::Coverage, kOpaqueAlpha, 0x40007f},
                 {Blend::Opaque, kOpaqueAlpha, 0x800000},
                 {Blend::Opaque, 0x4000, 0x2000bf}};
    for (const auto& each : cases) {
        layer.blend = each.blend;
        layer.alpha = each.alpha;
        rig.flip(layer);
        CHECK(rig.shows(Image(96, 64, kBlue).fill({0, 0, 8, 8}, each.expected)));
    }
}

TEST(Planes, ReorderOnlyWhereZposIsMutable) {
    for (const bool immutable : {false, true}) {
        VirtualConfig config = smallCard();
        config.zposImmutable = immutable;
        Rig rig(config);
        const std::vector<const Plane*> overlays = rig.start().planes(PlaneKind::Overlay);
        CHECK_EQUAL(!immutable, rig.display().info().reordersPlanes);
        CHECK_EQUAL(3u, rig.display().stackIndex(*rig.planes(PlaneKind::Cursor)[0]));
        Layer layers[] = {rig.layer(*overlays[0], Image(8, 8, kRed)), rig.layer(*overlays[1], Image(8, 8, kGreen))};
        layers[0].stackIndex = 2;
        layers[1].stackIndex = 1;
        rig.flip({&rig.mode(), layers});
        CHECK(rig.shows(Image(96, 64).fill({0, 0, 8, 8}, immutable ? kGreen : kRed)));
        CHECK_EQUAL(immutable ? 1u : 2u, rig.display().stackIndex(*overlays[0]));
        CHECK_EQUAL(1u, rig.virtualCard->screen(0).flips);
    }
}

TEST(Planes, TurnAndScaleAnOblongPicture) {
    Rig rig(smallCard());
    const Image image = Image::corners(32, 48, 0x123456);
    Layer layer = rig.start().layer(rig.primary(), image);
    layer.transform = Transform::Turn90;
    layer.destination = {0, 0, 96, 64};
    rig.flip(layer);
    const Image turned = image.transformed(layer.transform);
    Image expected(96, 64);
    for (uint32_t i = 0; i < 96 * 64; ++i) expected.pixels[i] = turned.at(i % 96 / 2, i / 96 / 2);
    CHECK(rig.shows(expected));
}

TEST(Planes, ACursorIsSmallAndUnscaled) {
    Rig rig(smallCard());
    const Plane& cursor = *rig.start().planes(PlaneKind::Cursor)[0];
    CHECK_EQUAL(64u, cursor.maxWidth);
    const PlaneFreedom freedom = rig.display().freedom(cursor, rig.mode());
    CHECK(freedom.moves && !freedom.scales);
    rig.flip(rig.layer(cursor, Image(8, 8, 0xffffffff), Format::Argb8888, -4, 60));
    CHECK(rig.shows(Image(96, 64).fill({0, 60, 4, 4}, kWhite)));
}

TEST(Planes, AnOverlayServesOneDisplayAtATime) {
    VirtualConfig config = smallCard(2);
    config.sharedOverlays = true;
    Rig rig(config);
    const Layer layer = rig.start().layer(*rig.planes(PlaneKind::Overlay)[0], Image(8, 8, kRed));
    rig.flip(layer, 0);
    CHECK(rig.display(1).test({&rig.mode(1), {&layer, 1}}).fault == Fault::InUse);
    rig.display(0).clearPlane(*layer.plane);
    rig.run(50 * kMillisecond);
    rig.flip(layer, 1);
    POINTERS_EQUAL(&rig.display(1), rig.card->planeUser(*layer.plane));
    CHECK(rig.shows(Image(96, 64), 0));
    CHECK(rig.shows(Image(96, 64).fill({0, 0, 8, 8}, kRed), 1));
}

TEST(Planes, DamageIsClippedMergedAndDroppedAfterAGap) {
    Rig rig(smallCard());
    Layer layer = rig.start().layer(rig.primary(), rig.screenful(kRed));
    std::vector<Rect> damage = {{90, -5, 20, 10}, {200, 0, 4, 4}};
    layer.damage = damage;
    rig.flip(layer);
    CHECK_EQUAL(0u, rig.virtualCard->screen(0).damageCount);
    rig.flip(layer);
    CHECK_EQUAL(1u, rig.virtualCard->screen(0).damageCount);
    CHECK(rig.virtualCard->screen(0).damageBounds == (Rect{90, 0, 6, 5}));

    damage.clear();
    for (int32_t x = 0; x < 80; ++x) damage.push_back({x, 3, 1, 1});
    layer.damage = damage;
    rig.flip(layer);
    CHECK(rig.virtualCard->screen(0).damageBounds == (Rect{0, 3, 80, 1}));

    Layer bad = layer;
    bad.source.width = 0;
    CHECK(rig.commit(bad) == Outcome::Refused);
    rig.flip(layer);
    CHECK_EQUAL(0u, rig.virtualCard->screen(0).damageCount);
    CHECK_EQUAL(0u, rig.virtualCard->usage().blobs);
}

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
        Layer layer = rig.start().layer(rig.primary(), rig.screenful(kRed));
        const Update update{&rig.mode(), {&layer, 1}, true};
        CHECK_FALSE(rig.flip(update).torn);
        const uint64_t before = rig.clock.now();
        CHECK(rig.flip(update).torn);
        CHECK_EQUAL(before, rig.virtualCard->screen(0).lastFlipTime);
        layer.alpha = 1;
        if (!legacy) CHECK_FALSE(rig.flip(update).torn);
    }
}

TEST(Flips, VariableRefreshFollowsTheFrames) {
    VirtualConfig config = smallCard();
    config.monitors[0].variableRefresh = true;
    Rig rig(config);
    const Layer layer = rig.start().layer(rig.primary(), rig.screenful(kRed));
    CHECK(rig.display().info().variableRefresh);
    const Update update{&rig.mode(), {&layer, 1}, false, true};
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
    Layer layer = rig.start().layer(rig.primary(), rig.screenful(kRed));
    rig.flip(layer);
    layer.damage = {&layer.source, 1};
    const long allocations = rig.allocations;
    const uint64_t probes = rig.virtualCard->usage().probes;
    for (int frame = 0; frame < 5; ++frame) rig.flip(layer);
    CHECK_OK(rig.card->refresh());
    CHECK_EQUAL(allocations, rig.allocations);
    CHECK_EQUAL(probes, rig.virtualCard->usage().probes);
    rig.clock.advance(3600 * kSecond);
    pollfd ready{rig.card->fd(), POLLIN, 0};
    CHECK_EQUAL(0, poll(&ready, 1, 0));
}

TEST(Flips, AreCapturedAsNumberedPictures) {
    char folder[] = "/tmp/vitrine-capture-XXXXXX";
    const std::string nested = std::string(mkdtemp(folder)) + "/frames";
    VirtualConfig config = smallCard();
    config.monitors[0].mode = {400, 300, 60'000};
    config.captureDirectory = nested.c_str();
    Rig rig(config);
    Image busy = rig.start().screenful(kGreen);
    for (uint32_t y = 0; y < 299; ++y) {  // runs of every length, and every byte
        for (uint32_t x = 0; x < y; ++x) busy.at(x + 4, y) = y % 2 ? (x * y * 2654435761u) >> 8 : y * 0x010101 & kWhite;
    }
    const Image images[] = {rig.screenful(kRed), busy};
    for (uint32_t frame = 0; frame < 2; ++frame) {
        rig.show(images[frame]);
        const std::string path = nested + "/display0-00000" + std::to_string(frame + 1) + ".png";
        int width = 0;
        int height = 0;
        uint8_t* rgb = stbi_load(path.c_str(), &width, &height, nullptr, 3);
        CHECK(rgb);
        Image saved(width, height);
        for (size_t i = 0; i < saved.pixels.size(); ++i) {
            saved.pixels[i] = rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2];
        }
        stbi_image_free(rgb);
        CHECK(saved == images[frame]);
        std::remove(path.c_str());
    }
    CHECK_EQUAL(0, std::remove(nested.c_str()) + std::remove(folder));
    rig.show(busy);
    STRCMP_CONTAINS("cannot save", rig.warnings.c_str());
}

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

TEST(Ownership, RanksCardsByTheirDisplays) {
    VirtualConfig empty = smallCard();
    empty.monitors[0].connected = false;
    CHECK(assessCard(Rig(smallCard(0)).device(), "", true) == Fitness::RenderOnly);
    CHECK(assessCard(Rig(empty).device(), "", true) == Fitness::NoDisplay);
    CHECK(assessCard(Rig(smallCard()).device(), "DSI-1", true) == Fitness::LacksConnector);
    CHECK(assessCard(Rig(smallCard()).device(), "", true) == Fitness::HasDisplay);
    STRCMP_CONTAINS("has no display outputs", Rig(smallCard(0)).tryStart().message);
}

}  // namespace vitrine::kms::test
