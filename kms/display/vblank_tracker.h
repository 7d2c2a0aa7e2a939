#pragma once

#include "kms/display/pending_events.h"
#include "kms/display/pipe.h"
#include "kms/display/vblank_counter.h"

namespace vitrine::kms {

// Tells a display's vblanks: the hardware's while it counts, and otherwise the clock's at the mode's rate.
class VblankTracker {
public:
    VblankTracker(Pipe& pipe, PendingEvents& events) : pipe_(pipe), events_(events), counter_(pipe.card.now()) {}

    // The CRTC runs with our picture, so its counter can be trusted.
    void followHardware() { hardwareCounts_ = pipe_.crtc->hasVblank; }
    // It has stopped, or is no longer ours.
    void leaveHardware();
    // It restarts in a mode of this period.
    void restart(uint64_t newPeriod) { counter_.freeRun(pipe_.card.now(), newPeriod); }

    uint64_t period() const { return counter_.period(); }
    Vblank latest();
    // Takes the stamp of a flip event.
    Vblank observe(const drm_event_vblank& record);

    // Asks for one Vblank event.
    void request();
    void onEvent(const drm_event_crtc_sequence& record);
    uint64_t deadline() const { return deadline_; }
    void tick(uint64_t now);

private:
    uint64_t nextByClock() const { return counter_.at(pipe_.card.now()).time + period(); }
    void answer(const Vblank& vblank, bool measured);

    Pipe& pipe_;
    PendingEvents& events_;
    VblankCounter counter_;
    bool hardwareCounts_ = false;
    uint64_t serial_ = 0;
    uint64_t awaitedAfter_ = 0;
    uint64_t deadline_ = kNever;  // set while an event is awaited
};

}  // namespace vitrine::kms
