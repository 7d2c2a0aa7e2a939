#include "kms/display/hotplug_watcher.h"

namespace vitrine::kms {
namespace {

constexpr uint64_t kProbeRetry = 500 * kMillisecond;
constexpr uint64_t kRestartPause = 5 * kSecond;

}  // namespace

int HotplugWatcher::probe(bool atStart, uint32_t& changed) {
    const bool held = !card_.mastership.hold();
    const bool asMaster = held && !card_.mastership.away();
    probedAsMaster_ = asMaster && (probedAsMaster_ || stale_ == ~0u);
    const int result = heads_.probe(stale_, atStart, changed);
    if (held) card_.mastership.release();
    if (result == 0) stale_ = 0;
    return result;
}

int HotplugWatcher::probeAtStart() {
    uint32_t changed = 0;
    const int result = probe(true, changed);
    for (Head* head : heads_) head->events.clear();
    return result;
}

void HotplugWatcher::distrust(bool failedToo) {
    if (!probedAsMaster_) stale_ = ~0u;
    if (!card_.gone() && stale_ && (failedToo || !probedAsMaster_)) probeAt_ = 0;
}

void HotplugWatcher::hear(const Hotplug& news) {
    uint32_t named = 0;
    for (const Head* head : heads_)
        named |= head->pipe.connector.object.id() == news.connector ? bit(head->pipe.index) : 0;
    stale_ |= named ? named : ~0u;
    if (news.pulse) pulsed_ |= named;
    unnamedPulse_ |= news.pulse && !news.connector;
    probeAt_ = card_.gone() ? kNever : 0;
}

int HotplugWatcher::follow() {
    if (card_.gone()) return 0;
    for (Hotplug news; card_.device.takeHotplug(news);) hear(news);
    if (card_.now() < probeAt_) return 0;
    uint32_t changed = 0;
    const int result = card_.check(probe(false, changed));
    probeAt_ = result == 0 ? kNever : card_.now() + kProbeRetry;
    event_ |= changed || pulsed_ || unnamedPulse_;
    // A change accounts for a pulse that names nobody. Without one, any monitor may have been the cause.
    const bool unexplained = std::exchange(unnamedPulse_, false) && !changed;
    const uint32_t pulsed = std::exchange(pulsed_, 0);
    restartSignals(unexplained ? ~0u : pulsed & ~changed);
    return result;
}

// A monitor that was gone and back before we looked still needs a modeset; a panel is never gone. A modeset can itself
// pulse the detect line, hence the pause.
void HotplugWatcher::restartSignals(uint32_t heads) {
    for (Head* head : heads_) {
        uint64_t& next = nextRestartAt_[head->pipe.index];
        if (!(heads & bit(head->pipe.index)) || !head->link.lit() || head->pipe.connector.isPanel()) continue;
        if (card_.now() < next) continue;
        next = card_.now() + kRestartPause;
        head->committer.restartSignal();
    }
}

void HotplugWatcher::end() {
    event_ = true;
    probeAt_ = kNever;
}

}  // namespace vitrine::kms
