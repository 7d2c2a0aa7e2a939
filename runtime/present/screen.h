// What the scheduler works on: screens hold layers, and layers hold requests. Their owners embed them.
#pragma once

#include <cstdint>

#include "runtime/api/list.h"
#include "runtime/present/rhythm.h"

namespace vitrine::present {

constexpr uint64_t kNever = UINT64_MAX;

enum class Mode : uint8_t { Fifo, Relaxed, LatestReady, Mailbox, Immediate, Shared };

enum class Pacing : uint8_t {
    Vblank,    // a commit is shown at the next vblank of a fixed rhythm
    Variable,  // a commit is shown at once, but no sooner than one period after the last
    Timer,     // a commit is shown at once, so the scheduler supplies the rhythm
};

struct Layer;

// One image's trip to one plane.
struct Request {
    Mode mode = Mode::Fifo;
    uint64_t target = 0;         // not to be shown before this time
    bool relative = false;       // `target` counts from the time at which the layer's previous request was shown
    bool nearest = false;        // up to half a cycle early is better than late
    bool barrier = false;        // belongs to a set of the present barrier
    bool changesMode = false;    // its commit starts a new rhythm
    Request* partner = nullptr;  // a ring of requests for one screen that must land in one commit

    // The scheduler's own.
    Request* next = nullptr;
    Layer* layer = nullptr;
    uint64_t readyTime = 0;
    uint64_t waitingSince = 0;  // when the oldest request that this one replaced became ready
    bool held = false;          // its barrier set is not full yet
};

// A plane. Requests of a retired swapchain and of its successor share the queue, so a handover keeps their order.
struct Layer {
    List<Request> queue;
    Request* incoming = nullptr;  // part of the commit being made, or in flight
    Request* current = nullptr;   // on screen
    uint64_t lastShown = 0;
    bool usesBarrier = false;
    Layer* next = nullptr;
};

// A display.
struct Screen {
    static constexpr uint64_t kInitialMargin = 2'000'000;

    Pacing pacing = Pacing::Timer;
    bool canTear = false;
    Rhythm rhythm;
    List<Layer> layers;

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
    uint64_t aimedAt = 0;              // the vblank for which the flip in flight was held
    Screen* next = nullptr;

    Pacing effectivePacing() const { return dark ? Pacing::Timer : pacing; }
};

// Makes `request` a member of the ring that `member` is in.
inline void joinCommit(Request& member, Request& request) {
    request.partner = member.partner ? member.partner : &member;
    member.partner = &request;
}

}  // namespace vitrine::present
