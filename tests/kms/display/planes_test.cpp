#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Planes){};

TEST(Planes, BlendAsAsked) {
    Rig rig(smallCard());
    rig.start().show(Image(96, 64, kBlue));
    PlaneUpdate picture = rig.pictureOn(*rig.planes(PlaneKind::Overlay)[0], Image(8, 8, 0x80800000), Format::Argb8888);
    const struct {
        Blend blend;
        uint16_t alpha;
        uint32_t expected;
    } cases[] = {{Blend::Premultiplied, kOpaqueAlpha, 0x80007f},
                 {Blend::Coverage, kOpaqueAlpha, 0x40007f},
                 {Blend::Opaque, kOpaqueAlpha, 0x800000},
                 {Blend::Opaque, 0x4000, 0x2000bf}};
    for (const auto& each : cases) {
        picture.blend = each.blend;
        picture.alpha = each.alpha;
        rig.flip(picture);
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
        PlaneUpdate pictures[] = {rig.pictureOn(*overlays[0], Image(8, 8, kRed)),
                                  rig.pictureOn(*overlays[1], Image(8, 8, kGreen))};
        pictures[0].stackIndex = 2;
        pictures[1].stackIndex = 1;
        rig.flip({&rig.mode(), pictures});
        CHECK(rig.shows(Image(96, 64).fill({0, 0, 8, 8}, immutable ? kGreen : kRed)));
        CHECK_EQUAL(immutable ? 1u : 2u, rig.display().stackIndex(*overlays[0]));
        CHECK_EQUAL(1u, rig.virtualCard->screen(0).flips);
    }
}

TEST(Planes, TurnAndScaleAnOblongPicture) {
    Rig rig(smallCard());
    const Image image = Image::corners(32, 48, 0x123456);
    PlaneUpdate picture = rig.start().pictureOn(rig.primary(), image);
    picture.transform = Transform::Rotate90;
    picture.destination = {0, 0, 96, 64};
    rig.flip(picture);
    const Image turned = image.transformed(picture.transform);
    Image expected(96, 64);
    for (uint32_t i = 0; i < 96 * 64; ++i) expected.pixels[i] = turned.at(i % 96 / 2, i / 96 / 2);
    CHECK(rig.shows(expected));
}

TEST(Planes, ACursorIsSmallAndUnscaled) {
    Rig rig(smallCard());
    const Plane& cursor = *rig.start().planes(PlaneKind::Cursor)[0];
    CHECK_EQUAL(64u, cursor.maxWidth);
    const PlaneCapabilities can = rig.display().capabilities(cursor, rig.mode());
    CHECK(can.moves && !can.scales);
    rig.flip(rig.pictureOn(cursor, Image(8, 8, 0xffffffff), Format::Argb8888, -4, 60));
    CHECK(rig.shows(Image(96, 64).fill({0, 60, 4, 4}, kWhite)));
}

TEST(Planes, AnOverlayServesOneDisplayAtATime) {
    VirtualConfig config = smallCard(2);
    config.sharedOverlays = true;
    Rig rig(config);
    const PlaneUpdate picture = rig.start().pictureOn(*rig.planes(PlaneKind::Overlay)[0], Image(8, 8, kRed));
    rig.flip(picture, 0);
    CHECK(rig.display(1).test({&rig.mode(1), {&picture, 1}}).fault == Fault::InUse);
    rig.display(0).clearPlane(*picture.plane);
    rig.run(50 * kMillisecond);
    rig.flip(picture, 1);
    POINTERS_EQUAL(&rig.display(1), rig.card->planeUser(*picture.plane));
    CHECK(rig.shows(Image(96, 64), 0));
    CHECK(rig.shows(Image(96, 64).fill({0, 0, 8, 8}, kRed), 1));
}

TEST(Planes, DamageIsClippedMergedAndDroppedAfterAGap) {
    Rig rig(smallCard());
    PlaneUpdate picture = rig.start().pictureOn(rig.primary(), rig.screenful(kRed));
    std::vector<Rect> damage = {{90, -5, 20, 10}, {200, 0, 4, 4}};
    picture.damage = damage;
    rig.flip(picture);
    CHECK_EQUAL(0u, rig.virtualCard->screen(0).damageCount);
    rig.flip(picture);
    CHECK_EQUAL(1u, rig.virtualCard->screen(0).damageCount);
    CHECK(rig.virtualCard->screen(0).damageBounds == (Rect{90, 0, 6, 5}));

    damage.clear();
    for (int32_t x = 0; x < 80; ++x) damage.push_back({x, 3, 1, 1});
    picture.damage = damage;
    rig.flip(picture);
    CHECK(rig.virtualCard->screen(0).damageBounds == (Rect{0, 3, 80, 1}));

    PlaneUpdate bad = picture;
    bad.source.width = 0;
    CHECK(rig.commit(bad) == Outcome::Refused);
    rig.flip(picture);
    CHECK_EQUAL(0u, rig.virtualCard->screen(0).damageCount);
    CHECK_EQUAL(0u, rig.virtualCard->usage().blobs);
}

}  // namespace vitrine::kms::test
