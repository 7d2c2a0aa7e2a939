// Gets scenes onto the screen, and back onto it after every kind of interruption.
#include <algorithm>

#include "kms/card.h"

namespace vitrine::kms {
namespace {

constexpr uint64_t kBusyRetry = 2 * kMillisecond;
constexpr uint64_t kBusyLimit = 2 * kSecond;
constexpr uint64_t kStallRetry = 500 * kMillisecond;
// Slow panels take seconds to start. The kernel itself gives up on a flip after ten.
constexpr uint64_t kFlipLimit = 3 * kSecond;

}  // namespace

// `update` is null when the display acts by itself.
Outcome Display::show(Scene scene, const Update* update) {
    if (const Error error = addBackdrop(scene)) {
        if (error.fault != Fault::CardGone) return refuse(error);
        card_.check(-ENODEV);
        return Outcome::CardGone;
    }
    ++flipSerial_;
    flipped_ = {EventKind::Flipped, this};
    int result = flip(scene, update);
    // Whatever disturbed the hardware behind our back, setting everything again repairs it.
    const bool setsUp = isRefusal(result);
    if (setsUp) result = setUp(scene);
    if (card_.check(result) != 0) return judgeFailure(result, scene);

    queued_ = scene;
    flipDeadline_ = card_.clock_.now() + kFlipLimit + 2 * scene.mode->period;
    flipIsCallers_ = update != nullptr;
    lit_ = damageKnown_ = true;
    behind_ = stalled_ = refusalReported_ = false;
    retryAt_ = busySince_ = kNever;
    if (setsUp && !card_.hardware_.atomic) finishFlipUnseen();
    return Outcome::Queued;
}

int Display::flip(const Scene& scene, const Update* update) {
    if (!lit_ || !pipe_.canFlip(shown_, scene)) return -EINVAL;
    Flip change{shown_, update ? update->layers : std::span<const Layer>{}, damageKnown_ && !behind_};
    if (update && update->tear && pipe_.canTear(shown_, scene)) {
        change.tear = true;
        const int result = pipe_.flip(scene, change, tag());
        flipped_.torn = result == 0;
        if (!isRefusal(result)) return result;
        change.tear = false;
    }
    return pipe_.flip(scene, change, tag());
}

int Display::setUp(const Scene& scene) {
    int result = pipe_.save();
    if (result == 0 && needsCycle_) result = pipe_.switchOff(Power::Off);
    if (result != 0) return result;
    needsCycle_ = false;
    result = pipe_.setUp(scene, tag());
    if (result == 0) counter_.freeRun(card_.clock_.now(), scene.mode->period);
    return result;
}

Outcome Display::judgeFailure(int result, const Scene& scene) {
    if (card_.gone_) return Outcome::CardGone;
    const Error error = failCall(result, connector_.name.text, "show a frame");
    if (isRefusal(result)) {
        const bool modeIsNew = !lit_ || scene.mode != shown_.mode;
        const bool modeAtFault = modeIsNew && (card_.hardware_.atomic ? testMode(*scene.mode).fault == Fault::Refused
                                                                      : pipe_.test(scene) == 0);
        if (!modeAtFault) return refuse(error);
        dropRefusedMode(*scene.mode);
        return Outcome::ModeGone;
    }
    const uint64_t now = card_.clock_.now();
    busySince_ = std::min(busySince_, now);
    const bool lostCard = result == -EACCES || result == -EPERM || result == -ENOENT;
    if (!lostCard && !stalled_ && now - busySince_ < kBusyLimit) {
        retryAt_ = now + kBusyRetry;
        return Outcome::Busy;
    }
    stall(error);
    return Outcome::Unavailable;
}

Outcome Display::refuse(const Error& cause) {
    if (!std::exchange(refusalReported_, true)) card_.warn(cause);
    damageKnown_ = false;
    return Outcome::Refused;
}

void Display::stall(const Error& cause) {
    if (!stalled_) {
        card_.warn(cause);
        loseScreen();
    }
    stalled_ = true;
    retryAt_ = card_.clock_.now() + kStallRetry;
}

// Whatever is on screen now is not ours, or not visible.
void Display::loseScreen() {
    lit_ = false;
    behind_ = engaged_;
    retryAt_ = engaged_ ? 0 : kNever;
    counter_.freeRun(card_.clock_.now(), counter_.period());
    events_ |= bit(EventKind::Changed);
}

// Runs when the retry time has come and no flip is pending.
void Display::recover() {
    retryAt_ = kNever;
    if (!behind_ || !reachable()) return;
    if (stalled_ && !isLent()) card_.mastership_.regain();
    if (power_ != Power::On) {
        if (const int result = darken()) stall(failCall(result, connector_.name.text, "switch off"));
    } else if (!wanted_.mode || !connector_.modes.usable(*wanted_.mode)) {
        stalled_ = false;
    } else if (show(wanted_, nullptr) == Outcome::Refused) {
        stalled_ = false;  // the caller's next commit may be one that works
        retryAt_ = card_.clock_.now() + kStallRetry;
    }
}

int Display::darken() {
    int result = pipe_.save();
    if (result == 0) result = pipe_.switchOff(power_);
    if (card_.check(result) != 0) return result;
    settleFlip();
    loseScreen();
    behind_ = stalled_ = needsCycle_ = false;
    retryAt_ = kNever;
    return 0;
}

Error Display::setPower(Power power) {
    const Card::Turn turn(card_);
    if (card_.gone_) return failCall(-ENODEV, connector_.name.text, "change its power state");
    const Power before = power_;
    if (power == before) return {};
    // A display that is off holds a claim, so that it stays off without a swapchain.
    if (before == Power::On) {
        if (Error error = addClaim()) return error;
    }
    power_ = power;
    const bool now = power != Power::On && reachable() && !stalled_;
    const int result = now ? darken() : 0;
    if (!now) loseScreen();
    if (result != 0) power_ = before;
    if (power_ == Power::On) dropClaim();
    return result == 0 ? Error{} : failCall(result, connector_.name.text, "switch off");
}

}  // namespace vitrine::kms
