// Turns one input device's evdev events into pointer events. It makes no system calls.
#pragma once

#include <linux/input.h>

#include <array>
#include <vector>

#include "board/kiosk/pointer.h"

namespace vitrine::kiosk {

constexpr int kMaxFingers = 16;

struct PointerDevice {
    enum class Kind { Multitouch, SingleTouch, Tablet, Mouse };
    struct Axis {
        int minimum = 0;
        int maximum = 0;
        // The kernel sends only changes, so each slot's first touch can lack a coordinate.
        std::array<int, kMaxFingers> values = {};
    };

    Kind kind = Kind::Mouse;
    Axis x, y;
    int slot = 0;
};

class EvdevDecoder {
public:
    // Contacts are numbered from `firstContact`.
    EvdevDecoder(const PointerDevice& device, const board::Orientation& orientation, int firstContact);

    void feed(const input_event& event, std::vector<PointerEvent>& out);
    // Ends the contacts without tapping, for a device that has gone or has lost events.
    void cancel(std::vector<PointerEvent>& out);

private:
    struct Finger {
        bool down = false;
        bool reportedDown = false;
        bool replaced = false;  // the slot passed straight to another finger
        bool moved = false;
    };

    void feedAbsolute(int code, int value);
    void feedRelative(int code, int value);
    void report(double time, std::vector<PointerEvent>& out);
    PointerEvent eventFor(PointerEvent::Kind kind, int slot, double time) const;
    bool hasCursor() const;

    PointerDevice device_;
    board::Orientation orientation_;
    int firstContact_;
    std::array<Finger, kMaxFingers> fingers_;
    board::Point mouse_;
    int wheel_ = 0;
};

}  // namespace vitrine::kiosk
