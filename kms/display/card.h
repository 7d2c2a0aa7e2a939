#pragma once

#include <cstdint>

#include "kms/display/hotplug_watcher.h"

namespace vitrine::kms {

// An open DRM card with its displays and planes. It belongs to a CardSet, and outlasts its hardware.
class Card {
public:
    Card(Seat& seat, Device& device, bool borrowedMaster);

    // These are thread-safe.

    const Device& device() const { return context_.device; }
    const Hardware& hardware() const { return context_.hardware; }
    bool atomic() const { return hardware().atomic; }
    bool gone() const { return context_.gone(); }
    void warn(const Error& error) const { context_.warn(error); }

    // Displays keep their place and address, plugged in or not.
    uint32_t displayCount() const { return heads_.size(); }
    Display& display(uint32_t index) const { return heads_[index].display; }
    uint32_t planeCount() const { return hardware().planes().size(); }
    const Plane& plane(uint32_t index) const { return *hardware().planes()[index]; }
    // Planes are numbered across the set, as Vulkan's plane indices are. Null for a number that is not this card's.
    const Plane* findPlane(uint32_t number) const {
        return number - firstPlane_ < planeCount() ? &plane(number - firstPlane_) : nullptr;
    }
    uint32_t firstPlane() const { return firstPlane_; }
    // The display that shows a picture on the plane, if any.
    Display* planeUser(const Plane& plane) const;

    Error createFramebuffer(uint32_t width, uint32_t height, Format format, Framebuffer*& framebuffer) {
        return context_.allocator.create(width, height, format, framebuffer);
    }

    // The rest is for the set, which holds the seat's lock.

    Error start();
    void numberPlanesFrom(uint32_t first) { firstPlane_ = first; }
    const HeadList& heads() const { return heads_; }
    CardContext& context() { return context_; }
    HotplugWatcher& hotplug() { return hotplug_; }

    // Before the terminal leaves, and after the seat has said that it has left or returned.
    void yieldScreens();
    void followTerminal();
    // Reads the kernel's events, and does what was due by `now`.
    void work(uint64_t now);
    bool takeEvent(Event& event);
    uint64_t deadline();

private:
    void followRemoval();

    CardContext context_;
    HeadList heads_;
    HotplugWatcher hotplug_;
    uint32_t firstPlane_ = 0;
    bool removalFollowed_ = false;
};

}  // namespace vitrine::kms
