// Faults injected into the virtual card.
#include "tests/kms/rig.h"

namespace vitrine::kms::test {
namespace {

// A program that tries each step once more when it fails, and so must get through any single fault.
void liveALife(Rig& rig) {
    const auto twice = [](auto step) {
        if (step()) CHECK_OK(step());
    };
    twice([&] { return rig.tryStart(); });
    twice([&] { return rig.display().claim(); });
    const Mode* custom = nullptr;
    twice([&] { return rig.display().createMode({48, 32, 50'000}, custom); });
    rig.display().capabilities(rig.primary(), rig.mode());

    const Image image = rig.screenful(kGreen);
    Framebuffer* framebuffer = nullptr;
    twice([&] { return rig.card->createFramebuffer(image.width, image.height, Format::Xrgb8888, framebuffer); });
    paint(*framebuffer, image);
    const Rect whole{0, 0, image.width, image.height};
    const PlaneUpdate picture{.plane = &rig.primary(),
                              .framebuffer = framebuffer,
                              .source = whole,
                              .destination = whole,
                              .damage = {&whole, 1}};
    const Update update{&rig.mode(), {&picture, 1}};
    twice([&] { return rig.display().test(update); });
    const auto expectPicture = [&] {
        rig.run(2 * kSecond);
        CHECK_TEXT(rig.shows(image), rig.warnings.c_str());
    };
    for (int frame = 0; frame < 2; ++frame) {
        const Outcome outcome = rig.commit(update);
        CHECK(outcome == Outcome::Queued || outcome == Outcome::Unavailable);
        if (outcome == Outcome::Queued) rig.await(EventKind::Flipped, &rig.display());
    }
    framebuffer->release();
    expectPicture();
    rig.display().requestVblank();
    rig.await(EventKind::Vblank, &rig.display());

    twice([&] { return rig.display().setPower(Power::Off); });
    CHECK_FALSE(rig.virtualCard->screen(0).lit);
    CHECK_OK(rig.display().setPower(Power::On));
    expectPicture();
    rig.virtualCard->unplug(0);
    rig.run(kSecond);
    rig.virtualCard->plug(0, {.mode = {image.width, image.height, 60'000}});
    expectPicture();
    rig.stop();
}

VirtualConfig tinyCard() {
    VirtualConfig config{.overlays = 1, .cursor = false, .splashColour = kBlue};
    config.monitors[0].mode = {16, 8, 60'000};
    return config;
}

void checkOnlyTheSplashIsLeft(Rig& rig) {
    const VirtualUsage usage = rig.virtualCard->usage();
    CHECK_EQUAL(0, rig.liveAllocations);
    CHECK_EQUAL(1u, usage.buffers);
    CHECK_EQUAL(1u, usage.framebuffers);
    CHECK_EQUAL(0u, usage.mappings + usage.blobs);
}

void showRed(Rig& rig) { rig.start().show(rig.screenful(kRed)); }

}  // namespace

TEST_GROUP(Recovery){};

TEST(Recovery, FromEachKernelCallFailingInTurn) {
    const uint32_t descriptors = openDescriptors();
    for (const bool legacy : {false, true}) {
        for (uint64_t call = 0, calls = 1; call < calls; ++call) {
            Rig rig(tinyCard(), {.legacy = legacy});
            rig.virtualCard->failCalls(call, 1, call % 2 ? EIO : ENOMEM);
            liveALife(rig);
            checkOnlyTheSplashIsLeft(rig);
            calls = rig.virtualCard->usage().calls;
            CHECK(calls > 50);
        }
    }
    CHECK_EQUAL(descriptors, openDescriptors());
}

TEST(Recovery, FromEachAllocationFailingInTurn) {
    for (long allocation = 0, allocations = 1; allocation < allocations; ++allocation) {
        Rig rig(tinyCard());
        rig.failingAllocation = allocation;
        liveALife(rig);
        checkOnlyTheSplashIsLeft(rig);
        allocations = rig.allocations;
    }
}

TEST(Recovery, NothingLeaksWhenEveryCallFailsFromSomePointOn) {
    for (const int error : {EINVAL, EACCES, EBUSY, ENODEV}) {
        for (uint64_t call = 0, calls = 1; call < calls; ++call) {
            Rig rig(tinyCard());
            rig.virtualCard->failCalls(call, UINT64_MAX, error);
            if (!rig.tryStart() && rig.display().info().listed && !rig.display().claim()) {
                if (rig.display().commit({&rig.mode(), {}}) == Outcome::Queued) {
                    rig.await(EventKind::Flipped, &rig.display());
                }
                rig.display().setPower(Power::Off);
                rig.run(3 * kSecond);
            }
            rig.stop();
            checkOnlyTheSplashIsLeft(rig);
            calls = rig.virtualCard->usage().calls + (rig.virtualCard->usage().calls > call);
        }
    }
}

TEST(Recovery, FromAReplugThatWasOverBeforeItWasSeen) {
    Rig rig(smallCard());
    showRed(rig);
    rig.virtualCard->unplug(0);
    rig.virtualCard->plug(0, smallCard().monitors[0]);
    CHECK_FALSE(rig.virtualCard->screen(0).lit);
    rig.run(100 * kMillisecond);
    CHECK(rig.shows(rig.screenful(kRed)));
}

TEST(Recovery, FromABadLink) {
    for (const bool legacy : {false, true}) {
        Rig rig(smallCard(2), {.legacy = legacy});
        showRed(rig);
        rig.show(rig.screenful(kBlue, 1), 1);
        rig.virtualCard->breakLink(0);
        rig.run(100 * kMillisecond);
        CHECK(rig.shows(rig.screenful(kRed)));
        CHECK_EQUAL(1u, rig.virtualCard->screen(1).modesets);
    }
}

TEST(Recovery, FromAFlipWhoseEventNeverComes) {
    Rig rig(smallCard());
    showRed(rig);
    rig.virtualCard->loseNextFlipEvent();
    CHECK_FALSE(rig.show(rig.screenful(kBlue)).measured);
    STRCMP_CONTAINS("never finished a flip", rig.warnings.c_str());
    CHECK(rig.show(rig.screenful(kGreen)).measured);
}

TEST(Recovery, FromADriverThatStaysBusy) {
    Rig rig(smallCard());
    showRed(rig);
    rig.virtualCard->failCalls(0, UINT64_MAX, EBUSY, DRM_IOCTL_MODE_ATOMIC);
    const PlaneUpdate picture = rig.pictureOn(rig.primary(), rig.screenful(kBlue));
    CHECK(rig.display().commit({&rig.mode(), {&picture, 1}}) == Outcome::Busy);
    rig.await(EventKind::Changed, &rig.display());
    CHECK(rig.commit(picture) == Outcome::Unavailable);
    rig.virtualCard->failCalls(0, 0, 0);
    rig.run(kSecond);
    CHECK(rig.shows(rig.screenful(kBlue)));
}

TEST(Recovery, ARemovedCardEndsEveryWait) {
    Rig rig(smallCard());
    showRed(rig);
    const PlaneUpdate picture = rig.pictureOn(rig.primary(), rig.screenful(kBlue));
    CHECK(rig.commit(picture) == Outcome::Queued);
    rig.display().requestVblank();
    rig.virtualCard->remove();
    rig.await(EventKind::Flipped, &rig.display());
    rig.await(EventKind::Vblank, &rig.display());
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(rig.commit(picture) == Outcome::CardGone);
    CHECK(rig.display().setPower(Power::Off).fault == Fault::CardGone);
    CHECK_FALSE(rig.display().info().listed);
    rig.stop();
    CHECK_EQUAL(0, rig.liveAllocations);
}

TEST(Recovery, TheVblankCountSurvivesYearsOfIdling) {
    VirtualConfig config = smallCard();
    config.firstSequence = UINT32_MAX - 5;
    Rig rig(config, {}, (uint64_t(UINT32_MAX) - 1) * kSecond);
    showRed(rig);
    const Vblank before = rig.display().lastVblank();
    const uint64_t refreshes = 5'000'000'000;
    rig.run(refreshes * rig.mode().period);
    const Event event = rig.show(rig.screenful(kBlue));
    CHECK_EQUAL(before.sequence + refreshes + 1, event.vblank.sequence);
    CHECK(before.time + (refreshes + 1) * rig.mode().period - event.vblank.time < 1000);
}

}  // namespace vitrine::kms::test
