// The kernel takes one flip at a time for a display, and cannot replace it. So all that a present mode promises comes
// down to which requests go into a commit, and when that commit is made:
//
//     vblank                  vblank                  vblank
//       |-----------------------|-----------------------|------
//       ^ opens     commit ^    ^ shown
//                          |<-->| margin
//
// 1. Drop. A MAILBOX, IMMEDIATE or shared request goes as soon as another is queued behind it.
// 2. Unblock. A request can go once it heads its plane's queue, its barrier set is full, and the same holds for all of
//    its ring: the requests of one vkQueuePresentKHR for the other planes of the display.
// 3. Open. It opens when a commit could no longer show it before its target: after the vblank before the wanted one,
//    or, without vblank, at the timer's tick.
// 4. Hold. If a newer frame or another plane could still join the commit, that waits until a margin before the vblank.
//    The margin follows how late commits have been landing.
// 5. Commit every open request, after FIFO_LATEST_READY has skipped to its last one that is due.
// 6. Complete. The flip shows those requests and releases their predecessors. While the display is dark, or if the
//    flip never comes, a deadline stands in for it, so that no wait of the application's is endless.
//
// `step` does what is due of this for every display, and returns the earliest time at which more will be.
#include "runtime/present/scheduler.h"

#include <algorithm>
#include <utility>

#include "raster/base/assert.h"

namespace vitrine::present {
namespace {

constexpr uint64_t kLatestTarget = uint64_t{1} << 62;  // leaves room for arithmetic
constexpr uint64_t kOverdue = 1'000'000'000;           // a driver whose vblank is this late has stopped counting
constexpr uint64_t kActiveCycles = 4;                  // a plane that flipped within this many is taken to be moving
// A step that comes this much too late means that the process was stopped, which says nothing against the driver.
constexpr uint64_t kShortestStop = 500'000'000;

template <class Predicate>
bool wholeRing(Request& request, Predicate holds) {
    Request* member = &request;
    do {
        if (!holds(*member)) return false;
        member = member->partner;
    } while (member && member != &request);
    return true;
}

void leaveRing(Request& request) {
    if (!request.partner) return;
    Request* previous = request.partner;
    while (previous->partner != &request) previous = previous->partner;
    previous->partner = previous == request.partner ? nullptr : request.partner;
    request.partner = nullptr;
}

// VK_NV_present_barrier keeps the displays of a set in step, so none of its requests is ever replaced.
bool replaceable(const Request& request) {
    return !request.barrier && (request.mode == PresentMode::Mailbox || request.mode == PresentMode::Immediate ||
                                request.mode == PresentMode::Shared);
}

bool wantsNewestFrame(const Request& request) {
    return !request.barrier && (request.mode == PresentMode::Mailbox || request.mode == PresentMode::LatestReady);
}

// Nothing but time stands between the request and its commit.
bool unblocked(Request& request) {
    return wholeRing(request, [](Request& member) { return member.plane->waiting.first() == &member && !member.held; });
}

bool tears(const Schedule& schedule, const Request& request) {
    if (!schedule.canTear || schedule.dark || request.barrier) return false;
    if (request.mode == PresentMode::Immediate) return true;
    // Late means that a cycle has begun with nothing to show. One that its target holds back is not late.
    return request.mode == PresentMode::Relaxed && request.target <= request.readyTime &&
           request.readyTime > schedule.grid.atOrAfter(schedule.lastFlip + 1);
}

// The earliest vblank or tick that will do is the first at or after this.
uint64_t gridTarget(const Schedule& schedule, const Request& request) {
    return request.target - (request.nearest ? std::min(request.target, schedule.grid.period() / 2) : 0);
}

// The earliest time at which the request may be committed without being shown early.
uint64_t openingTime(const Schedule& schedule, const Request& request, uint64_t now) {
    const RefreshGrid& grid = schedule.grid;
    const uint64_t period = grid.period();
    if (!grid.hasPhase() || (request.changesMode && !schedule.dark) || tears(schedule, request)) return request.target;
    const Pacing pacing = schedule.effectivePacing();
    if (pacing == Pacing::Variable) return request.target <= grid.anchor() + period ? 0 : request.target;

    const uint64_t target = gridTarget(schedule, request);
    if (pacing == Pacing::Timer) {
        // Another plane's torn flips use up no tick, or one that flips without pause would starve this one.
        const uint64_t taken = std::max(schedule.lastTick, request.plane->lastShown);
        return grid.atOrAfter(std::max({target, request.waitingSince, taken + 1}));
    }
    if (target <= grid.anchor() + period) return 0;
    // The vblank before the wanted one must have been seen, not just predicted: a driver that emulates vblank can fall
    // behind, and would then show the frame with that one. Look again soon, unless the driver has stopped counting.
    if (now >= target + kOverdue) return 0;
    return std::max(grid.atOrAfter(target) - period, now) + period / 16;
}

uint64_t ringOpeningTime(const Schedule& schedule, Request& request, uint64_t now) {
    if (!unblocked(request)) return kNever;
    uint64_t time = 0;
    wholeRing(request, [&](Request& member) {
        time = std::max(time, openingTime(schedule, member, now));
        return true;
    });
    return time;
}

Request* openRequest(const Schedule& schedule, const PlaneQueue& plane, uint64_t now) {
    Request* request = plane.waiting.first();
    return request && ringOpeningTime(schedule, *request, now) <= now ? request : nullptr;
}

// A relative target counts from the previous present's showing, so it is known only once that has happened.
void resolveRelativeTarget(PlaneQueue& plane) {
    Request* request = plane.waiting.first();
    if (!request || !request->relative || plane.incoming) return;
    request->target = std::min(request->target + plane.lastShown, kLatestTarget);
    request->relative = false;
}

// A queued flip cannot be replaced. So a commit waits until just before its vblank when a newer frame could still take
// its place, or when another moving plane could still join it. Returns that vblank, or 0 to commit at once.
uint64_t vblankToHoldFor(const Schedule& schedule, uint64_t now) {
    const RefreshGrid& grid = schedule.grid;
    if (schedule.effectivePacing() == Pacing::Timer || !grid.hasPhase()) return 0;
    bool hold = false;
    uint64_t since = kNever;
    for (const PlaneQueue& plane : schedule.planes) {
        if (Request* request = openRequest(schedule, plane, now)) {
            if (tears(schedule, *request) || request->changesMode) return 0;
            hold |= wantsNewestFrame(*request);
            since = std::min(since, std::max(request->waitingSince + 1, gridTarget(schedule, *request)));
        } else {
            hold |= plane.current && plane.lastShown + kActiveCycles * grid.period() > now;
        }
    }
    if (!hold) return 0;
    if (schedule.pacing == Pacing::Variable) return schedule.lastFlip + grid.period();
    // Counted from when the wait began, not from now: a late wake-up must commit, not start another wait.
    return grid.atOrAfter(std::max(since, schedule.lastFlip + grid.period() / 2));
}

uint64_t usableMargin(const Schedule& schedule) { return std::min(schedule.margin, schedule.grid.period() * 3 / 4); }

// A miss doubles the margin, and hits wear it down again, as far as its floor. A commit that missed although it was
// made before the vblank shows that the driver wants more notice: tilcdc defers a flip made within a millisecond of it
// (tilcdc_crtc_update_fb). That raises the floor, which takes some minutes to sink back, in case it was chance.
void adaptMargin(Schedule& schedule, uint64_t flipTime) {
    constexpr uint64_t kFloorRise = 500'000, kFloorFall = 10, kHighestFloor = 4'000'000;
    const uint64_t margin = usableMargin(schedule);
    if (flipTime <= schedule.aimedAt + schedule.grid.period() / 2) {
        schedule.marginFloor = std::max(Schedule::kSmallestMargin, schedule.marginFloor - kFloorFall);
        schedule.margin = std::max(schedule.marginFloor, margin - margin / 128);
    } else {
        if (schedule.commitTime < schedule.aimedAt && margin < kHighestFloor)
            schedule.marginFloor = margin + kFloorRise;
        schedule.margin = margin * 2;
    }
    schedule.aimedAt = 0;
}

Request* firstHeld(const PlaneQueue& plane) {
    for (Request& request : plane.waiting) {
        if (request.held) return &request;
    }
    return nullptr;
}

}  // namespace

void Scheduler::enqueue(PlaneQueue& plane, Request& request, uint64_t now) {
    VITRINE_ASSERT(&request != plane.incoming && &request != plane.current);
    request.plane = &plane;
    request.readyTime = request.waitingSince = now;
    request.target = std::min(request.target, kLatestTarget);
    request.held = request.barrier = request.barrier && plane.usesBarrier;
    plane.waiting.append(request);
}

void Scheduler::flipped(Schedule& schedule, const FlipReport& flip) {
    if (!schedule.flipping || schedule.dark) return;
    uint64_t time = std::max(flip.time, schedule.commitTime);
    if (schedule.pacing == Pacing::Timer) {
        if (!schedule.grid.hasPhase()) schedule.grid.setPhase(time);
        if (!schedule.tearing) time = schedule.grid.atOrBefore(time);
    } else if (flip.measured) {
        if (schedule.aimedAt) adaptMargin(schedule, time);
        if (schedule.pacing == Pacing::Variable) schedule.grid.setPhase(time);
        if (schedule.pacing == Pacing::Vblank) schedule.grid.observe(flip.time, flip.sequence);
    }
    complete(schedule, time, flip.seen);
}

void Scheduler::relight(Schedule& schedule) {
    if (!schedule.dark || schedule.flipping) return;
    schedule.dark = false;
    if (schedule.pacing != Pacing::Timer) schedule.grid.forgetPhase();
}

void Scheduler::leaveBarrier(PlaneQueue& plane) {
    plane.usesBarrier = false;
    for (Request& request : plane.waiting) request.held = false;
}

void Scheduler::drop(Request& request) {
    Request* successor = request.next;
    if (successor) {
        successor->waitingSince = std::min(successor->waitingSince, request.waitingSince);
        successor->changesMode |= request.changesMode;
    }
    leaveRing(request);
    request.plane->waiting.remove(request);
    backend_.dropped(request, successor);
}

void Scheduler::withdraw(Request& request) {
    PlaneQueue& plane = *request.plane;
    if (plane.incoming == &request) {
        plane.incoming = nullptr;
    } else if (plane.current == &request) {
        plane.current = nullptr;
    } else {
        return drop(request);
    }
    backend_.released(request);
}

uint64_t Scheduler::step(uint64_t now) {
    // A commit that needs no flip can open the barrier for a display that has had its turn, so go round until all wait.
    uint64_t deadline = 0;
    while (deadline <= now) {
        for (Schedule& schedule : schedules_) {
            if (schedule.flipping && !schedule.dark && now > schedule.flipDeadline + kShortestStop) {
                schedule.flipDeadline = now + kPatience;
            }
            if (schedule.flipping && now >= schedule.flipDeadline) complete(schedule, schedule.flipDeadline, false);
            for (PlaneQueue& plane : schedule.planes) {
                dropReplaced(plane);
                resolveRelativeTarget(plane);
            }
        }
        openBarrier();
        deadline = kNever;
        for (Schedule& schedule : schedules_) deadline = std::min(deadline, stepSchedule(schedule, now));
    }
    return deadline;
}

uint64_t Scheduler::stepSchedule(Schedule& schedule, uint64_t now) {
    if (schedule.flipping) return schedule.flipDeadline;
    uint64_t opening = kNever;
    for (PlaneQueue& plane : schedule.planes) {
        if (Request* request = plane.waiting.first())
            opening = std::min(opening, ringOpeningTime(schedule, *request, now));
    }
    if (opening > now) schedule.busySince = kNever;
    if (opening == kNever) return kNever;

    opening = std::max(opening, schedule.retryTime);
    if (opening > now) {
        // The display's clock drifts against ours, so a long sleep ends early enough to look at it again.
        const uint64_t sleep = opening - now;
        return sleep > 16 * schedule.grid.period() ? opening - sleep / 32 : opening;
    }
    if (const uint64_t vblank = vblankToHoldFor(schedule, now)) {
        const uint64_t commitTime = vblank - std::min(vblank, usableMargin(schedule));
        if (commitTime > now) {
            schedule.aimedAt = vblank;
            return commitTime;
        }
    }
    dropAllButLatest(schedule, now);
    commit(schedule, now);
    return now;
}

// A set opens when it is full and the set before it is on every display, so that no display runs ahead of the others.
void Scheduler::openBarrier() {
    uint64_t target = 0;
    for (Schedule& schedule : schedules_) {
        for (PlaneQueue& plane : schedule.planes) {
            if (!plane.usesBarrier) continue;
            const Request* member = firstHeld(plane);
            if (!member || schedule.flipping) return;
            // A blocked predecessor may, through its ring, be waiting for this very set.
            if (member != plane.waiting.first() && unblocked(*plane.waiting.first())) return;
            if (!member->relative) target = std::max(target, member->target);
        }
    }
    for (Schedule& schedule : schedules_) {
        for (PlaneQueue& plane : schedule.planes) {
            Request* member = firstHeld(plane);
            if (!member) continue;
            member->held = false;
            if (member->relative || member->target >= target) continue;
            member->nearest |= member->target == 0;
            member->target = target;
        }
    }
}

// Requests that must land together are dropped together or not at all.
template <class Predicate>
bool Scheduler::dropRing(Request& request, Predicate superseded) {
    if (!wholeRing(request, superseded)) return false;
    while (request.partner) drop(*request.partner);
    drop(request);
    return true;
}

void Scheduler::dropReplaced(PlaneQueue& plane) {
    for (Request* request = plane.waiting.first(); request && request->next;) {
        Request* next = request->next;
        dropRing(*request, [](Request& member) { return member.next && replaceable(member); });
        request = next;
    }
}

void Scheduler::dropAllButLatest(const Schedule& schedule, uint64_t now) {
    const auto superseded = [&](Request& member) {
        const Request* next = member.next;
        if (member.mode != PresentMode::LatestReady || member.barrier || !next ||
            next->mode != PresentMode::LatestReady)
            return false;
        if (next->relative || next->held || openingTime(schedule, *next, now) > now) return false;
        // The successor's own partners must be able to go into this commit as well.
        return wholeRing(*member.next, [&](Request& partner) {
            const Request* first = partner.plane->waiting.first();
            return first->next == &partner && !partner.relative && !partner.held &&
                   openingTime(schedule, partner, now) <= now &&
                   !wholeRing(member, [&](Request& dropped) { return &dropped != first; });
        });
    };
    for (PlaneQueue& plane : schedule.planes) {
        while (Request* request = openRequest(schedule, plane, now)) {
            if (!dropRing(*request, superseded)) break;
        }
    }
}

void Scheduler::commit(Schedule& schedule, uint64_t now) {
    VITRINE_ASSERT(!schedule.flipping);
    bool tear = schedule.grid.hasPhase();
    for (PlaneQueue& plane : schedule.planes) {
        plane.incoming = openRequest(schedule, plane, now);
        if (plane.incoming) tear &= tears(schedule, *plane.incoming) && !plane.incoming->changesMode;
    }
    CommitResult result = backend_.commit(schedule, tear);
    if (now > std::exchange(schedule.lastAttempt, now) + schedule.grid.period() + kShortestStop)
        schedule.busySince = kNever;
    schedule.busySince = result == CommitResult::Busy ? std::min(schedule.busySince, now) : kNever;
    if (result == CommitResult::Busy && now - schedule.busySince >= kPatience) result = CommitResult::Unavailable;

    if (result == CommitResult::Busy || result == CommitResult::Refused) {
        schedule.aimedAt = 0;
        if (result == CommitResult::Busy) schedule.retryTime = now + schedule.grid.period() / 4;
        for (PlaneQueue& plane : schedule.planes) {
            Request* request = std::exchange(plane.incoming, nullptr);
            if (request && result == CommitResult::Refused) drop(*request);
        }
        return;
    }

    const bool onTick = schedule.effectivePacing() == Pacing::Timer && !tear && schedule.grid.hasPhase();
    const uint64_t time = onTick ? schedule.grid.atOrBefore(now) : now;
    const bool dark = result == CommitResult::Unavailable;
    if (dark && !schedule.grid.hasPhase()) schedule.grid.setPhase(now);
    if (!dark) relight(schedule);
    schedule.dark = dark;
    schedule.flipping = true;
    schedule.tearing = tear;
    schedule.commitTime = now;
    // In the dark, the timer stands in for the flip.
    schedule.flipDeadline = !dark ? now + kPatience : onTick ? time : schedule.grid.atOrAfter(now + 1);
    dequeue(schedule, time);
    if (result == CommitResult::Shown) flipped(schedule, {.time = now});
}

void Scheduler::dequeue(Schedule& schedule, uint64_t time) {
    for (PlaneQueue& plane : schedule.planes) {
        if (!plane.incoming) continue;
        plane.waiting.remove(*plane.incoming);
        plane.incoming->partner = nullptr;
        backend_.dequeued(*plane.incoming, std::max(time, plane.incoming->readyTime));
    }
}

void Scheduler::complete(Schedule& schedule, uint64_t time, bool seen) {
    VITRINE_ASSERT(schedule.flipping);
    const uint64_t period = schedule.grid.period();
    for (PlaneQueue& plane : schedule.planes) {
        Request* request = plane.incoming;
        if (!request) continue;
        // A tick may lie before a request that joined its commit late, or that never waited for one.
        const uint64_t due = tears(schedule, *request) ? std::min(request->target, schedule.commitTime) : 0;
        const uint64_t shown = std::max({time, request->readyTime, due});
        const uint64_t possible = std::min(shown, std::max(request->readyTime, plane.lastShown + period / 2));
        // VkPastPresentationTimingGOOGLE: in IMMEDIATE mode the earliest time must be the actual one.
        const bool heldBack = request->target && request->mode != PresentMode::Immediate;
        const uint64_t earliest = heldBack ? shown - (shown - possible) / period * period : shown;
        Request* previous = plane.current;
        plane.current = request;
        plane.incoming = nullptr;
        plane.lastShown = shown;
        backend_.shown(*request, shown, earliest, seen);
        if (previous) backend_.released(*previous);
    }
    schedule.flipping = false;
    schedule.lastFlip = time;
    if (!schedule.tearing) schedule.lastTick = time;
    schedule.aimedAt = 0;
}

Scheduler::Slot Scheduler::nextSlot(const Schedule& schedule, uint64_t time) {
    const RefreshGrid& grid = schedule.grid;
    const Pacing pacing = schedule.effectivePacing();
    const uint64_t margin = pacing == Pacing::Timer ? 0 : usableMargin(schedule);
    uint64_t taken = schedule.flipping ? schedule.commitTime : schedule.lastFlip;
    if (schedule.flipping && pacing == Pacing::Vblank) taken = grid.atOrAfter(taken + 1);
    const uint64_t shown = pacing == Pacing::Variable
                               ? std::max(time + margin, taken + grid.period())
                               : grid.atOrAfter(std::max(time + margin, taken + grid.period() / 2));
    return {shown - margin, shown};
}

}  // namespace vitrine::present
