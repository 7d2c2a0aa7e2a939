// Flips, vblanks and the times at which a display must act.
#include <algorithm>

#include "kms/card.h"

namespace vitrine::kms {

void Display::onFlipEvent(const drm_event_vblank& record) {
    // A commit that touched other CRTCs reports for each; kernels before 4.12 do not say for which.
    if (flipDeadline_ == kNever || record.user_data != tag()) return;
    if (record.crtc_id && record.crtc_id != pipe_.crtc->object.id()) return;
    // A torn flip carries the stamp of the vblank before it, and zero is the kernel's word for an unknown time.
    const bool timed = record.tv_sec != 0 || record.tv_usec != 0;
    if (!pipe_.crtc->hasVblank || flipped_.torn || !lit_ || !timed) return finishFlipUnseen();

    const uint64_t now = card_.clock_.now();
    const uint64_t second = now / kSecond + uint64_t(int64_t(int32_t(record.tv_sec - uint32_t(now / kSecond))));
    const uint64_t time = second * kSecond + uint64_t(record.tv_usec) * 1000;
    finishFlip(counter_.observe(record.sequence, time, now), true);
}

void Display::finishFlipUnseen() {
    if (flipDeadline_ != kNever) finishFlip({currentVblank().sequence, card_.clock_.now()}, false);
}

void Display::finishFlip(const Vblank& vblank, bool measured) {
    shown_ = queued_;
    queued_ = {};
    flipDeadline_ = kNever;
    flipped_.vblank = vblank;
    flipped_.measured = measured;
    events_ |= bit(flipIsCallers_ ? EventKind::Flipped : EventKind::Changed);
}

// For after a blocking commit, which has waited for the pending flip.
void Display::settleFlip() {
    card_.readEvents(*pipe_.device);
    finishFlipUnseen();
}

Vblank Display::lastVblank() {
    const Guard guard(card_.mutex_);
    return currentVblank();
}

bool Display::hardwareCounts() const { return lit_ && pipe_.crtc->hasVblank && shown_.mode; }

Vblank Display::currentVblank() {
    drm_crtc_get_sequence stamp{hardwareCounts() ? pipe_.crtc->object.id() : 0};
    const bool measured =
        stamp.crtc_id && pipe_.device->call(DRM_IOCTL_CRTC_GET_SEQUENCE, &stamp) == 0 && stamp.sequence_ns > 0;
    const uint64_t now = card_.clock_.now();
    return measured ? counter_.observe(uint32_t(stamp.sequence), stamp.sequence_ns, now) : counter_.count(now);
}

void Display::requestVblank() {
    const Card::Turn turn(card_);
    if (vblankDeadline_ != kNever) return;
    vblankAwaitedAfter_ = currentVblank().sequence;
    vblankDeadline_ = counter_.at(card_.clock_.now()).time + counter_.period();
    if (!hardwareCounts()) return;
    drm_crtc_queue_sequence request{pipe_.crtc->object.id(), DRM_CRTC_SEQUENCE_RELATIVE, 1,
                                    ++vblankSerial_ << 8 | index_};
    // The deadline then only stands in for an event that gets lost.
    if (pipe_.device->call(DRM_IOCTL_CRTC_QUEUE_SEQUENCE, &request) == 0) vblankDeadline_ += kSecond;
}

void Display::onVblankEvent(const drm_event_crtc_sequence& record) {
    if (vblankDeadline_ == kNever || record.user_data >> 8 != vblankSerial_) return;
    const uint64_t now = card_.clock_.now();
    // A CRTC that goes off answers at once, with an old stamp.
    if (!hardwareCounts()) {
        vblankDeadline_ = counter_.at(now).time + counter_.period();
        return;
    }
    counter_.pass(vblankAwaitedAfter_);
    vblank_ = {EventKind::Vblank, this, counter_.observe(uint32_t(record.sequence), record.time_ns, now), true};
    vblankDeadline_ = kNever;
    events_ |= bit(EventKind::Vblank);
}

void Display::tick(uint64_t now) {
    if (now >= flipDeadline_) {
        card_.warn(fail(Fault::Failed, "%s: the driver never finished a flip, so the display is being set up again",
                        connector_.name.text));
        loseScreen();
        finishFlipUnseen();
    }
    if (now >= vblankDeadline_) {
        counter_.pass(vblankAwaitedAfter_);
        vblank_ = {EventKind::Vblank, this, currentVblank()};
        vblankDeadline_ = kNever;
        events_ |= bit(EventKind::Vblank);
    }
    if (now >= retryAt_ && canRetry()) {
        const bool wasStalled = stalled_;
        recover();
        if (!wasStalled || !stalled_) events_ |= bit(EventKind::Changed);
    }
}

bool Display::canRetry() const { return flipDeadline_ == kNever && !(events_ & bit(EventKind::Flipped)); }

uint64_t Display::deadline() const {
    return events_ ? 0 : std::min({flipDeadline_, vblankDeadline_, canRetry() ? retryAt_ : kNever});
}

bool Display::takeEvent(Event& event) {
    for (const EventKind kind : {EventKind::Flipped, EventKind::Vblank, EventKind::Changed}) {
        if (!(events_ & bit(kind))) continue;
        events_ &= ~bit(kind);
        event = kind == EventKind::Flipped ? flipped_ : kind == EventKind::Vblank ? vblank_ : Event{kind, this};
        return true;
    }
    return false;
}

}  // namespace vitrine::kms
