#include "kms/display/card.h"

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/base/guard.h"

namespace vitrine::kms {

Card::Card(const Host& host, Clock& clock, Device& device, const Options& options)
    : context_(host, clock, device, options), heads_(*this, context_), hotplug_(context_, heads_) {}

Error Card::open(const Host& host, Clock& clock, Device& device, const Options& options, Card*& card) {
    card = host.create<Card>(host, clock, device, options);
    if (!card) return outOfMemory();
    Error error = card->start();
    if (error) std::exchange(card, nullptr)->close();
    return error;
}

void Card::close() { context_.host.destroy(this); }

Error Card::start() {
    if (Error error = context_.open()) return error;
    if (const int result = hotplug_.probeAtStart()) return failCall(result, device().name(), "read its connectors");

    char names[128] = "";
    for (const Head* head : heads_) {
        if (head->pipe.connector.name.matches(context_.options.connector)) return {};
        const size_t length = std::strlen(names);
        std::snprintf(names + length, sizeof names - length, "%s%s", length ? ", " : "", head->pipe.name());
    }
    if (!names[0]) return renderOnly(device().name());
    return fail(Fault::NoCard, "VITRINE_CONNECTOR=%.32s is not on %s; use one of %s", context_.options.connector,
                device().name(), names);
}

Error Card::refresh() {
    const Guard guard(context_.mutex);
    hotplug_.distrust(true);
    const int result = hotplug_.follow();
    schedule();
    return errorOf(result, device().name(), "read its connectors");
}

Display* Card::planeUser(const Plane& plane) const {
    const Guard guard(context_.mutex);
    Head* user = heads_.planeUser(plane);
    return user ? &user->display : nullptr;
}

bool Card::nextEvent(Event& event) {
    const Guard guard(context_.mutex);
    bool found = takeEvent(event);
    if (!found) {
        // Read first: a process that is stopped between the two must not take a finished flip for an overdue one.
        const uint64_t now = context_.now();
        heads_.readEvents();
        followTerminal();
        static_cast<void>(hotplug_.follow());
        for (Head* head : heads_) {
            head->committer.tick(now);
            head->vblanks.tick(now);
        }
        found = takeEvent(event);
    }
    schedule();
    return found;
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

void Card::followTerminal() {
    Terminal& terminal = context_.seat.terminal();
    for (Terminal::Switch change; (change = terminal.takeSwitch()) != Terminal::Switch::None;) {
        const bool leaving = change == Terminal::Switch::Leaving;
        for (Head* head : heads_) {
            if (!head->committer.engaged() || head->pipe.lease.active()) continue;
            if (leaving) head->committer.restoreEarlierPicture();
            head->committer.loseScreen();
        }
        if (leaving) {
            context_.mastership.leave();
            terminal.letGo();
        } else {
            context_.mastership.comeBack();
            hotplug_.distrust(false);
        }
    }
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
}

void Card::schedule() {
    followRemoval();
    uint64_t next = hotplug_.deadline();
    for (const Head* head : heads_) next = std::min(next, head->deadline());
    context_.wakeAt(next);
}

}  // namespace vitrine::kms
