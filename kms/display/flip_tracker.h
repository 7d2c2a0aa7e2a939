#pragma once

#include "kms/display/link_state.h"
#include "kms/display/scene.h"
#include "kms/display/vblank_tracker.h"

namespace vitrine::kms {

// Follows the one commit that the kernel may have pending, and keeps the framebuffers of both sides of it alive.
class FlipTracker {
public:
    FlipTracker(Pipe& pipe, const LinkState& link, VblankTracker& vblanks, PendingEvents& events);

    // For the commit that is about to be made. Events of earlier ones are ignored from here on.
    uint64_t newTag();
    // That commit was accepted. Its end is a Flipped event if the caller asked for it, and otherwise a Changed one.
    void begin(const Scene& scene, bool callers, bool torn);
    void onEvent(const drm_event_vblank& record);
    // Ends a pending flip of which the hardware gave no stamp.
    void finishUnmeasured();

    bool pending() const { return deadline_ != kNever; }
    // When to give up on the pending flip.
    uint64_t deadline() const { return deadline_; }
    const Scene& shown() const { return shown_; }
    // The hardware shows somebody else's picture.
    void forgetShown() { shown_.clear(); }
    uint32_t planesInUse() const { return queued_.planesInUse() | shown_.planesInUse(); }

private:
    void finish(const Vblank& vblank, bool measured);

    Pipe& pipe_;
    const LinkState& link_;
    VblankTracker& vblanks_;
    PendingEvents& events_;
    uint64_t serial_ = 0;
    uint64_t deadline_ = kNever;
    bool callers_ = false;
    bool torn_ = false;
    Scene queued_;
    Scene shown_;
};

}  // namespace vitrine::kms
