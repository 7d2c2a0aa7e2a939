#include "runtime/present/event_fences.h"

#include "kms/display/card.h"
#include "runtime/sync/fence.h"

namespace vitrine::present {

bool EventFences::add(Fence& fence, kms::Display* display) {
    if (!watches_.push({&fence, display, display ? display->lastVblank().sequence : 0})) return false;
    if (display) display->requestVblank();
    return true;
}

void EventFences::remove(Fence& fence) {
    for (size_t i = watches_.size(); i-- > 0;) {
        if (watches_[i].fence == &fence) watches_.erase(i);
    }
}

void EventFences::handle(const kms::Event& event) {
    if (event.kind != kms::EventKind::Vblank && event.kind != kms::EventKind::Hotplug) return;
    bool stillWaiting = false;
    for (size_t i = watches_.size(); i-- > 0;) {
        const Watch watch = watches_[i];
        if (watch.display != event.display) continue;
        if (watch.display && event.vblank.sequence <= watch.sequence) {
            stillWaiting = true;
            continue;
        }
        watches_.erase(i);
        watch.fence->signal();
    }
    if (stillWaiting) event.display->requestVblank();
}

void EventFences::signalOrphans() {
    for (size_t i = watches_.size(); i-- > 0;) {
        const Watch watch = watches_[i];
        if (!watch.display || !watch.display->card().gone()) continue;
        watches_.erase(i);
        watch.fence->signal();
    }
}

}  // namespace vitrine::present
