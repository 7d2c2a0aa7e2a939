#include "kms/display/committer.h"

#include <algorithm>

namespace vitrine::kms {

Committer::Committer(Pipe& pipe, LinkState& link, FlipTracker& flips, VblankTracker& vblanks, PendingEvents& events,
                     EventRouter& router, Prober& prober, ModeCatalogue& modes, Illumination& illumination)
    : pipe_(pipe),
      link_(link),
      flips_(flips),
      vblanks_(vblanks),
      events_(events),
      router_(router),
      prober_(prober),
      modes_(modes),
      illumination_(illumination),
      modesetter_(pipe) {}

DisplayState Committer::state(const Mode* mode) const {
    if (pipe_.card.gone()) return DisplayState::CardGone;
    if (!idle()) return DisplayState::Busy;
    if (mode && !pipe_.connector.modes.usable(*mode)) return DisplayState::ModeGone;
    const bool ready = pipe_.reachable() && power_ == Power::On && !link_.stalled();
    return ready ? DisplayState::Ready : DisplayState::Unavailable;
}

Outcome Committer::commit(const Scene& scene, const Update& update) {
    KMS_ASSERT(idle());
    const Outcome outcome = state(scene.mode) == DisplayState::Ready ? show(scene, &update) : Outcome::Unavailable;
    if (outcome == Outcome::Queued || outcome == Outcome::Unavailable) wanted_ = scene;
    if (outcome == Outcome::Unavailable && !link_.behind())
        link_.fallBehind(std::min(link_.retryAt(), pipe_.card.now()));
    return outcome;
}

void Committer::clearPlane(const Plane& plane) {
    if (!wanted_[plane].framebuffer) return;
    wanted_[plane] = {};
    // The pause lets a commit or a disengage() that follows make the change instead, with no black frame between.
    // A picture that is to be kept gives a program's other swapchains longer to go.
    link_.fallBehind(pipe_.card.now() + (pipe_.card.hardware.keepsPictures ? kSecond / 2 : vblanks_.period()));
}

// `update` is null when the display acts by itself.
Outcome Committer::show(Scene scene, const Update* update) {
    CardContext& card = pipe_.card;
    if (const Error error = prober_.complete(scene)) {
        if (error.fault != Fault::CardGone) return refuse(error);
        card.check(-ENODEV);
        return Outcome::CardGone;
    }
    FlipRequest flip{flips_.shown(), scene, {}, flips_.newTag(), link_.damageHolds(), update && update->tear};
    if (update) flip.planes = update->planes;
    int result = link_.lit() ? modesetter_.flip(flip) : -EINVAL;
    // Whatever disturbed the hardware behind our back, setting everything again repairs it.
    const bool setsUp = isRefusal(result);
    if (setsUp) result = modesetter_.setUp(scene, link_.needsRestart(), flip.tag);
    if (card.check(result) != 0) return judgeFailure(result, scene);

    if (setsUp) vblanks_.restart(scene.mode->period);
    link_.committed();
    flips_.begin(scene, update != nullptr, flip.tear && !setsUp);
    if (setsUp && !card.hardware.atomic) flips_.finishUnmeasured();
    return Outcome::Queued;
}

Outcome Committer::judgeFailure(int result, const Scene& scene) {
    if (pipe_.card.gone()) return Outcome::CardGone;
    const Error error = failCall(result, pipe_.name(), "show a frame");
    if (isRefusal(result)) {
        // A legacy driver cannot be asked about a mode, so it is blamed when nothing else is wrong with the scene.
        const bool modeIsNew = !link_.lit() || scene.mode != flips_.shown().mode;
        const bool modeAtFault =
            modeIsNew && (pipe_.card.hardware.atomic ? prober_.testMode(*scene.mode).fault == Fault::Refused
                                                     : prober_.accepts(scene));
        if (!modeAtFault) return refuse(error);
        modes_.dropRefused(*scene.mode);
        return Outcome::ModeGone;
    }
    const bool lostCard = result == -EACCES || result == -EPERM || result == -ENOENT;
    if (!lostCard && link_.failed(pipe_.card.now())) return Outcome::Busy;
    stall(error);
    return Outcome::Unavailable;
}

Outcome Committer::refuse(const Error& cause) {
    if (link_.refused()) pipe_.card.warn(cause);
    return Outcome::Refused;
}

void Committer::stall(const Error& cause) {
    if (!link_.stalled()) {
        pipe_.card.warn(cause);
        modesetter_.distrustLayout();
        loseScreen();
    }
    link_.stall(pipe_.card.now());
}

void Committer::loseScreen() {
    link_.lose(engaged_);
    vblanks_.leaveHardware();
    events_.post(EventKind::Changed);
}

void Committer::restartSignal() {
    link_.requireRestart(modesetter_.hasChanged());
    loseScreen();
}

// For after a blocking commit, which has waited for the pending flip.
void Committer::settleFlip() {
    router_.read(pipe_.device());
    flips_.finishUnmeasured();
}

int Committer::switchOff() {
    // With the light off and the signal still running, a suspended panel wakes within a frame.
    if (const bool dark = illumination_.switchOff(); !dark || power_ == Power::Off) {
        if (const int result = pipe_.card.check(modesetter_.switchOff(power_))) return result;
        settleFlip();
    }
    loseScreen();
    link_.switchedOff();
    return 0;
}

int Committer::setPower(Power power) {
    const Power before = std::exchange(power_, power);
    if (power == Power::On || !pipe_.reachable() || link_.stalled()) {
        loseScreen();  // recover() does the rest
        return 0;
    }
    const int result = switchOff();
    if (result != 0) power_ = before;
    if (power_ == Power::On) illumination_.restore();
    return result;
}

void Committer::restoreEarlierPicture() {
    if (modesetter_.hasChanged()) {
        pipe_.card.check(modesetter_.restore());
        settleFlip();
        flips_.forgetShown();
    }
    illumination_.restore();
}

void Committer::disengage() {
    // A display that is dark or asleep has no picture to keep.
    if (pipe_.card.hardware.keepsPictures && link_.lit()) {
        modesetter_.forgetEarlier();
        settleFlip();
    }
    restoreEarlierPicture();
    flips_.forgetShown();
    wanted_.clear();
    engaged_ = false;
    link_ = {};
    loseScreen();
}

uint64_t Committer::deadline() const { return idle() ? link_.retryAt() : flips_.deadline(); }

void Committer::tick(uint64_t now) {
    if (now >= flips_.deadline()) {
        warn(pipe_.card.host, "%s: the driver never finished a flip, so the display is being set up again",
             pipe_.name());
        loseScreen();
        flips_.finishUnmeasured();
    }
    // Only now, so that the light never shows a stale picture.
    if (link_.lit() && !flips_.pending()) illumination_.switchOn();
    if (!idle() || now < link_.retryAt()) return;
    const bool wasStalled = link_.stalled();
    recover();
    if (!wasStalled || !link_.stalled()) events_.post(EventKind::Changed);
}

void Committer::recover() {
    link_.cancelRetry();
    if (!link_.behind() || !pipe_.reachable()) return;
    if (link_.stalled() && !pipe_.lease.active()) pipe_.card.mastership.follow();
    if (power_ != Power::On) {
        if (const int result = switchOff()) stall(failCall(result, pipe_.name(), "switch off"));
    } else if (!wanted_.mode || !pipe_.connector.modes.usable(*wanted_.mode)) {
        illumination_.restore();
        link_.unstall();
    } else if (show(wanted_, nullptr) == Outcome::Refused) {
        link_.unstall();  // the caller's next commit may be one that works
        link_.retryLater(pipe_.card.now());
    }
}

}  // namespace vitrine::kms
