// What the scheduler works on: each display has a schedule, which has a queue of requests for each plane.
#pragma once

#include <cstdint>

#include "runtime/api/list.h"
#include "runtime/present/refresh_grid.h"
#include "runtime/present/request.h"

namespace vitrine::present {

constexpr uint64_t kNever = UINT64_MAX;

enum class Pacing : uint8_t {
    Vblank,    // a commit is shown at the next vblank of a fixed grid
    Variable,  // a commit is shown at once, but no sooner than one period after the last
    Timer,     // a commit is shown at once, so the scheduler supplies the grid, whose points are ticks
};

// Requests of a retired swapchain and of its successor share the queue, so a handover keeps their order.
struct PlaneQueue {
    List<Request> waiting;
    Request* incoming = nullptr;  // part of the commit being made, or in flight
    Request* current = nullptr;   // on screen
    uint64_t lastShown = 0;
    bool usesBarrier = false;
    PlaneQueue* next = nullptr;
};

// When one display refreshes, and what its planes are to show.
struct Schedule {
    static constexpr uint64_t kInitialMargin = 2'000'000, kSmallestMargin = 1'000'000;

    Pacing pacing = Pacing::Timer;
    bool canTear = false;
    RefreshGrid grid;
    List<PlaneQueue> planes;

    // The scheduler's own.
    bool flipping = false;
    bool tearing = false;  // the flip in flight does not wait for a cycle
    bool dark = false;     // off, unplugged or lent: requests retire unseen
    uint64_t commitTime = 0;
    uint64_t flipDeadline = 0;  // when the flip in flight counts as done, unseen
    uint64_t lastFlip = 0;
    uint64_t lastTick = 0;     // the last flip that did not tear
    uint64_t lastAttempt = 0;  // at a commit
    uint64_t busySince = kNever;
    uint64_t retryTime = 0;
    uint64_t margin = kInitialMargin;  // how long before a vblank a held commit is made
    uint64_t marginFloor = kSmallestMargin;
    uint64_t aimedAt = 0;  // the vblank for which the flip in flight was held
    Schedule* next = nullptr;

    Pacing effectivePacing() const { return dark ? Pacing::Timer : pacing; }
};

}  // namespace vitrine::present
