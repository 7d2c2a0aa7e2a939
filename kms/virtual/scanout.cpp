// The virtual card in time: vblanks, flips that latch, and their events.
#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/virtual/compose.h"
#include "kms/virtual/png_writer.h"
#include "kms/virtual/virtual_card.h"

namespace vitrine::kms {

bool VirtualCard::lit(uint32_t display) const {
    const Socket& socket = sockets_[display];
    return socket.monitor.connected && socket.trained && heads_[socket.crtc].running &&
           state_.heads[display][Key::CrtcId] == kFirstCrtc + socket.crtc;
}

// With variable refresh, a monitor that gets no new frame repeats the last at its slowest rate.
uint64_t VirtualCard::vblankInterval(uint32_t crtc) const {
    return heads_[crtc].period * (heads_[crtc].screen.variableRefresh ? 2 : 1);
}

Vblank VirtualCard::lastVblank(uint32_t crtc) const {
    const Vblank& origin = heads_[crtc].origin;
    const uint64_t now = clock_.now();
    if (!state_.heads[crtc][Key::Active] || now < origin.time) return origin;
    const uint64_t elapsed = (now - origin.time) / vblankInterval(crtc);
    return {origin.sequence + elapsed, origin.time + elapsed * vblankInterval(crtc)};
}

// Runs while state_ is still the earlier one.
void VirtualCard::startFlip(uint32_t crtc, const Commit& commit, bool modeset) {
    Head& head = heads_[crtc];
    const VirtualHeadState& next = commit.state.heads[crtc];
    const bool blocking = !(commit.flags & DRM_MODE_ATOMIC_NONBLOCK);
    const uint64_t now = clock_.now();
    Vblank last = lastVblank(crtc);
    if (modeset) {
        answerVblankRequests(crtc, true);
        last.time = now + (blocking ? 0 : hardware_.modesetDuration);
        head.origin = last;
        head.period = refreshOf(next.mode).period;
        head.running = head.screen.variableRefresh = false;
        for (uint32_t display = 0; display < hardware_.displayCount; ++display) {
            if (!(commit.state.connectorsOn(crtc) & bit(display))) continue;
            sockets_[display].trained = true;
            sockets_[display].crtc = crtc;
        }
        if (const auto* primary = memory_.framebuffer(commit.state.planes[hardware_.primaries[crtc]][Key::FbId])) {
            head.enabledFormat = primary->format;
            head.enabledPitch = primary->pitches[0];
        }
        head.screen.modesets += next[Key::Active];
    }
    head.pending = true;
    head.pendingEvent = commit.flags & DRM_MODE_PAGE_FLIP_EVENT;
    head.pendingTorn = commit.flags & DRM_MODE_PAGE_FLIP_ASYNC;
    head.userData = commit.userData;
    head.damage = commit.damage;
    if (blocking || !next[Key::Active] || head.pendingTorn || !hardware_.vblank) {
        head.stamp = last;
        head.due = blocking ? now : std::max(now, last.time);
        return;
    }
    const bool tooNear = hardware_.flipLeadTime && now + hardware_.flipLeadTime > last.time + head.period;
    const uint32_t late = std::exchange(head.delay, 0) + tooNear;
    head.due = std::max(now, last.time + head.period) + late * vblankInterval(crtc);
    head.stamp = {last.sequence + 1 + late, head.due};
}

Vblank VirtualCard::reported(const Vblank& vblank) const {
    return {hardware_.has(Habit::StuckSequence) ? 0 : vblank.sequence,
            hardware_.has(Habit::ZeroTimes) ? 0 : vblank.time};
}

void VirtualCard::latchConnector(uint32_t display, VirtualScreen& screen) {
    const Socket& socket = sockets_[display];
    const VirtualHeadState& state = state_.heads[display];
    screen.variableRefresh = state_.heads[socket.crtc][Key::VrrEnabled] && socket.monitor.variableRefresh;
    screen.hdr = state.hdr;
    for (uint32_t choice = 0; const char* name = choiceName(Key::Colorspace, choice); ++choice) {
        if (choiceValue(Key::Colorspace, choice) == state[Key::Colorspace]) screen.colourSpace = name;
    }
    if (*hardware_.captureDirectory && lit(display)) capture(display);
}

void VirtualCard::latch(uint32_t crtc) {
    Head& head = heads_[crtc];
    const VirtualHeadState& state = state_.heads[crtc];
    head.pending = false;
    head.origin = head.stamp;
    head.running = state[Key::Active] != 0;
    std::copy_n(state_.planes, hardware_.planeCount, head.latched);

    VirtualScreen& screen = head.screen;
    screen.width = state.mode.hdisplay;
    screen.height = state.mode.vdisplay;
    screen.flips += head.running;
    screen.tornFlips += head.pendingTorn;
    screen.lastFlipTime = std::min(head.due, clock_.now());
    screen.damageCount = head.damage.count;
    screen.damageBounds = head.damage.bounds;
    screen.timings = state.mode;
    for (uint32_t display = 0; display < hardware_.displayCount; ++display) {
        if (sockets_[display].crtc == crtc && state_.connectorsOn(crtc) & bit(display)) latchConnector(display, screen);
    }

    if (!head.pendingEvent || std::exchange(loseFlipEvent_, false)) return;
    const Vblank stamp = hardware_.vblank ? reported(head.stamp) : Vblank{0, head.due};
    events_[eventCount_++].flip = {{DRM_EVENT_FLIP_COMPLETE, sizeof(EventRecord)},
                                   head.userData,
                                   uint32_t(stamp.time / kSecond),
                                   uint32_t(stamp.time % kSecond / 1000),
                                   uint32_t(stamp.sequence),
                                   kFirstCrtc + crtc};
}

int VirtualCard::getSequence(drm_crtc_get_sequence& request) const {
    const uint32_t crtc = request.crtc_id - kFirstCrtc;
    if (!hardware_.vblank) return hardware_.kernel <= 419 ? -EINVAL : -EOPNOTSUPP;
    if (crtc >= hardware_.displayCount) return -ENOENT;
    if (!state_.heads[crtc][Key::Active]) return -EINVAL;
    const Vblank last = reported(lastVblank(crtc));
    request = {request.crtc_id, 1, last.sequence, int64_t(last.time)};
    return 0;
}

int VirtualCard::queueSequence(drm_crtc_queue_sequence& request) {
    drm_crtc_get_sequence current{request.crtc_id};
    if (const int result = getSequence(current)) return result;
    if (!hasEventRoom()) return -ENOMEM;
    if (request.flags & DRM_CRTC_SEQUENCE_RELATIVE)
        request.sequence += lastVblank(request.crtc_id - kFirstCrtc).sequence;
    vblankRequests_[vblankRequestCount_++] = {request.crtc_id - kFirstCrtc, request.sequence, request.user_data};
    return 0;
}

bool VirtualCard::hasEventRoom() const {
    uint32_t outstanding = eventCount_ + vblankRequestCount_;
    for (const Head& head : heads_) outstanding += head.pending && head.pendingEvent;
    return outstanding < kMaxEvents;
}

void VirtualCard::answerVblankRequests(uint32_t crtc, bool all) {
    if (vblankRequestCount_ == 0) return;
    const Vblank last = lastVblank(crtc);
    uint32_t kept = 0;
    for (const VblankRequest& request : std::span(vblankRequests_, vblankRequestCount_)) {
        if (request.crtc != crtc || (!all && request.sequence > last.sequence)) {
            vblankRequests_[kept++] = request;
            continue;
        }
        events_[eventCount_++].vblank = {{DRM_EVENT_CRTC_SEQUENCE, sizeof(EventRecord)},
                                         request.userData,
                                         int64_t(reported(last).time),
                                         reported(last).sequence};
    }
    vblankRequestCount_ = kept;
}

void VirtualCard::catchUp() {
    for (uint32_t crtc = 0; crtc < hardware_.displayCount; ++crtc) {
        if (heads_[crtc].pending && heads_[crtc].due <= clock_.now()) latch(crtc);
        answerVblankRequests(crtc, false);
    }
    dropClosedFramebuffers();
}

void VirtualCard::schedule() {
    uint64_t next = eventCount_ > 0 ? 0 : kNever;
    for (const Head& head : heads_) next = head.pending ? std::min(next, head.due) : next;
    for (const VblankRequest& request : std::span(vblankRequests_, vblankRequestCount_)) {
        const Vblank& origin = heads_[request.crtc].origin;
        const uint64_t ahead = request.sequence > origin.sequence ? request.sequence - origin.sequence : 0;
        next = std::min(next, origin.time + ahead * vblankInterval(request.crtc));
    }
    eventAlarm_.set(next);
}

void VirtualCard::composeRow(uint32_t crtc, uint32_t y, uint32_t* row) {
    const Head& head = heads_[crtc];
    std::fill_n(row, head.screen.width, 0);
    const VirtualPlaneState* stack[kVirtualPlanes];
    uint32_t count = 0;
    for (const VirtualPlaneState& plane : std::span(head.latched, hardware_.planeCount)) {
        if (plane[Key::CrtcId] != kFirstCrtc + crtc) continue;
        uint32_t at = count++;
        for (; at > 0 && (*stack[at - 1])[Key::Zpos] > plane[Key::Zpos]; --at) stack[at] = stack[at - 1];
        stack[at] = &plane;
    }
    for (const VirtualPlaneState* plane : std::span(stack, count)) {
        const VirtualFramebuffer* framebuffer = memory_.framebuffer((*plane)[Key::FbId]);
        if (!framebuffer) continue;
        VirtualFramebuffer scanned = *framebuffer;
        if (hardware_.has(Habit::LayoutAtEnable) && plane == &head.latched[hardware_.primaries[crtc]]) {
            // The hardware would go on past the end of the buffer. Those rows are left black.
            scanned.format = head.enabledFormat;
            scanned.pitches[0] = head.enabledPitch;
            if ((plane->source().y + y + 1) * size_t(head.enabledPitch) > scanned.buffer.size()) continue;
        }
        blendPlaneRow(*plane, scanned, y, {row, head.screen.width});
    }
    const VirtualHeadState& state = state_.heads[crtc];
    for (uint32_t x = 0; x < head.screen.width && state[Key::GammaLut]; ++x) {
        row[x] = state.gamma[row[x] >> 16] << 16 | state.gamma[row[x] >> 8 & 255] << 8 | state.gamma[row[x] & 255];
    }
}

void VirtualCard::capture(uint32_t display) {
    const uint32_t crtc = sockets_[display].crtc;
    const VirtualScreen& screen = heads_[crtc].screen;
    char path[320];
    std::snprintf(path, sizeof path, "%s/display%u-%06u.png", hardware_.captureDirectory, display,
                  ++sockets_[display].captures);
    const Scratch<uint32_t> rows(host_, 2 * screen.width);
    int error = ENOMEM;
    if (rows.data()) {
        PngWriter writer(path, screen.width, screen.height);
        const auto row = [&](uint32_t y) { return rows.data() + y % 2 * screen.width; };
        for (uint32_t y = 0; y < screen.height; ++y) {
            composeRow(crtc, y, row(y));
            writer.addRow(row(y), y > 0 ? row(y - 1) : nullptr);
        }
        error = writer.finish();
    }
    if (error && !std::exchange(captureFailed_, true)) {
        warn(host_, "cannot save %.150s (%s); make room there, or unset VITRINE_CAPTURE", path, std::strerror(error));
    }
}

}  // namespace vitrine::kms
