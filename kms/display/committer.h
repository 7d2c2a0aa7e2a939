#pragma once

#include "kms/display/event_router.h"
#include "kms/display/illumination.h"
#include "kms/display/mode_catalogue.h"
#include "kms/display/modesetter.h"

namespace vitrine::kms {

// Keeps the latest scene that a display was given on its screen, and puts it back after every kind of interruption.
// link_state.h has the states that it goes through.
class Committer {
public:
    Committer(Pipe& pipe, LinkState& link, FlipTracker& flips, VblankTracker& vblanks, PendingEvents& events,
              EventRouter& router, Prober& prober, ModeCatalogue& modes, Illumination& illumination);

    // Between these two, the screen is this display's to keep up. The second puts the earlier picture back, unless
    // the last is to be kept.
    void engage() { engaged_ = true; }
    void disengage();
    bool engaged() const { return engaged_; }

    // The latest that was accepted, without a backdrop.
    const Scene& wanted() const { return wanted_; }
    DisplayState state(const Mode* mode) const;

    // The state must be Ready or Unavailable.
    Outcome commit(const Scene& scene, const Update& update);
    Outcome refuse(const Error& cause);
    void clearPlane(const Plane& plane);
    Power power() const { return power_; }
    // Returns a negative errno, and keeps the earlier state, on failure.
    [[nodiscard]] int setPower(Power power);

    // Whatever is on screen now is not ours, or not visible.
    void loseScreen();
    // The same, and the monitor must see its signal stop and start.
    void restartSignal();
    // For as long as another master has the card.
    void restoreEarlierPicture();

    // When tick() has work to do.
    uint64_t deadline() const;
    void tick(uint64_t now);

private:
    bool idle() const { return !flips_.pending() && !events_.has(EventKind::Flipped); }
    Outcome show(Scene scene, const Update* update);
    Outcome judgeFailure(int result, const Scene& scene);
    void stall(const Error& cause);
    void recover();
    int switchOff();
    void settleFlip();

    Pipe& pipe_;
    LinkState& link_;
    FlipTracker& flips_;
    VblankTracker& vblanks_;
    PendingEvents& events_;
    EventRouter& router_;
    Prober& prober_;
    ModeCatalogue& modes_;
    Illumination& illumination_;
    bool engaged_ = false;
    Power power_ = Power::On;
    Modesetter modesetter_;
    Scene wanted_;
};

}  // namespace vitrine::kms
