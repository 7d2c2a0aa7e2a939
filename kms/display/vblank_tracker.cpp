#include "kms/display/vblank_tracker.h"

namespace vitrine::kms {

void VblankTracker::leaveHardware() {
    hardwareCounts_ = false;
    restart(period());
}

Vblank VblankTracker::latest() {
    drm_crtc_get_sequence stamp{hardwareCounts_ ? pipe_.crtc->id() : 0};
    const bool measured =
        hardwareCounts_ && pipe_.device().call(DRM_IOCTL_CRTC_GET_SEQUENCE, &stamp) == 0 && stamp.sequence_ns > 0;
    const uint64_t now = pipe_.card.now();
    return measured ? counter_.observe(uint32_t(stamp.sequence), stamp.sequence_ns, now) : counter_.count(now);
}

Vblank VblankTracker::observe(const drm_event_vblank& record) {
    // The record has only the low 32 bits of the seconds.
    const uint64_t now = pipe_.card.now();
    const uint64_t second = now / kSecond + uint64_t(int64_t(int32_t(record.tv_sec - uint32_t(now / kSecond))));
    return counter_.observe(record.sequence, second * kSecond + uint64_t(record.tv_usec) * 1000, now);
}

void VblankTracker::request() {
    if (deadline_ != kNever) return;
    awaitedAfter_ = latest().sequence;
    deadline_ = nextByClock();
    if (!hardwareCounts_) return;
    drm_crtc_queue_sequence request{pipe_.crtc->id(), DRM_CRTC_SEQUENCE_RELATIVE, 1, eventTag(pipe_.index, ++serial_)};
    // The deadline then only stands in for an event that gets lost.
    if (pipe_.device().call(DRM_IOCTL_CRTC_QUEUE_SEQUENCE, &request) == 0) deadline_ += kSecond;
}

void VblankTracker::onEvent(const drm_event_crtc_sequence& record) {
    if (deadline_ == kNever || record.user_data != eventTag(pipe_.index, serial_)) return;
    // A CRTC that goes off answers at once, with an old stamp.
    if (!hardwareCounts_) {
        deadline_ = nextByClock();
        return;
    }
    counter_.pass(awaitedAfter_);
    const uint64_t now = pipe_.card.now();
    // Zero is the kernel's word for an unknown time.
    if (record.time_ns <= 0) return answer(counter_.count(now), false);
    answer(counter_.observe(uint32_t(record.sequence), record.time_ns, now), true);
}

void VblankTracker::tick(uint64_t now) {
    if (now < deadline_) return;
    counter_.pass(awaitedAfter_);
    answer(latest(), false);
}

void VblankTracker::answer(const Vblank& vblank, bool measured) {
    deadline_ = kNever;
    events_.post({EventKind::Vblank, nullptr, vblank, measured});
}

}  // namespace vitrine::kms
