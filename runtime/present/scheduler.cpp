#include "runtime/present/scheduler.h"

#include <algorithm>
#include <utility>

namespace vitrine::present {
namespace {

constexpr uint64_t kLatestTarget = uint64_t{1} << 62;  // leaves room for arithmetic
constexpr uint64_t kSmallestMargin = 1'000'000;
constexpr uint64_t kOverdue = 1'000'000'000;
constexpr uint64_t kActiveCycles = 4;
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

bool replaceable(const Request& request) {
    return !request.barrier &&
           (request.mode == Mode::Mailbox || request.mode == Mode::Immediate || request.mode == Mode::Shared);
}

bool wantsNewestFrame(const Request& request) {
    return !request.barrier && (request.mode == Mode::Mailbox || request.mode == Mode::LatestReady);
}

// Nothing but time stands between the request and its commit.
bool unblocked(Request& request) {
    return wholeRing(request, [](Request& member) { return member.layer->queue.first() == &member && !member.held; });
}

bool tears(const Screen& screen, const Request& request) {
    if (!screen.canTear || screen.dark || request.barrier) return false;
    if (request.mode == Mode::Immediate) return true;
    // Late means that a cycle has begun with nothing to show. One that its target holds back is not late.
    return request.mode == Mode::Relaxed && request.target <= request.readyTime &&
           request.readyTime > screen.rhythm.atOrAfter(screen.lastFlip + 1);
}

// The earliest vblank or tick that will do is the first at or after this.
uint64_t gridTarget(const Screen& screen, const Request& request) {
    return request.target - (request.nearest ? std::min(request.target, screen.rhythm.period() / 2) : 0);
}

// The earliest time at which the request may be committed without being shown early.
uint64_t openingTime(const Screen& screen, const Request& request, uint64_t now) {
    const Rhythm& rhythm = screen.rhythm;
    const uint64_t period = rhythm.period();
    if (!rhythm.hasPhase() || (request.changesMode && !screen.dark) || tears(screen, request)) return request.target;
    const Pacing pacing = screen.effectivePacing();
    if (pacing == Pacing::Variable) return request.target <= rhythm.anchor() + period ? 0 : request.target;

    const uint64_t target = gridTarget(screen, request);
    if (pacing == Pacing::Timer) {
        // Another plane's torn flips use up no tick, or one that flips without pause would starve this one.
        const uint64_t taken = std::max(screen.lastTick, request.layer->lastShown);
        return rhythm.atOrAfter(std::max({target, request.waitingSince, taken + 1}));
    }
    if (target <= rhythm.anchor() + period) return 0;
    // The vblank before the wanted one must have been seen, not just predicted: a driver that emulates vblank can fall
    // behind, and would then show the frame with that one. Look again soon, unless the driver has stopped counting.
    if (now >= target + kOverdue) return 0;
    return std::max(rhythm.atOrAfter(target) - period, now) + period / 16;
}

uint64_t ringOpeningTime(const Screen& screen, Request& request, uint64_t now) {
    if (!unblocked(request)) return kNever;
    uint64_t time = 0;
    wholeRing(request, [&](Request& member) {
        time = std::max(time, openingTime(screen, member, now));
        return true;
    });
    return time;
}

Request* openRequest(const Screen& screen, const Layer& layer, uint64_t now) {
    Request* request = layer.queue.first();
    return request && ringOpeningTime(screen, *request, now) <= now ? request : nullptr;
}

void resolveRelativeTarget(Layer& layer) {
    Request* request = layer.queue.first();
    if (!request || !request->relative || layer.incoming) return;
    request->target = std::min(request->target + layer.lastShown, kLatestTarget);
    request->relative = false;
}

// A queued flip cannot be replaced. So a commit waits until just before its vblank when a newer frame could still take
// its place, or when another moving plane could still join it. Returns that vblank, or 0 to commit at once.
uint64_t vblankToHoldFor(const Screen& screen, uint64_t now) {
    const Rhythm& rhythm = screen.rhythm;
    if (screen.effectivePacing() == Pacing::Timer || !rhythm.hasPhase()) return 0;
    bool hold = false;
    uint64_t since = kNever;
    for (const Layer& layer : screen.layers) {
        if (Request* request = openRequest(screen, layer, now)) {
            if (tears(screen, *request) || request->changesMode) return 0;
            hold |= wantsNewestFrame(*request);
            since = std::min(since, std::max(request->waitingSince + 1, gridTarget(screen, *request)));
        } else {
            hold |= layer.current && layer.lastShown + kActiveCycles * rhythm.period() > now;
        }
    }
    if (!hold) return 0;
    if (screen.pacing == Pacing::Variable) return screen.lastFlip + rhythm.period();
    // Counted from when the wait began, not from now: a late wake-up must commit, not start another wait.
    return rhythm.atOrAfter(std::max(since, screen.lastFlip + rhythm.period() / 2));
}

uint64_t usableMargin(const Screen& screen) { return std::min(screen.margin, screen.rhythm.period() * 3 / 4); }

// A miss doubles the margin, and hits wear it down again.
void adaptMargin(Screen& screen, uint64_t flipTime) {
    const bool missed = flipTime > screen.aimedAt + screen.rhythm.period() / 2;
    const uint64_t margin = usableMargin(screen);
    screen.margin = missed ? margin * 2 : std::max(kSmallestMargin, margin - margin / 128);
    screen.aimedAt = 0;
}

Request* firstHeld(const Layer& layer) {
    for (Request& request : layer.queue) {
        if (request.held) return &request;
    }
    return nullptr;
}

}  // namespace

void Scheduler::enqueue(Layer& layer, Request& request, uint64_t now) {
    request.layer = &layer;
    request.readyTime = request.waitingSince = now;
    request.target = std::min(request.target, kLatestTarget);
    request.held = request.barrier = request.barrier && layer.usesBarrier;
    layer.queue.append(request);
}

void Scheduler::flipped(Screen& screen, const Flip& flip) {
    if (!screen.flipping || screen.dark) return;
    uint64_t time = std::max(flip.time, screen.commitTime);
    if (screen.pacing == Pacing::Timer) {
        if (!screen.rhythm.hasPhase()) screen.rhythm.setPhase(time);
        if (!screen.tearing) time = screen.rhythm.atOrBefore(time);
    } else if (flip.measured) {
        if (screen.aimedAt) adaptMargin(screen, time);
        if (screen.pacing == Pacing::Variable) screen.rhythm.setPhase(time);
        if (screen.pacing == Pacing::Vblank) screen.rhythm.observe(flip.time, flip.sequence);
    }
    complete(screen, time, flip.seen);
}

void Scheduler::relight(Screen& screen) {
    if (!screen.dark || screen.flipping) return;
    screen.dark = false;
    if (screen.pacing != Pacing::Timer) screen.rhythm.forgetPhase();
}

void Scheduler::leaveBarrier(Layer& layer) {
    layer.usesBarrier = false;
    for (Request& request : layer.queue) request.held = false;
}

void Scheduler::drop(Request& request) {
    Request* successor = request.next;
    if (successor) {
        successor->waitingSince = std::min(successor->waitingSince, request.waitingSince);
        successor->changesMode |= request.changesMode;
    }
    leaveRing(request);
    request.layer->queue.remove(request);
    backend_.dropped(request, successor);
}

void Scheduler::withdraw(Request& request) {
    Layer& layer = *request.layer;
    if (layer.incoming == &request) {
        layer.incoming = nullptr;
    } else if (layer.current == &request) {
        layer.current = nullptr;
    } else {
        return drop(request);
    }
    backend_.released(request);
}

uint64_t Scheduler::step(uint64_t now) {
    // A commit that needs no flip can open the barrier for a screen that has had its turn, so go round until all wait.
    uint64_t deadline = 0;
    while (deadline <= now) {
        for (Screen& screen : screens_) {
            if (screen.flipping && !screen.dark && now > screen.flipDeadline + kShortestStop) {
                screen.flipDeadline = now + kPatience;
            }
            if (screen.flipping && now >= screen.flipDeadline) complete(screen, screen.flipDeadline, false);
            for (Layer& layer : screen.layers) {
                dropReplaced(layer);
                resolveRelativeTarget(layer);
            }
        }
        openBarrier();
        deadline = kNever;
        for (Screen& screen : screens_) deadline = std::min(deadline, stepScreen(screen, now));
    }
    return deadline;
}

uint64_t Scheduler::stepScreen(Screen& screen, uint64_t now) {
    if (screen.flipping) return screen.flipDeadline;
    uint64_t opening = kNever;
    for (Layer& layer : screen.layers) {
        if (Request* request = layer.queue.first()) opening = std::min(opening, ringOpeningTime(screen, *request, now));
    }
    if (opening > now) screen.busySince = kNever;
    if (opening == kNever) return kNever;

    opening = std::max(opening, screen.retryTime);
    if (opening > now) {
        // The display's clock drifts against ours, so a long sleep ends early enough to look at it again.
        const uint64_t sleep = opening - now;
        return sleep > 16 * screen.rhythm.period() ? opening - sleep / 32 : opening;
    }
    if (const uint64_t vblank = vblankToHoldFor(screen, now)) {
        const uint64_t commitTime = vblank - std::min(vblank, usableMargin(screen));
        if (commitTime > now) {
            screen.aimedAt = vblank;
            return commitTime;
        }
    }
    dropAllButLatest(screen, now);
    commit(screen, now);
    return now;
}

// A set opens when it is full and the set before it is on every screen, so that no display runs ahead of the others.
void Scheduler::openBarrier() {
    uint64_t target = 0;
    for (Screen& screen : screens_) {
        for (Layer& layer : screen.layers) {
            if (!layer.usesBarrier) continue;
            const Request* member = firstHeld(layer);
            if (!member || screen.flipping) return;
            // A blocked predecessor may, through its ring, be waiting for this very set.
            if (member != layer.queue.first() && unblocked(*layer.queue.first())) return;
            if (!member->relative) target = std::max(target, member->target);
        }
    }
    for (Screen& screen : screens_) {
        for (Layer& layer : screen.layers) {
            Request* member = firstHeld(layer);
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

void Scheduler::dropReplaced(Layer& layer) {
    for (Request* request = layer.queue.first(); request && request->next;) {
        Request* next = request->next;
        dropRing(*request, [](Request& member) { return member.next && replaceable(member); });
        request = next;
    }
}

void Scheduler::dropAllButLatest(const Screen& screen, uint64_t now) {
    const auto superseded = [&](Request& member) {
        const Request* next = member.next;
        if (member.mode != Mode::LatestReady || member.barrier || !next || next->mode != Mode::LatestReady)
            return false;
        if (next->relative || next->held || openingTime(screen, *next, now) > now) return false;
        // The successor's own partners must be able to go into this commit as well.
        return wholeRing(*member.next, [&](Request& partner) {
            const Request* first = partner.layer->queue.first();
            return first->next == &partner && !partner.relative && !partner.held &&
                   openingTime(screen, partner, now) <= now &&
                   !wholeRing(member, [&](Request& dropped) { return &dropped != first; });
        });
    };
    for (Layer& layer : screen.layers) {
        while (Request* request = openRequest(screen, layer, now)) {
            if (!dropRing(*request, superseded)) break;
        }
    }
}

void Scheduler::commit(Screen& screen, uint64_t now) {
    bool tear = screen.rhythm.hasPhase();
    for (Layer& layer : screen.layers) {
        layer.incoming = openRequest(screen, layer, now);
        if (layer.incoming) tear &= tears(screen, *layer.incoming) && !layer.incoming->changesMode;
    }
    CommitResult result = backend_.commit(screen, tear);
    if (now > std::exchange(screen.lastAttempt, now) + screen.rhythm.period() + kShortestStop)
        screen.busySince = kNever;
    screen.busySince = result == CommitResult::Busy ? std::min(screen.busySince, now) : kNever;
    if (result == CommitResult::Busy && now - screen.busySince >= kPatience) result = CommitResult::Unavailable;

    if (result == CommitResult::Busy || result == CommitResult::Refused) {
        screen.aimedAt = 0;
        if (result == CommitResult::Busy) screen.retryTime = now + screen.rhythm.period() / 4;
        for (Layer& layer : screen.layers) {
            Request* request = std::exchange(layer.incoming, nullptr);
            if (request && result == CommitResult::Refused) drop(*request);
        }
        return;
    }

    const bool onTick = screen.effectivePacing() == Pacing::Timer && !tear && screen.rhythm.hasPhase();
    const uint64_t time = onTick ? screen.rhythm.atOrBefore(now) : now;
    const bool dark = result == CommitResult::Unavailable;
    if (dark && !screen.rhythm.hasPhase()) screen.rhythm.setPhase(now);
    if (!dark) relight(screen);
    screen.dark = dark;
    screen.flipping = true;
    screen.tearing = tear;
    screen.commitTime = now;
    // In the dark, the timer stands in for the flip.
    screen.flipDeadline = !dark ? now + kPatience : onTick ? time : screen.rhythm.atOrAfter(now + 1);
    dequeue(screen, time);
    if (result == CommitResult::Shown) flipped(screen, {.time = now});
}

void Scheduler::dequeue(Screen& screen, uint64_t time) {
    for (Layer& layer : screen.layers) {
        if (!layer.incoming) continue;
        layer.queue.remove(*layer.incoming);
        layer.incoming->partner = nullptr;
        backend_.dequeued(*layer.incoming, std::max(time, layer.incoming->readyTime));
    }
}

void Scheduler::complete(Screen& screen, uint64_t time, bool seen) {
    const uint64_t period = screen.rhythm.period();
    for (Layer& layer : screen.layers) {
        Request* request = layer.incoming;
        if (!request) continue;
        // A tick may lie before a request that joined its commit late, or that never waited for one.
        const uint64_t due = tears(screen, *request) ? std::min(request->target, screen.commitTime) : 0;
        const uint64_t shown = std::max({time, request->readyTime, due});
        const uint64_t possible = std::min(shown, std::max(request->readyTime, layer.lastShown + period / 2));
        const uint64_t earliest = request->target ? shown - (shown - possible) / period * period : shown;
        Request* previous = layer.current;
        layer.current = request;
        layer.incoming = nullptr;
        layer.lastShown = shown;
        backend_.shown(*request, shown, earliest, seen);
        if (previous) backend_.released(*previous);
    }
    screen.flipping = false;
    screen.lastFlip = time;
    if (!screen.tearing) screen.lastTick = time;
    screen.aimedAt = 0;
}

Scheduler::Slot Scheduler::nextSlot(const Screen& screen, uint64_t time) {
    const Rhythm& rhythm = screen.rhythm;
    const Pacing pacing = screen.effectivePacing();
    const uint64_t margin = pacing == Pacing::Timer ? 0 : usableMargin(screen);
    uint64_t taken = screen.flipping ? screen.commitTime : screen.lastFlip;
    if (screen.flipping && pacing == Pacing::Vblank) taken = rhythm.atOrAfter(taken + 1);
    const uint64_t shown = pacing == Pacing::Variable
                               ? std::max(time + margin, taken + rhythm.period())
                               : rhythm.atOrAfter(std::max(time + margin, taken + rhythm.period() / 2));
    return {shown - margin, shown};
}

}  // namespace vitrine::present
