#include "kms/display/hotplug_watcher.h"

namespace vitrine::kms {
namespace {

constexpr uint64_t kProbeRetry = 500 * kMillisecond;
constexpr uint64_t kRestartPause = 5 * kSecond;

}  // namespace

int HotplugWatcher::probe(bool atStart, bool& changed) {
    const bool held = !card_.mastership.hold();
    probedAsMaster_ = held && !card_.mastership.away();
    const int result = heads_.probe(atStart, changed);
    if (held) card_.mastership.release();
    return result;
}

int HotplugWatcher::probeAtStart() {
    bool changed = false;
    const int result = probe(true, changed);
    for (Head* head : heads_) head->events.clear();
    return result;
}

void HotplugWatcher::distrust(bool failedToo) {
    if (!card_.gone() && (!probedAsMaster_ || (failedToo && probeAt_ != kNever))) probeAt_ = 0;
}

int HotplugWatcher::follow() {
    const Hotplug news = card_.device.takeHotplug();
    if (card_.gone() || (news == Hotplug::None && card_.now() < probeAt_)) return 0;
    bool changed = false;
    const int result = card_.check(probe(false, changed));
    probeAt_ = result == 0 ? kNever : card_.now() + kProbeRetry;
    event_ |= changed || news == Hotplug::Pulse;
    if (news == Hotplug::Pulse && !changed) restartSignals();
    return result;
}

// A monitor that was gone and back before we looked still needs a modeset. A modeset can itself pulse the detect
// line, hence the pause.
void HotplugWatcher::restartSignals() {
    if (card_.now() < nextRestartAt_) return;
    nextRestartAt_ = card_.now() + kRestartPause;
    for (Head* head : heads_) {
        if (head->link.lit()) head->committer.restartSignal();
    }
}

void HotplugWatcher::end() {
    event_ = true;
    probeAt_ = kNever;
}

}  // namespace vitrine::kms
