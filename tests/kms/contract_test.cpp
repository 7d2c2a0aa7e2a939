// What must hold on every driver.
#include <cstring>

#include "tests/board/qemu/host.h"
#include "tests/kms/contract.h"

namespace vitrine::kms::test {
namespace {

// A request of the kind that Display makes, to test the kernel's own rules.
int rawFlip(Rig& rig, uint32_t framebuffer, uint32_t flags) {
    Object plane;
    CHECK_EQUAL(0, plane.read(rig.device(), rig.primary().id));
    const uint32_t id = plane.id();
    const uint32_t count = 1;
    const uint64_t value = framebuffer;
    drm_mode_atomic request{flags, 1, address(&id), address(&count), address(&plane[Key::FbId].id), address(&value)};
    return rig.device().call(DRM_IOCTL_MODE_ATOMIC, &request);
}

}  // namespace

CONTRACT(DescribesItsDisplay) {
    const DisplayInfo info = rig.display().info();
    CHECK(info.listed && info.connected);
    CHECK_EQUAL(!rig.options.legacy, rig.card->atomic());
    STRCMP_CONTAINS(info.connectorName, info.name);
    CHECK(info.nativeWidth > 0 && info.nativeHeight > 0);
    for (const Mode* mode : rig.modes()) {
        CHECK(mode->display == &rig.display() && rig.display().hasMode(*mode));
        DOUBLES_EQUAL(1e12, double(mode->period) * mode->millihertz, 1e8);
    }
    CHECK(rig.primary().supports(Format::Xrgb8888));
    CHECK_EQUAL(0u, rig.display().stackIndex(rig.primary()));
    if (rig.options.legacy) CHECK(rig.planes(PlaneKind::Overlay).empty());
    if (board::name() == "vkms" && !rig.options.legacy) CHECK_EQUAL(8u, rig.planes(PlaneKind::Overlay).size());
    // Newer kernels give these two a timer for a vblank.
    const bool lacksVblank = (board::name() == "virtio" || board::name() == "bochs") && !board::linuxIsAtLeast(6, 19);
    if (!rig.virtualCard) CHECK_EQUAL(!lacksVblank, info.hasVblank);
}

CONTRACT(ShowsEachFormatOfThePrimaryPlane) {
    for (const Format format : {Format::Xrgb8888, Format::Xbgr8888, Format::Rgb565, Format::Xrgb2101010}) {
        if (!rig.primary().supports(format)) continue;
        const Image image = rig.screenful(unsigned(format) % 4 ? kBlue : kGreen);
        rig.flip(rig.pictureOn(rig.primary(), image, format));
        CHECK_TEXT(rig.shows(image, 0, format), std::to_string(unsigned(format)).c_str());
    }
    CHECK_FALSE(rig.shows(rig.screenful(kRed)));
}

CONTRACT(FlipsInOrderOneAtATime) {
    const PlaneUpdate pictures[] = {rig.pictureOn(rig.primary(), rig.screenful(kRed)),
                                    rig.pictureOn(rig.primary(), rig.screenful(kBlue))};
    rig.flip(pictures[1]);
    Event previous = rig.flip(pictures[1]);
    for (uint32_t frame = 0; frame < 10; ++frame) {
        const Update update{&rig.mode(), {&pictures[frame % 2], 1}};
        CHECK(rig.commit(update) == Outcome::Queued);
        CHECK(rig.display().commit(update) == Outcome::Busy);
        const Event event = rig.await(EventKind::Flipped, &rig.display());
        CHECK_EQUAL(rig.display().info().hasVblank, event.measured);
        CHECK(event.vblank.time >= previous.vblank.time);
        CHECK(event.vblank.sequence >= previous.vblank.sequence + event.measured);
        CHECK(event.vblank.time < rig.clock.now() + rig.mode().period);
        previous = event;
    }
    CHECK(rig.shows(rig.screenful(kBlue)));
    STRCMP_EQUAL("", rig.warnings.c_str());
}

CONTRACT(KeepsAPictureWhoseBufferWasReleased) {
    const Image image = rig.screenful(kGreen);
    Framebuffer* framebuffer = nullptr;
    CHECK_OK(rig.card->createFramebuffer(image.width, image.height, Format::Xrgb8888, framebuffer));
    paint(*framebuffer, image);
    const Rect whole{0, 0, image.width, image.height};
    rig.flip(PlaneUpdate{&rig.primary(), framebuffer, whole, whole});
    framebuffer->release();
    rig.display().unclaim();
    rig.run(50 * kMillisecond);
    CHECK(rig.shows(image));
}

CONTRACT(UpdatesTheBufferOnScreenByDamage) {
    Image image = rig.screenful(kBlue);
    PlaneUpdate picture = rig.pictureOn(rig.primary(), image);
    rig.flip(picture);
    const Rect damage[] = {{8, 8, 16, 4}, {40, 20, 8, 8}};
    for (const Rect& rect : damage) image.fill(rect, kWhite);
    paint(*picture.framebuffer, image);
    picture.damage = damage;
    rig.flip(picture);
    CHECK(rig.shows(image));
}

CONTRACT(SwitchesToACustomModeUnlessItIsAPanel) {
    rig.show(rig.screenful(kRed));
    const Mode* mode = nullptr;
    const Mode* again = nullptr;
    const ModeRequest request = rig.virtualCard ? ModeRequest{70, 50, 57'000} : ModeRequest{816, 560, 57'000};
    if (rig.card->heads()[0].pipe.connector.isPanel()) {
        STRCMP_CONTAINS("a panel with timings of its own", rig.display().createMode(request, mode).message);
        return;
    }
    CHECK_OK(rig.display().createMode(request, mode));
    CHECK_OK(rig.display().createMode(request, again));
    POINTERS_EQUAL(mode, again);
    const Image image = Image::corners(request.width, request.height, kGreen);
    const PlaneUpdate picture = rig.pictureOn(rig.primary(), image);
    CHECK_OK(rig.display().test({mode, {&picture, 1}}));
    rig.flip({mode, {&picture, 1}});
    CHECK(rig.shows(image));
    CHECK(rig.display().createMode({20'000, 20'000, 60'000}, mode).fault == Fault::Refused);
}

CONTRACT(RefusesABadUpdateAndKeepsThePicture) {
    const Image image = rig.screenful(kRed);
    rig.show(image);
    PlaneUpdate picture = rig.pictureOn(rig.primary(), rig.screenful(kBlue));
    picture.source.x = 1;
    CHECK(rig.display().test({&rig.mode(), {&picture, 1}}).fault == Fault::Refused);
    CHECK(rig.commit(picture) == Outcome::Refused);
    STRCMP_CONTAINS("outside its image", rig.warnings.c_str());
    CHECK(rig.shows(image));
}

CONTRACT(DeliversTheCapabilitiesThatItReports) {
    const PlaneCapabilities can = rig.display().capabilities(rig.primary(), rig.mode());
    const PlaneUpdate small = rig.pictureOn(rig.primary(), Image(32, 32, kGreen), Format::Xrgb8888, 8, 16);
    CHECK_EQUAL(can.moves, !rig.display().test({&rig.mode(), {&small, 1}}));
    PlaneUpdate stretched = small;
    stretched.destination = {0, 0, rig.mode().width, rig.mode().height};
    CHECK_EQUAL(can.scales, !rig.display().test({&rig.mode(), {&stretched, 1}}));
}

ATOMIC_CONTRACT(CropsThePrimaryPlane) {
    if (!rig.display().capabilities(rig.primary(), rig.mode()).crops) return skip("the primary plane cannot crop");
    const Image image = rig.screenful(kBlue);
    PlaneUpdate cropped =
        rig.pictureOn(rig.primary(), Image(image.width + 16, image.height + 8, kRed).paste(image, 16, 8));
    cropped.source = {16, 8, image.width, image.height};
    cropped.destination = {0, 0, image.width, image.height};
    rig.flip(cropped);
    CHECK(rig.shows(image));
}

ATOMIC_CONTRACT(ComposesAPrimaryAndTwoOverlays) {
    const std::vector<const Plane*> overlays = rig.planes(PlaneKind::Overlay);
    if (overlays.size() < 2 || !overlays[1]->supports(Blend::Premultiplied)) {
        return skip("the display has no second overlay that blends");
    }
    const Image badge = Image::corners(24, 16, kGreen);
    const PlaneUpdate pictures[] = {rig.pictureOn(rig.primary(), rig.screenful(kBlue)),
                                    rig.pictureOn(*overlays[0], badge, Format::Rgb565, 10, 10),
                                    rig.pictureOn(*overlays[1], Image(40, 4, 0x80800000), Format::Argb8888, 20, 16)};
    rig.flip({&rig.mode(), pictures});
    Image expected = rig.screenful(kBlue).paste(badge, 10, 10);
    CHECK(rig.shows(expected.fill({20, 16, 40, 4}, 0x80007f).fill({20, 16, 14, 4}, 0x807f00)));

    rig.display().clearPlane(*overlays[1]);
    rig.display().clearPlane(rig.primary());
    rig.run(2 * rig.mode().period);
    rig.awaitState(DisplayState::Ready);
    CHECK(rig.shows(Image(expected.width, expected.height).paste(badge, 10, 10)));
}

ATOMIC_CONTRACT(TurnsAnOverlayEveryWayThatItOffers) {
    const std::vector<const Plane*> overlays = rig.planes(PlaneKind::Overlay);
    if (overlays.empty() || !rig.display().capabilities(*overlays[0], rig.mode()).moves) {
        return skip("the display has no overlay that moves");
    }
    const Image image = Image::corners(16, 16);
    for (unsigned index = 0; index < 8; ++index) {
        const bool diagonal = Transform(index) == Transform::Mirror90 || Transform(index) == Transform::Mirror270;
        const bool turnsEveryWay = overlays[0]->supports(Transform::Rotate90);
        CHECK(turnsEveryWay || rig.card->hardware().driver != std::string(rig.virtualCard ? "virtual" : "vkms"));
        if (diagonal || turnsEveryWay) CHECK_EQUAL(!diagonal, overlays[0]->supports(Transform(index)));
        if (!overlays[0]->supports(Transform(index))) continue;
        PlaneUpdate picture = rig.pictureOn(*overlays[0], image);
        picture.transform = Transform(index);
        rig.flip(picture);
        const Image expected =
            Image(rig.mode().width, rig.mode().height).paste(image.transformed(picture.transform), 0, 0);
        CHECK_TEXT(rig.shows(expected), std::to_string(index).c_str());
    }
}

CONTRACT(ShowsTheLatestPictureAfterPowerReturns) {
    const PlaneUpdate first = rig.pictureOn(rig.primary(), rig.screenful(kRed));
    const PlaneUpdate second = rig.pictureOn(rig.primary(), rig.screenful(kGreen));
    for (const Power power : {Power::Suspend, Power::Off}) {
        CHECK(rig.commit(first) == Outcome::Queued);
        CHECK_OK(rig.display().setPower(power));
        rig.await(EventKind::Flipped, &rig.display());
        CHECK_FALSE(rig.powered());
        CHECK(rig.commit(second) == Outcome::Unavailable);
        CHECK_OK(rig.display().setPower(Power::On));
        rig.awaitState(DisplayState::Ready);
        CHECK(rig.powered());
    }
    CHECK(rig.shows(rig.screenful(kGreen)));
    STRCMP_EQUAL("", rig.warnings.c_str());
}

CONTRACT(CountsVblanksWhetherOnOrOff) {
    rig.show(rig.screenful(kRed));
    for (const Power power : {Power::On, Power::Off, Power::On}) {
        const Vblank before = rig.display().lastVblank();
        CHECK_OK(rig.display().setPower(power));
        rig.awaitState(power == Power::On ? DisplayState::Ready : DisplayState::Unavailable);
        rig.display().requestVblank();
        const Event event = rig.await(EventKind::Vblank, &rig.display());
        CHECK(event.vblank.sequence > before.sequence && event.vblank.sequence < before.sequence + 3000);
        CHECK(event.vblank.time > before.time);
        CHECK(rig.display().lastVblank().sequence >= event.vblank.sequence);
    }
}

ATOMIC_CONTRACT(KeepsTheKernelsRules) {
    const PlaneUpdate picture = rig.pictureOn(rig.primary(), rig.screenful(kRed));
    uint32_t framebuffer = picture.framebuffer->id();
    rig.flip(picture);
    CHECK_EQUAL(0, rawFlip(rig, framebuffer, DRM_MODE_ATOMIC_TEST_ONLY));
    CHECK_EQUAL(-EINVAL, rawFlip(rig, framebuffer, DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_PAGE_FLIP_EVENT));
    CHECK_EQUAL(-EINVAL, rawFlip(rig, 0, DRM_MODE_ATOMIC_TEST_ONLY));
    if (!rig.display().info().tears) CHECK_EQUAL(-EINVAL, rawFlip(rig, framebuffer, DRM_MODE_PAGE_FLIP_ASYNC));

    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_DROP_MASTER, nullptr));
    CHECK_EQUAL(-EACCES, rawFlip(rig, framebuffer, 0));
    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_SET_MASTER, nullptr));

    CHECK_OK(rig.display().setPower(Power::Off));
    CHECK_EQUAL(-EINVAL, rawFlip(rig, framebuffer, DRM_MODE_PAGE_FLIP_EVENT));
    drm_mode_get_plane plane{rig.primary().id};
    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_MODE_GETPLANE, &plane));
    drm_crtc_queue_sequence vblank{plane.crtc_id, DRM_CRTC_SEQUENCE_RELATIVE, 1};
    CHECK_EQUAL(rig.display().info().hasVblank ? -EINVAL : -EOPNOTSUPP,
                rig.device().call(DRM_IOCTL_CRTC_QUEUE_SEQUENCE, &vblank));

    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_MODE_RMFB, &framebuffer));
    plane = {rig.primary().id};
    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_MODE_GETPLANE, &plane));
    CHECK_EQUAL(0u, plane.fb_id);
}

CONTRACT(RecoversWhenMasterWasTakenAway) {
    rig.show(rig.screenful(kRed));
    CHECK_EQUAL(0, rig.device().call(DRM_IOCTL_DROP_MASTER, nullptr));
    CHECK(rig.commit(rig.pictureOn(rig.primary(), rig.screenful(kBlue))) == Outcome::Unavailable);
    STRCMP_CONTAINS("DRM master", rig.warnings.c_str());
    rig.awaitState(DisplayState::Ready);
    CHECK(rig.shows(rig.screenful(kBlue)));
}

}  // namespace vitrine::kms::test
