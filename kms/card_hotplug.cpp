// Keeps the displays in step with what is plugged in.
#include "kms/card.h"

namespace vitrine::kms {
namespace {

constexpr uint64_t kProbeRetry = 500 * kMillisecond;
constexpr uint64_t kRetrainPause = 5 * kSecond;

}  // namespace

Error Card::refresh() {
    const Turn turn(*this);
    // The kernel answers others than the master from its cache, which may be empty.
    if (probeAt_ != kNever || !probedAsMaster_) probeAt_ = 0;
    return followHotplug();
}

Error Card::followHotplug() {
    const Hotplug news = device_.takeHotplug();
    if (gone_ || (news == Hotplug::None && clock_.now() < probeAt_)) return {};
    bool changed = false;
    const int result = check(probe(changed));
    probeAt_ = result == 0 || gone_ ? kNever : clock_.now() + kProbeRetry;
    hotplugEvent_ |= changed || news == Hotplug::Pulse;
    if (news == Hotplug::Pulse && !changed) retrainAfterPulse();
    return result == 0 ? Error{} : failCall(result, device_.name(), "read its connectors");
}

// A monitor that was gone and back before we looked still needs a modeset. A modeset can itself pulse the detect
// line, hence the pause.
void Card::retrainAfterPulse() {
    if (clock_.now() < nextRetrainAt_) return;
    nextRetrainAt_ = clock_.now() + kRetrainPause;
    for (Display* display : displays()) {
        if (!display->lit_) continue;
        display->needsCycle_ = true;
        display->loseScreen();
    }
}

int Card::probe(bool& changed) {
    const bool held = !mastership_.hold();
    probedAsMaster_ = held && !mastership_.away();
    Resources resources;
    int result = resources.read(device_);
    for (Display* display : displays()) {
        if (result == 0) result = display->probe(display->connector_.object.id(), changed);
    }
    for (uint32_t i = 0; result == 0 && i < resources.connectorCount; ++i) {
        result = addDisplay(resources.connectors[i], changed);
    }
    // Displays that are already lit choose first, so that each keeps its CRTC and its picture.
    for (const bool onlyCurrent : {true, false}) {
        for (Display* display : displays()) {
            if (result == 0) result = assignCrtc(*display, onlyCurrent);
        }
    }
    for (Display* display : displays()) {
        if (result == 0) result = display->chooseFirstMode();
    }
    if (held) mastership_.release();
    return result;
}

int Card::addDisplay(uint32_t connectorId, bool& changed) {
    const uint32_t index = displayCount_;
    for (const Display* display : displays()) {
        if (display->connector_.object.id() == connectorId) return 0;
    }
    if (index == kMaxDisplays) return 0;
    Display* display = host_.create<Display>(*this, index);
    const int result = display ? display->probe(connectorId, changed) : -ENOMEM;
    if (result != 0) {
        host_.destroy(display);
        return result;
    }
    displays_[index] = display;
    hardware_.connectors[hardware_.connectorCount++] = &display->connector_;
    displayCount_ = index + 1;
    return 0;
}

Display* Card::crtcHolder(const Crtc& crtc) const {
    for (Display* display : displays()) {
        if (display->pipe_.crtc == &crtc) return display;
    }
    return nullptr;
}

int Card::assignCrtc(Display& display, bool onlyCurrent) {
    if (display.pipe_.crtc || !display.offered()) return 0;
    uint32_t current = 0;
    if (const int result = display.connector_.currentCrtc(device_, current)) return result;
    Crtc* chosen = nullptr;
    for (Crtc* crtc : hardware_.crtcs()) {
        if (!crtc->primary || !(display.connector_.possibleCrtcs & bit(crtc->index))) continue;
        if (onlyCurrent && crtc->object.id() != current) continue;
        const Display* holder = crtcHolder(*crtc);
        if (holder && (holder->offered() || holder->engaged_ || holder->isLent())) continue;
        if (!chosen || (!holder && crtcHolder(*chosen))) chosen = crtc;
    }
    if (!chosen) return 0;
    if (Display* holder = crtcHolder(*chosen)) holder->pipe_.crtc = nullptr;
    display.pipe_.crtc = chosen;
    return 0;
}

}  // namespace vitrine::kms
