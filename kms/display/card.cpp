#include "kms/display/card.h"

#include <algorithm>

#include "kms/base/guard.h"

namespace vitrine::kms {

Card::Card(Seat& seat, Device& device, bool borrowedMaster)
    : context_(seat, device, borrowedMaster), heads_(*this, context_), hotplug_(context_, heads_) {}

Error Card::start() {
    if (Error error = context_.open()) return error;
    if (const int result = hotplug_.probeAtStart()) return failCall(result, device().name(), "read its connectors");
    return heads_.size() > 0 ? Error{} : renderOnly(device().name());
}

Display* Card::planeUser(const Plane& plane) const {
    const Guard guard(context_.seat.mutex);
    Head* user = heads_.planeUser(plane);
    return user ? &user->display : nullptr;
}

void Card::work(uint64_t now) {
    heads_.readEvents();
    static_cast<void>(hotplug_.follow());
    for (Head* head : heads_) {
        head->committer.tick(now);
        head->vblanks.tick(now);
    }
}

bool Card::takeEvent(Event& event) {
    followRemoval();
    for (Head* head : heads_) {
        if (!head->events.take(event)) continue;
        event.display = &head->display;
        return true;
    }
    event = {EventKind::Hotplug};
    return hotplug_.takeEvent();
}

void Card::yieldScreens() {
    for (Head* head : heads_) {
        if (!head->pipe.lease.active() && !context_.mastership.borrowed()) head->committer.restoreEarlierPicture();
    }
}

void Card::followTerminal() {
    if (context_.mastership.borrowed()) return;
    for (Head* head : heads_) {
        if (head->committer.engaged() && !head->pipe.lease.active()) head->committer.loseScreen();
    }
    context_.mastership.follow();
    if (!context_.seat.away) hotplug_.distrust(false);
}

// Any call of any display may find the card gone. Here the others learn of it.
void Card::followRemoval() {
    if (!gone() || std::exchange(removalFollowed_, true)) return;
    hotplug_.end();
    for (Head* head : heads_) {
        head->pipe.lease.mute();
        head->pipe.connector.connected = false;
        head->flips.finishUnmeasured();
        head->committer.loseScreen();
    }
    // GBM makes calls of its own on the descriptor.
    if (!context_.options.gbm) context_.device.sever();
}

uint64_t Card::deadline() {
    followRemoval();
    uint64_t next = hotplug_.deadline();
    for (const Head* head : heads_) next = std::min(next, head->deadline());
    return next;
}

}  // namespace vitrine::kms
