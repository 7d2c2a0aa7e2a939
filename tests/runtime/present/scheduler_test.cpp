// What is hard to stage through the public API: late wake-ups, drifting clocks, and the margin that follows from them.
#include <CppUTest/TestHarness.h>

#include "tests/runtime/present/one_plane.h"

namespace vitrine::present {

TEST_GROUP(Scheduler){};

TEST(Scheduler, NeverAsksToBeWokenWhenIdle) {
    for (const Pacing pacing : {Pacing::Vblank, Pacing::Variable, Pacing::Timer}) {
        OnePlane plane(pacing);
        plane.raceFor(3);
        plane.runFor(3 * kPeriod);
        CHECK_EQUAL(kNever, plane.nextWakeUp());
    }
}

TEST(Scheduler, MailboxShowsAFreshFrameAtEveryVblank) {
    OnePlane plane(Pacing::Vblank);
    plane.raceFor(200);
    CHECK(plane.framesShown >= 199);
    CHECK(plane.totalAge / plane.framesShown < kPeriod / 4);
}

TEST(Scheduler, TheMarginGrowsWithLateWakeUpsAndShrinksWithoutThem) {
    OnePlane plane(Pacing::Vblank);
    plane.wakeUpDelay = 5 * kMillisecond;
    uint32_t onTime = 0;
    for (uint32_t i = 0; i < 200; ++i) {
        plane.runUntil(plane.display.vblankAtOrBefore(plane.now) + 3 * kPeriod + 1);
        const uint64_t wanted = plane.now - 1 + kPeriod;
        const TestRequest& frame = plane.present(PresentMode::Mailbox);
        plane.runFor(3 * kPeriod);
        onTime += frame.shownAt == wanted;
    }
    CHECK(onTime >= 190);
    CHECK(plane.display.margin > 4 * kMillisecond);
    plane.wakeUpDelay = 0;
    plane.raceFor(400);
    CHECK_EQUAL(kMillisecond, plane.display.margin);
}

// As tilcdc, which wants a millisecond, with the time that a commit takes to reach it.
TEST(Scheduler, TheMarginStaysWhereItWorksForADriverThatDefersLateFlips) {
    for (const uint64_t leadTime : {kMillisecond, kMillisecond * 13 / 10, 3 * kMillisecond}) {
        OnePlane plane(Pacing::Vblank);
        plane.display.leadTime = leadTime;
        plane.raceFor(300);
        plane.raceFor(3600);
        CHECK(plane.framesShown >= 3599);
        CHECK(plane.display.margin <= leadTime + kMillisecond);
    }
}

TEST(Scheduler, AWakeUpLaterThanAWholeCycleStillCommits) {
    OnePlane plane(Pacing::Vblank);
    plane.wakeUpDelay = 3 * kPeriod;
    const TestRequest& frame = plane.present(PresentMode::Mailbox);
    plane.runFor(10 * kPeriod);
    CHECK(frame.seen);
}

TEST(Scheduler, ADistantTargetIsMetThoughTheDisplayDrifts) {
    for (const int64_t drift : {-4000, 4000}) {
        OnePlane plane(Pacing::Vblank);
        plane.display.truePeriod += drift;
        const uint64_t target = plane.now + 600'000 * kMillisecond;
        const uint64_t vblank = plane.display.vblankAtOrBefore(target) + plane.display.truePeriod;
        const TestRequest& frame = plane.present(PresentMode::Fifo, vblank - kPeriod / 2);
        plane.wakeUps = 0;
        plane.runUntil(target + 10 * kPeriod);
        CHECK_EQUAL(vblank, frame.shownAt);
        CHECK(plane.wakeUps < 10);
    }
}

TEST(Scheduler, ATimedFrameWaitsUntilTheVblankBeforeItsOwnHasReallyCome) {
    OnePlane plane(Pacing::Vblank);
    const uint64_t before = plane.display.vblankAtOrBefore(plane.now) + kPeriod;
    plane.present(PresentMode::Fifo, before + kPeriod);
    // Stepping the scheduler alone tells it of no vblank.
    CHECK(plane.scheduler.step(before + kPeriod / 2) < before + kPeriod);
    CHECK_FALSE(plane.display.flipping);
    plane.now = before + kPeriod * 3 / 4;
    plane.step();
    CHECK(plane.display.flipping);
}

TEST(Scheduler, TheLatestPossibleTargetDoesNotOverflow) {
    OnePlane plane(Pacing::Vblank);
    const TestRequest& frame = plane.present(PresentMode::Fifo, UINT64_MAX);
    plane.runFor(1'000'000 * kMillisecond);
    CHECK_EQUAL(0, frame.shownAt);
}

TEST(Scheduler, GivesUpOnAFlipThatNeverComesAndOnADisplayThatStaysBusy) {
    for (const bool busy : {false, true}) {
        OnePlane plane(Pacing::Vblank);
        plane.display.losesNextEvent = !busy;
        plane.display.busyCommits = busy ? UINT32_MAX : 0;
        const TestRequest& frame = plane.present(PresentMode::Fifo);
        plane.runFor(Scheduler::kPatience - kPeriod);
        CHECK_EQUAL(0, frame.shownAt);
        plane.runFor(3 * kPeriod);
        CHECK(frame.shownAt != 0 && !frame.seen);
    }
}

TEST(Scheduler, AStoppedProcessGivesUpOnNothing) {
    for (const bool busy : {false, true}) {
        OnePlane plane(Pacing::Vblank);
        plane.display.busyCommits = busy ? 3 : 0;
        const TestRequest& frame = plane.present(PresentMode::Fifo);
        // The stop came after the engine had looked for events.
        plane.now += 10 * Scheduler::kPatience;
        plane.deadline = plane.scheduler.step(plane.now);
        plane.runFor(3 * kPeriod);
        CHECK(frame.seen);
    }
}

TEST(Scheduler, APlaneThatFlipsWithoutPauseDoesNotStarveAFifoPlane) {
    for (const Pacing pacing : {Pacing::Timer, Pacing::Vblank, Pacing::Variable}) {
        OnePlane plane(pacing);
        PlaneQueue overlay;
        plane.display.canTear = true;
        plane.display.planes.append(overlay);
        TestRequest queued[10];
        for (TestRequest& frame : queued) plane.scheduler.enqueue(overlay, frame, plane.now);
        for (const uint64_t end = plane.now + 12 * kPeriod; plane.now < end; plane.runFor(kMillisecond / 27)) {
            plane.present(PresentMode::Immediate);
        }
        CHECK(queued[0].seen);
        for (size_t i = 1; i < std::size(queued); ++i) CHECK_EQUAL(queued[i - 1].shownAt + kPeriod, queued[i].shownAt);
    }
}

TEST(Scheduler, TheTimerLosesNoTickWhileAWakeUpAndAFlipFitInACycle) {
    OnePlane plane(Pacing::Timer);
    plane.wakeUpDelay = kPeriod * 9 / 10;
    const TestRequest* frames[5];
    for (const TestRequest*& frame : frames) frame = &plane.present(PresentMode::Fifo);
    plane.runFor(8 * kPeriod);
    for (size_t i = 1; i < std::size(frames); ++i) CHECK_EQUAL(frames[i - 1]->shownAt + kPeriod, frames[i]->shownAt);
}

}  // namespace vitrine::present
