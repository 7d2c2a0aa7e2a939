#include "board/kiosk/evdev_decoder.h"

#include <utility>

namespace vitrine::kiosk {
namespace {

using DeviceKind = PointerDevice::Kind;
using Kind = PointerEvent::Kind;

float fraction(const PointerDevice::Axis& axis, int slot) {
    const double span = double(axis.maximum) - axis.minimum + 1;
    return float(std::clamp((double(axis.values[slot]) - axis.minimum + 0.5) / span, 0.0, 1.0));
}

}  // namespace

EvdevDecoder::EvdevDecoder(const PointerDevice& device, const board::Orientation& orientation, int firstContact)
    : device_(device),
      orientation_(orientation),
      firstContact_(firstContact),
      mouse_(orientation.toUpright({0.5f, 0.5f})) {}

bool EvdevDecoder::hasCursor() const { return device_.kind == DeviceKind::Tablet || device_.kind == DeviceKind::Mouse; }

void EvdevDecoder::feed(const input_event& event, std::vector<PointerEvent>& out) {
    if (event.type == EV_ABS) feedAbsolute(event.code, event.value);
    if (event.type == EV_REL) feedRelative(event.code, event.value);
    if (event.type == EV_KEY && device_.kind != DeviceKind::Multitouch &&
        (event.code == BTN_TOUCH || event.code == BTN_LEFT)) {
        fingers_[0].down = event.value != 0;
    }
    if (event.type == EV_SYN && event.code == SYN_REPORT)
        report(event.input_event_sec + event.input_event_usec * 1e-6, out);
}

void EvdevDecoder::feedAbsolute(int code, int value) {
    // A multitouch screen repeats its first finger as ABS_X and ABS_Y.
    const bool multitouch = device_.kind == DeviceKind::Multitouch;
    if (multitouch && code == ABS_MT_SLOT) device_.slot = value;
    if (device_.slot < 0 || device_.slot >= kMaxFingers) return;

    Finger& finger = fingers_[device_.slot];
    if (code == (multitouch ? ABS_MT_POSITION_X : ABS_X)) {
        device_.x.values[device_.slot] = value;
        finger.moved = true;
    } else if (code == (multitouch ? ABS_MT_POSITION_Y : ABS_Y)) {
        device_.y.values[device_.slot] = value;
        finger.moved = true;
    } else if (multitouch && code == ABS_MT_TRACKING_ID) {
        finger.down = value >= 0;
        finger.replaced = finger.down && finger.reportedDown;
    }
}

// A mouse moves as its user sees the picture, however the panel is mounted.
void EvdevDecoder::feedRelative(int code, int value) {
    const VkExtent2D size = orientation_.uprightSize();
    if (code == REL_X) mouse_.x = std::clamp(mouse_.x + value, 0.0f, size.width - 1.0f);
    if (code == REL_Y) mouse_.y = std::clamp(mouse_.y + value, 0.0f, size.height - 1.0f);
    if (code == REL_X || code == REL_Y) fingers_[0].moved = true;
    if (code == REL_WHEEL) wheel_ = value;
}

PointerEvent EvdevDecoder::eventFor(Kind kind, int slot, double time) const {
    const board::Point position = device_.kind == DeviceKind::Mouse
                                      ? mouse_
                                      : orientation_.toUpright({fraction(device_.x, slot), fraction(device_.y, slot)});
    return {kind, firstContact_ + slot, position, time, hasCursor()};
}

void EvdevDecoder::report(double time, std::vector<PointerEvent>& out) {
    for (int slot = 0; slot < kMaxFingers; ++slot) {
        const Finger finger = fingers_[slot];
        fingers_[slot] = {finger.down, finger.down};
        if (finger.replaced) out.push_back(eventFor(Kind::Cancel, slot, time));
        if (finger.replaced || finger.down != finger.reportedDown) {
            out.push_back(eventFor(finger.down ? Kind::Down : Kind::Up, slot, time));
        } else if (finger.moved && (finger.down || hasCursor())) {
            out.push_back(eventFor(Kind::Move, slot, time));
        }
    }
    if (wheel_) {
        out.push_back(eventFor(Kind::Wheel, 0, time));
        out.back().wheel = std::exchange(wheel_, 0);
    }
}

void EvdevDecoder::cancel(std::vector<PointerEvent>& out) {
    for (int slot = 0; slot < kMaxFingers; ++slot) {
        if (std::exchange(fingers_[slot], {}).reportedDown) out.push_back(eventFor(Kind::Cancel, slot, 0));
    }
}

}  // namespace vitrine::kiosk
