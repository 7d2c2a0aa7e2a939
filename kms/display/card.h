#pragma once

#include <cstdint>

#include "kms/display/hotplug_watcher.h"

namespace vitrine::kms {

// An open DRM card with its displays and planes. Every method is thread-safe.
class Card {
public:
    // Borrows the device, the clock and the options' strings.
    static Error open(const Host& host, Clock& clock, Device& device, const Options& options, Card*& card);
    // Puts the earlier pictures back. Every framebuffer must have been released.
    void close();

    Card(const Host& host, Clock& clock, Device& device, const Options& options);

    const Device& device() const { return context_.device; }
    bool atomic() const { return context_.hardware.atomic; }
    bool gone() const { return context_.gone(); }
    // Catches up with hotplug for a caller that is about to list displays. Events stay queued for nextEvent().
    Error refresh();

    // Displays keep their place and address while the card is open, plugged in or not.
    uint32_t displayCount() const { return heads_.size(); }
    Display& display(uint32_t index) const { return heads_[index].display; }
    uint32_t planeCount() const { return context_.hardware.planes().size(); }
    const Plane& plane(uint32_t index) const { return *context_.hardware.planes()[index]; }
    // The display that shows a picture on the plane, if any.
    Display* planeUser(const Plane& plane) const;

    Error createFramebuffer(uint32_t width, uint32_t height, Format format, Framebuffer*& framebuffer) {
        return context_.allocator.create(width, height, format, framebuffer);
    }

    // Readable when nextEvent() has work to do. Recovery happens there, so poll it whenever a display is claimed.
    int fd() const { return context_.poller.fd(); }
    // Never waits. Call it until it returns false.
    bool nextEvent(Event& event);

private:
    Error start();
    void followTerminal();
    void followRemoval();
    bool takeEvent(Event& event);
    void schedule();

    mutable CardContext context_;
    HeadList heads_;
    HotplugWatcher hotplug_;
    bool removalFollowed_ = false;
};

}  // namespace vitrine::kms
