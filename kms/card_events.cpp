#include <algorithm>
#include <cstring>

#include "kms/card.h"

namespace vitrine::kms {

bool Card::nextEvent(Event& event) {
    const Turn turn(*this);
    if (takeEvent(event)) return true;
    // Before the events are read, or a process that is stopped in between would take its flip for lost.
    const uint64_t now = clock_.now();
    readEvents(device_);
    for (Display* display : displays()) {
        if (display->isLent()) readEvents(display->lent_);
    }
    followTerminal();
    followHotplug();  // a failed probe is tried again by itself
    for (Display* display : displays()) display->tick(now);
    return takeEvent(event);
}

bool Card::takeEvent(Event& event) {
    for (Display* display : displays()) {
        if (display->takeEvent(event)) return true;
    }
    event = {EventKind::Hotplug};
    return std::exchange(hotplugEvent_, false);
}

void Card::readEvents(Device& device) {
    if (gone_) return;
    union Record {
        drm_event header;
        drm_event_vblank flip;
        drm_event_crtc_sequence vblank;
    };
    uint8_t bytes[32 * sizeof(Record)];
    const int size = check(device.readEvents(bytes, sizeof bytes));
    for (int at = 0; at + int(sizeof(drm_event)) <= size;) {
        Record record{};
        std::memcpy(&record, bytes + at, std::min<size_t>(sizeof record, size - at));
        at += int(std::clamp<uint32_t>(record.header.length, sizeof(drm_event), sizeof bytes));
        // Both kinds of record start with the tag, whose low byte is the display.
        const uint32_t index = record.flip.user_data & 0xff;
        if (index >= displayCount_) continue;
        if (record.header.type == DRM_EVENT_FLIP_COMPLETE) displays_[index]->onFlipEvent(record.flip);
        if (record.header.type == DRM_EVENT_CRTC_SEQUENCE) displays_[index]->onVblankEvent(record.vblank);
    }
}

void Card::followTerminal() {
    for (Terminal::Switch change; (change = terminal_.takeSwitch()) != Terminal::Switch::None;) {
        const bool leaving = change == Terminal::Switch::Leaving;
        for (Display* display : displays()) {
            if (!display->engaged_ || display->isLent()) continue;
            if (leaving) display->restoreEarlierPicture();
            display->loseScreen();
        }
        if (leaving) {
            mastership_.leave();
            terminal_.letGo();
        } else {
            mastership_.comeBack();
            if (!probedAsMaster_) probeAt_ = 0;
        }
    }
}

void Card::schedule() {
    uint64_t next = hotplugEvent_ ? 0 : probeAt_;
    for (const Display* display : displays()) next = std::min(next, display->deadline());
    alarm_.set(next);
}

int Card::check(int result) {
    if (result != -ENODEV || gone_.exchange(true)) return result;
    warn(failCall(result, device_.name(), "reach the driver"));
    unwatch(device_.eventFd());
    hotplugEvent_ = true;
    probeAt_ = kNever;
    for (Display* display : displays()) {
        unwatch(display->lent_.eventFd());
        display->connector_.connected = false;
        display->finishFlipUnseen();
        display->loseScreen();
    }
    return result;
}

}  // namespace vitrine::kms
