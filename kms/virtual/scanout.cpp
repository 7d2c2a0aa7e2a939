// The virtual card in time: vblanks, flips that latch, and their events.
#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/virtual/compose.h"
#include "kms/virtual/png_writer.h"
#include "kms/virtual/virtual_card.h"

namespace vitrine::kms {

bool VirtualCard::lit(uint32_t display) const {
    const Head& head = heads_[display];
    return head.monitor.connected && head.trained && head.running;
}

// With variable refresh, a monitor that gets no new frame repeats the last at its slowest rate.
uint64_t VirtualCard::vblankInterval(uint32_t display) const {
    return heads_[display].period * (heads_[display].screen.variableRefresh ? 2 : 1);
}

Vblank VirtualCard::lastVblank(uint32_t display) const {
    const Vblank& origin = heads_[display].origin;
    const uint64_t now = clock_.now();
    if (!state_.heads[display][Key::Active] || now < origin.time) return origin;
    const uint64_t elapsed = (now - origin.time) / vblankInterval(display);
    return {origin.sequence + elapsed, origin.time + elapsed * vblankInterval(display)};
}

// Runs while state_ is still the earlier one.
void VirtualCard::startFlip(uint32_t display, const Commit& commit, bool modeset) {
    Head& head = heads_[display];
    const VirtualHeadState& next = commit.state.heads[display];
    const bool blocking = !(commit.flags & DRM_MODE_ATOMIC_NONBLOCK);
    const uint64_t now = clock_.now();
    Vblank last = lastVblank(display);
    if (modeset) {
        answerVblankRequests(display, true);
        last.time = now + (blocking ? 0 : config_.modesetDuration);
        head.origin = last;
        head.period = refreshOf(next.mode).period;
        head.running = head.screen.variableRefresh = false;
        head.trained = true;
        head.screen.modesets += next[Key::Active];
    }
    head.pending = true;
    head.pendingEvent = commit.flags & DRM_MODE_PAGE_FLIP_EVENT;
    head.pendingTorn = commit.flags & DRM_MODE_PAGE_FLIP_ASYNC;
    head.userData = commit.userData;
    head.damage = commit.damage;
    if (blocking || !next[Key::Active] || head.pendingTorn || !config_.vblank) {
        head.stamp = last;
        head.due = blocking ? now : std::max(now, last.time);
        return;
    }
    const uint32_t late = std::exchange(head.delay, 0);
    head.due = std::max(now, last.time + head.period) + late * vblankInterval(display);
    head.stamp = {last.sequence + 1 + late, head.due};
}

void VirtualCard::latch(uint32_t display) {
    Head& head = heads_[display];
    const VirtualHeadState& state = state_.heads[display];
    head.pending = false;
    head.origin = head.stamp;
    head.running = state[Key::Active] != 0;
    std::memcpy(head.latched, state_.planes, sizeof head.latched);

    VirtualScreen& screen = head.screen;
    screen.width = state.mode.hdisplay;
    screen.height = state.mode.vdisplay;
    screen.flips += head.running;
    screen.tornFlips += head.pendingTorn;
    screen.lastFlipTime = std::min(head.due, clock_.now());
    screen.damageCount = head.damage.count;
    screen.damageBounds = head.damage.bounds;
    screen.variableRefresh = state[Key::VrrEnabled] && head.monitor.variableRefresh;
    screen.hdr = state.hdr;
    for (uint32_t choice = 0; const char* name = choiceName(Key::Colorspace, choice); ++choice) {
        if (choiceValue(Key::Colorspace, choice) == state[Key::Colorspace]) screen.colourSpace = name;
    }
    if (*config_.captureDirectory && lit(display)) capture(display);

    if (!head.pendingEvent || std::exchange(loseFlipEvent_, false)) return;
    const Vblank stamp = config_.vblank ? head.stamp : Vblank{0, head.due};
    events_[eventCount_++].flip = {{DRM_EVENT_FLIP_COMPLETE, sizeof(EventRecord)},
                                   head.userData,
                                   uint32_t(stamp.time / kSecond),
                                   uint32_t(stamp.time % kSecond / 1000),
                                   uint32_t(stamp.sequence),
                                   kFirstCrtc + display};
}

int VirtualCard::getSequence(drm_crtc_get_sequence& request) const {
    const uint32_t display = request.crtc_id - kFirstCrtc;
    if (!config_.vblank) return -EOPNOTSUPP;
    if (display >= config_.displayCount) return -ENOENT;
    if (!state_.heads[display][Key::Active]) return -EINVAL;
    const Vblank last = lastVblank(display);
    request = {request.crtc_id, 1, last.sequence, int64_t(last.time)};
    return 0;
}

int VirtualCard::queueSequence(drm_crtc_queue_sequence& request) {
    drm_crtc_get_sequence current{request.crtc_id};
    if (const int result = getSequence(current)) return result;
    if (!hasEventRoom()) return -ENOMEM;
    if (request.flags & DRM_CRTC_SEQUENCE_RELATIVE) request.sequence += current.sequence;
    vblankRequests_[vblankRequestCount_++] = {request.crtc_id - kFirstCrtc, request.sequence, request.user_data};
    return 0;
}

bool VirtualCard::hasEventRoom() const {
    uint32_t outstanding = eventCount_ + vblankRequestCount_;
    for (const Head& head : heads_) outstanding += head.pending && head.pendingEvent;
    return outstanding < kMaxEvents;
}

void VirtualCard::answerVblankRequests(uint32_t display, bool all) {
    if (vblankRequestCount_ == 0) return;
    const Vblank last = lastVblank(display);
    uint32_t kept = 0;
    for (const VblankRequest& request : std::span(vblankRequests_, vblankRequestCount_)) {
        if (request.display != display || (!all && request.sequence > last.sequence)) {
            vblankRequests_[kept++] = request;
            continue;
        }
        events_[eventCount_++].vblank = {
            {DRM_EVENT_CRTC_SEQUENCE, sizeof(EventRecord)}, request.userData, int64_t(last.time), last.sequence};
    }
    vblankRequestCount_ = kept;
}

void VirtualCard::catchUp() {
    for (uint32_t display = 0; display < config_.displayCount; ++display) {
        if (heads_[display].pending && heads_[display].due <= clock_.now()) latch(display);
        answerVblankRequests(display, false);
    }
}

void VirtualCard::schedule() {
    uint64_t next = eventCount_ > 0 ? 0 : kNever;
    for (const Head& head : heads_) next = head.pending ? std::min(next, head.due) : next;
    for (const VblankRequest& request : std::span(vblankRequests_, vblankRequestCount_)) {
        const Vblank& origin = heads_[request.display].origin;
        const uint64_t ahead = request.sequence > origin.sequence ? request.sequence - origin.sequence : 0;
        next = std::min(next, origin.time + ahead * vblankInterval(request.display));
    }
    eventAlarm_.set(next);
}

void VirtualCard::composeRow(uint32_t display, uint32_t y, uint32_t* row) {
    const Head& head = heads_[display];
    std::fill_n(row, head.screen.width, 0);
    const VirtualPlaneState* stack[kVirtualPlanes];
    uint32_t count = 0;
    for (const VirtualPlaneState& plane : head.latched) {
        if (plane[Key::CrtcId] != kFirstCrtc + display) continue;
        uint32_t at = count++;
        for (; at > 0 && (*stack[at - 1])[Key::Zpos] > plane[Key::Zpos]; --at) stack[at] = stack[at - 1];
        stack[at] = &plane;
    }
    for (const VirtualPlaneState* plane : std::span(stack, count)) {
        const VirtualFramebuffer* framebuffer = memory_.framebuffer((*plane)[Key::FbId]);
        if (framebuffer) blendPlaneRow(*plane, *framebuffer, y, {row, head.screen.width});
    }
}

void VirtualCard::capture(uint32_t display) {
    const VirtualScreen& screen = heads_[display].screen;
    char path[320];
    std::snprintf(path, sizeof path, "%s/display%u-%06u.png", config_.captureDirectory, display,
                  ++heads_[display].captures);
    const Scratch<uint32_t> rows(host_, 2 * screen.width);
    int error = ENOMEM;
    if (rows.data()) {
        PngWriter writer(path, screen.width, screen.height);
        const auto row = [&](uint32_t y) { return rows.data() + y % 2 * screen.width; };
        for (uint32_t y = 0; y < screen.height; ++y) {
            composeRow(display, y, row(y));
            writer.addRow(row(y), y > 0 ? row(y - 1) : nullptr);
        }
        error = writer.finish();
    }
    if (error && !std::exchange(captureFailed_, true)) {
        const Error failure = fail(Fault::Failed, "cannot save %.150s (%s); make room there, or unset VITRINE_CAPTURE",
                                   path, std::strerror(error));
        host_.warn(host_.context, failure.message);
    }
}

}  // namespace vitrine::kms
