// A display and an engine in a few lines, for driving the scheduler on a manual clock.
#pragma once

#include <algorithm>
#include <cstdint>

#include "runtime/present/scheduler.h"

namespace vitrine::present {

constexpr uint64_t kMillisecond = 1'000'000;

// Keeps the kernel's rules: one flip at a time, which lands at the first vblank after its commit.
struct SimulatedDisplay : Schedule {
    uint64_t truePeriod = 16 * kMillisecond;
    uint64_t truePhase = 0;
    bool powered = true;
    bool tellsOfPower = true;  // otherwise only a commit finds out that it is back
    uint32_t busyCommits = 0;  // how many of the next commits get EBUSY
    uint32_t lateCycles = 0;   // how many vblanks the next flip misses
    uint64_t leadTime = 0;     // a commit made later than this before a vblank waits for the next
    bool refusesNext = false;
    bool losesNextEvent = false;

    uint64_t flipTime = kNever;
    uint64_t lastFlipTime = 0;
    bool torn = false;
    bool modeSet = false;

    uint64_t vblankAtOrBefore(uint64_t time) const { return time - (time - truePhase) % truePeriod; }

    CommitResult commit(bool tear, uint64_t now) {
        if (flipTime != kNever) return CommitResult::Busy;
        if (busyCommits) {
            --busyCommits;
            return CommitResult::Busy;
        }
        if (refusesNext) {
            refusesNext = false;
            return CommitResult::Refused;
        }
        if (!modeSet) grid.restart(truePeriod);
        modeSet = true;
        if (!powered) return CommitResult::Unavailable;
        torn = tear;
        if (tear || pacing == Pacing::Timer) {
            flipTime = now + kMillisecond / 10;
        } else if (pacing == Pacing::Variable) {
            flipTime = std::max(now + 1, lastFlipTime + truePeriod);
        } else {
            flipTime = vblankAtOrBefore(now + leadTime) + truePeriod;
        }
        flipTime += lateCycles * truePeriod;
        lateCycles = 0;
        return CommitResult::Flipping;
    }
};

// Does for the scheduler what the engine does. A test adds what it wants to hear of.
class Simulation : public Backend {
public:
    Scheduler scheduler{*this};
    uint64_t now = 1000 * kMillisecond;
    uint64_t deadline = kNever;
    uint64_t wakeUpDelay = 0;
    uint32_t wakeUps = 0;

    void step() {
        for (Schedule& schedule : scheduler.schedules()) {
            auto& display = static_cast<SimulatedDisplay&>(schedule);
            if (display.flipTime <= now) finishFlip(display);
            if (display.powered && display.tellsOfPower) Scheduler::relight(display);
            if (display.effectivePacing() == Pacing::Vblank && !display.flipping && display.modeSet) {
                display.grid.observe(display.vblankAtOrBefore(now), (now - display.truePhase) / display.truePeriod);
            }
        }
        deadline = scheduler.step(now);
    }

    uint64_t nextWakeUp() const {
        uint64_t time = deadline;
        for (Schedule& schedule : scheduler.schedules())
            time = std::min(time, static_cast<SimulatedDisplay&>(schedule).flipTime);
        return time == kNever ? kNever : time + wakeUpDelay;
    }

    void runUntil(uint64_t end) {
        for (uint64_t time = nextWakeUp(); time <= end; time = nextWakeUp()) {
            now = std::max(now, time);
            ++wakeUps;
            step();
        }
        now = end;
    }

    void runFor(uint64_t duration) { runUntil(now + duration); }

    CommitResult commit(Schedule& schedule, bool tear) override {
        return static_cast<SimulatedDisplay&>(schedule).commit(tear, now);
    }
    void dequeued(Request&, uint64_t) override {}
    void dropped(Request&, Request*) override {}
    void released(Request&) override {}

protected:
    ~Simulation() = default;
    virtual void scannedOut(SimulatedDisplay&, uint64_t) {}

private:
    void finishFlip(SimulatedDisplay& display) {
        const uint64_t time = display.lastFlipTime = display.flipTime;
        display.flipTime = kNever;
        scannedOut(display, time);
        const bool measured = display.pacing != Pacing::Timer && !display.torn;
        if (!display.losesNextEvent) {
            scheduler.flipped(display, {time, (time - display.truePhase) / display.truePeriod, measured});
        }
        display.losesNextEvent = false;
    }
};

}  // namespace vitrine::present
