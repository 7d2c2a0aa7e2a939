// What is hard to stage through the public API: late wake-ups, drifting clocks, and the margin that follows from them.
#include <CppUTest/TestHarness.h>

#include "runtime/present/anti_lag.h"
#include "runtime/present/damage.h"
#include "tests/runtime/present/simulation.h"

namespace vitrine::present {
namespace {

constexpr uint64_t kPeriod = 16 * kMillisecond;

struct Frame : Request {
    uint64_t shownAt = 0;
    bool seen = false;
    bool inEngine = false;
};

class OnePlane final : public Simulation {
public:
    explicit OnePlane(Pacing pacing) {
        display.pacing = pacing;
        display.layers.append(layer);
        scheduler.add(display);
        present(Mode::Fifo);
        runFor(2 * kPeriod);
    }

    Frame& present(Mode mode, uint64_t target = 0) {
        Frame& frame =
            *std::find_if(std::begin(frames_), std::end(frames_), [](const Frame& one) { return !one.inEngine; });
        frame = {};
        frame.inEngine = true;
        frame.mode = mode;
        frame.target = target;
        scheduler.enqueue(layer, frame, now);
        step();
        return frame;
    }

    // An application that finishes a mailbox frame every millisecond.
    void raceFor(uint32_t cycles) {
        framesShown = totalAge = 0;
        for (const uint64_t end = now + cycles * kPeriod; now < end; runFor(kMillisecond)) present(Mode::Mailbox);
    }

    SimulatedDisplay display;
    Layer layer;
    uint64_t framesShown = 0, totalAge = 0;

private:
    void shown(Request& request, uint64_t time, uint64_t, bool seen) override {
        static_cast<Frame&>(request).shownAt = time;
        static_cast<Frame&>(request).seen = seen;
        ++framesShown;
        totalAge += time - request.readyTime;
    }
    void dropped(Request& request, Request*) override { released(request); }
    void released(Request& request) override { static_cast<Frame&>(request).inEngine = false; }

    Frame frames_[8];
};

}  // namespace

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
        const Frame& frame = plane.present(Mode::Mailbox);
        plane.runFor(3 * kPeriod);
        onTime += frame.shownAt == wanted;
    }
    CHECK(onTime >= 190);
    CHECK(plane.display.margin > 4 * kMillisecond);
    plane.wakeUpDelay = 0;
    plane.raceFor(400);
    CHECK_EQUAL(kMillisecond, plane.display.margin);
}

TEST(Scheduler, AWakeUpLaterThanAWholeCycleStillCommits) {
    OnePlane plane(Pacing::Vblank);
    plane.wakeUpDelay = 3 * kPeriod;
    const Frame& frame = plane.present(Mode::Mailbox);
    plane.runFor(10 * kPeriod);
    CHECK(frame.seen);
}

TEST(Scheduler, ADistantTargetIsMetThoughTheDisplayDrifts) {
    for (const int64_t drift : {-4000, 4000}) {
        OnePlane plane(Pacing::Vblank);
        plane.display.truePeriod += drift;
        const uint64_t target = plane.now + 600'000 * kMillisecond;
        const uint64_t vblank = plane.display.vblankAtOrBefore(target) + plane.display.truePeriod;
        const Frame& frame = plane.present(Mode::Fifo, vblank - kPeriod / 2);
        plane.wakeUps = 0;
        plane.runUntil(target + 10 * kPeriod);
        CHECK_EQUAL(vblank, frame.shownAt);
        CHECK(plane.wakeUps < 10);
    }
}

TEST(Scheduler, ATimedFrameWaitsUntilTheVblankBeforeItsOwnHasReallyCome) {
    OnePlane plane(Pacing::Vblank);
    const uint64_t before = plane.display.vblankAtOrBefore(plane.now) + kPeriod;
    plane.present(Mode::Fifo, before + kPeriod);
    // Stepping the scheduler alone tells it of no vblank.
    CHECK(plane.scheduler.step(before + kPeriod / 2) < before + kPeriod);
    CHECK_FALSE(plane.display.flipping);
    plane.now = before + kPeriod * 3 / 4;
    plane.step();
    CHECK(plane.display.flipping);
}

TEST(Scheduler, TheLatestPossibleTargetDoesNotOverflow) {
    OnePlane plane(Pacing::Vblank);
    const Frame& frame = plane.present(Mode::Fifo, UINT64_MAX);
    plane.runFor(1'000'000 * kMillisecond);
    CHECK_EQUAL(0, frame.shownAt);
}

TEST(Scheduler, GivesUpOnAFlipThatNeverComesAndOnADisplayThatStaysBusy) {
    for (const bool busy : {false, true}) {
        OnePlane plane(Pacing::Vblank);
        plane.display.losesNextEvent = !busy;
        plane.display.busyCommits = busy ? UINT32_MAX : 0;
        const Frame& frame = plane.present(Mode::Fifo);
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
        const Frame& frame = plane.present(Mode::Fifo);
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
        Layer overlay;
        plane.display.canTear = true;
        plane.display.layers.append(overlay);
        Frame queued[10];
        for (Frame& frame : queued) plane.scheduler.enqueue(overlay, frame, plane.now);
        for (const uint64_t end = plane.now + 12 * kPeriod; plane.now < end; plane.runFor(kMillisecond / 27)) {
            plane.present(Mode::Immediate);
        }
        CHECK(queued[0].seen);
        for (size_t i = 1; i < std::size(queued); ++i) CHECK_EQUAL(queued[i - 1].shownAt + kPeriod, queued[i].shownAt);
    }
}

TEST(Scheduler, TheTimerLosesNoTickWhileAWakeUpAndAFlipFitInACycle) {
    OnePlane plane(Pacing::Timer);
    plane.wakeUpDelay = kPeriod * 9 / 10;
    const Frame* frames[5];
    for (const Frame*& frame : frames) frame = &plane.present(Mode::Fifo);
    plane.runFor(8 * kPeriod);
    for (size_t i = 1; i < std::size(frames); ++i) CHECK_EQUAL(frames[i - 1]->shownAt + kPeriod, frames[i]->shownAt);
}

TEST_GROUP(Rhythm){};

TEST(Rhythm, TheGridRunsBothWaysFromItsAnchor) {
    Rhythm rhythm;
    rhythm.restart(10);
    rhythm.setPhase(103);
    CHECK_EQUAL(103, rhythm.atOrAfter(103));
    CHECK_EQUAL(113, rhythm.atOrAfter(104));
    CHECK_EQUAL(83, rhythm.atOrAfter(74));
    CHECK_EQUAL(73, rhythm.atOrBefore(82));
    CHECK_EQUAL(123, rhythm.atOrBefore(123));
}

TEST(Rhythm, ASteadyClockOverrulesTheModeAndAnUnevenOneDoesNot) {
    constexpr uint64_t kTruePeriod = kPeriod * 101 / 100;
    Rhythm steady, uneven;
    steady.restart(kPeriod);
    uneven.restart(kPeriod);
    for (uint64_t cycle = 1; cycle < 200; ++cycle) {
        steady.observe(cycle * kTruePeriod, cycle);
        uneven.observe(cycle * kPeriod + cycle / 20 * kPeriod, cycle);
    }
    CHECK_EQUAL(kTruePeriod, steady.period());
    CHECK_EQUAL(kPeriod, uneven.period());
}

TEST_GROUP(AntiLag){};

TEST(AntiLag, ASlowApplicationIsNotDelayed) {
    OnePlane plane(Pacing::Vblank);
    AntiLag antiLag;
    antiLag.inputSampled(plane.now);
    antiLag.frameReady(plane.now + kPeriod);
    CHECK_EQUAL(plane.now + kPeriod, antiLag.inputTime(&plane.display, 0, plane.now + kPeriod));
}

TEST(AntiLag, OneSlowFrameCountsAtOnceAndIsForgottenSlowly) {
    OnePlane plane(Pacing::Vblank);
    const uint64_t vblank = plane.display.vblankAtOrBefore(plane.now) + kPeriod;
    AntiLag antiLag;
    const auto afterFrameOf = [&](uint64_t work) {
        antiLag.inputSampled(1);
        antiLag.frameReady(1 + work);
        return antiLag.inputTime(&plane.display, 0, vblank);
    };
    const uint64_t quick = afterFrameOf(2 * kMillisecond);
    const uint64_t slow = afterFrameOf(8 * kMillisecond);
    const uint64_t recovering = afterFrameOf(2 * kMillisecond);
    CHECK(slow + 8 * kMillisecond < vblank + kPeriod);
    CHECK(slow < recovering && recovering + 5 * kMillisecond < quick);
}

TEST_GROUP(Damage){};

TEST(Damage, NeighboursMergeAndStrangersDoNot) {
    Damage damage;
    damage.add({0, 0, 10, 10});
    damage.add({0, 10, 10, 20});
    damage.add({50, 50, 60, 60});
    damage.add({5, 5, 5, 9});
    CHECK_EQUAL(2, damage.rects().size());
    CHECK(damage.rects()[0] == (raster::Rect{0, 0, 10, 20}));
}

TEST(Damage, StillCoversEverythingWhenItOverflows) {
    Damage damage;
    const auto spot = [](int32_t i) {
        return raster::Rect{i * 37 % 500, i * 91 % 400, i * 37 % 500 + 3, i * 91 % 400 + 2};
    };
    for (int32_t i = 0; i < 100; ++i) damage.add(spot(i));
    CHECK_EQUAL(Damage::kMaxRects, damage.rects().size());
    for (int32_t i = 0; i < 100; ++i) {
        CHECK(std::any_of(damage.rects().begin(), damage.rects().end(),
                          [&](const raster::Rect& rect) { return rect.contains(spot(i)); }));
    }
}

}  // namespace vitrine::present
