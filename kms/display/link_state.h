// How far a display's hardware is from what it should show, and when to try again. A pure state machine.
//
//            committed()                      failed() for 2 s, or the card was taken
//   dark  ---------------->  lit  ------------------------------------------------->  stalled
//     ^                       |                                                          |
//     +-- lose(): power off, hotplug, a terminal switch, a flip that never ended         +-- committed() --> lit
//
// In any of the three, the link may be *behind*: the hardware has yet to be given the latest scene or power state.
// The display then commits by itself at retryAt(). A dark or stalled link needs everything set up again, not a flip.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "kms/base/clock.h"

namespace vitrine::kms {

class LinkState {
public:
    bool lit() const { return lit_; }
    bool stalled() const { return stalled_; }
    bool behind() const { return behind_; }
    uint64_t retryAt() const { return retryAt_; }
    // Whether the driver has seen every update, so that damage relative to the last one is true.
    bool damageHolds() const { return !skipped_ && !behind_; }
    // Whether the monitor must see its signal stop and start.
    bool needsRestart() const { return needsRestart_; }

    void committed() {
        *this = {};
        lit_ = true;
    }
    void switchedOff() {
        behind_ = stalled_ = needsRestart_ = false;
        retryAt_ = kNever;
    }
    // What is on screen is no longer ours, or not visible. `wanted` says that it should be.
    void lose(bool wanted) {
        lit_ = false;
        behind_ = wanted;
        retryAt_ = wanted ? 0 : kNever;
    }
    void requireRestart(bool required) { needsRestart_ = required; }
    void fallBehind(uint64_t retryTime) {
        behind_ = true;
        retryAt_ = retryTime;
    }

    // The driver would not have the content. True the first time since a commit, which is worth a warning.
    bool refused() { return !std::exchange(skipped_, true); }
    // A commit failed for a reason that may pass. False once it has not passed for too long.
    bool failed(uint64_t now) {
        failingSince_ = std::min(failingSince_, now);
        if (stalled_ || now - failingSince_ >= kPatience) return false;
        retryAt_ = now + kBusyRetry;
        return true;
    }
    void stall(uint64_t now) {
        stalled_ = true;
        retryLater(now);
    }
    void unstall() { stalled_ = false; }

    void retryLater(uint64_t now) { retryAt_ = now + kSlowRetry; }
    void cancelRetry() { retryAt_ = kNever; }

private:
    static constexpr uint64_t kBusyRetry = 2 * kMillisecond;
    static constexpr uint64_t kSlowRetry = 500 * kMillisecond;
    static constexpr uint64_t kPatience = 2 * kSecond;

    bool lit_ = false;
    bool stalled_ = false;
    bool behind_ = false;
    bool skipped_ = false;
    bool needsRestart_ = false;
    uint64_t retryAt_ = kNever;
    uint64_t failingSince_ = kNever;
};

}  // namespace vitrine::kms
