#include "kms/display/flip_tracker.h"

namespace vitrine::kms {
namespace {

// Slow panels take seconds to start. The kernel itself gives up on a flip after ten.
constexpr uint64_t kFlipLimit = 3 * kSecond;

}  // namespace

FlipTracker::FlipTracker(Pipe& pipe, const LinkState& link, VblankTracker& vblanks, PendingEvents& events)
    : pipe_(pipe), link_(link), vblanks_(vblanks), events_(events) {}

uint64_t FlipTracker::newTag() {
    KMS_ASSERT(!pending());
    return eventTag(pipe_.index, ++serial_);
}

void FlipTracker::begin(const Scene& scene, bool callers, bool torn) {
    KMS_ASSERT(!pending() && !events_.has(EventKind::Flipped) && link_.lit());
    queued_ = scene;
    deadline_ = pipe_.card.now() + kFlipLimit + 2 * scene.mode->period;
    callers_ = callers;
    torn_ = torn;
    // The very first modeset has no count to go by until it has ended.
    if (shown_.mode) vblanks_.followHardware();
}

void FlipTracker::onEvent(const drm_event_vblank& record) {
    if (!pending() || record.user_data != eventTag(pipe_.index, serial_)) return;
    // A commit that touched other CRTCs reports for each; kernels before 4.12 do not say for which.
    if (record.crtc_id && record.crtc_id != pipe_.crtc->id()) return;
    // A torn flip carries the stamp of the vblank before it, and zero is the kernel's word for an unknown time.
    const bool timed = record.tv_sec != 0 || record.tv_usec != 0;
    if (!pipe_.crtc->hasVblank || torn_ || !link_.lit() || !timed) return finishUnmeasured();
    finish(vblanks_.observe(record), true);
}

void FlipTracker::finishUnmeasured() {
    if (pending()) finish({vblanks_.latest().sequence, pipe_.card.now()}, false);
}

void FlipTracker::finish(const Vblank& vblank, bool measured) {
    shown_ = queued_;
    queued_.clear();
    deadline_ = kNever;
    if (link_.lit()) vblanks_.followHardware();
    if (!callers_) return events_.post(EventKind::Changed);
    events_.post({EventKind::Flipped, nullptr, vblank, measured, torn_});
}

}  // namespace vitrine::kms
