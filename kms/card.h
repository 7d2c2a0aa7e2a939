#pragma once

#include <cstdint>

#include "kms/buffer.h"
#include "kms/clock.h"
#include "kms/display.h"
#include "kms/host.h"
#include "kms/options.h"

namespace vitrine::kms {

class Device;

// An open DRM card with its displays and planes. Every method is thread-safe.
class Card {
public:
    // Borrows the device, the clock and the options' strings.
    static Error open(const Host& host, Clock& clock, Device& device, const Options& options, Card*& card);
    // Puts the earlier pictures back. Every buffer must have been released.
    void close();

    // Displays keep their place and address while the card is open, plugged in or not.
    uint32_t displayCount() const;
    Display& display(uint32_t index) const;
    uint32_t planeCount() const;
    const Plane& plane(uint32_t index) const;
    // The display that shows a picture on the plane, if any.
    Display* planeUser(const Plane& plane) const;

    Error createBuffer(uint32_t width, uint32_t height, Format format, Buffer*& buffer);

    // Readable when nextEvent() has work to do. Recovery happens there, so poll it whenever a display is claimed.
    int fd() const;
    // Never waits. Call it until it returns false.
    bool nextEvent(Event& event);
    bool gone() const;
};

}  // namespace vitrine::kms
