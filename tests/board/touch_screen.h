// A multitouch screen that the kernel's uinput makes, there for as long as the object is.
#pragma once

#include <CppUTest/TestHarness.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <unistd.h>

class TouchScreen {
public:
    TouchScreen() : descriptor_(open("/dev/uinput", O_WRONLY | O_CLOEXEC)) {
        CHECK(descriptor_ >= 0);
        ioctl(descriptor_, UI_SET_EVBIT, EV_KEY);
        ioctl(descriptor_, UI_SET_KEYBIT, BTN_TOUCH);
        ioctl(descriptor_, UI_SET_PROPBIT, INPUT_PROP_DIRECT);
        ioctl(descriptor_, UI_SET_EVBIT, EV_ABS);
        addAxis(ABS_MT_SLOT, 9);
        for (const uint16_t code : {ABS_MT_TRACKING_ID, ABS_MT_POSITION_X, ABS_MT_POSITION_Y}) addAxis(code, kRange);
        const uinput_setup setup = {.name = "touch screen"};
        CHECK(ioctl(descriptor_, UI_DEV_SETUP, &setup) == 0 && ioctl(descriptor_, UI_DEV_CREATE) == 0);
    }
    TouchScreen(const TouchScreen&) = delete;
    TouchScreen& operator=(const TouchScreen&) = delete;
    ~TouchScreen() { close(descriptor_); }

    // In fractions of the panel.
    void press(int slot, double x, double y) {
        send(EV_ABS, ABS_MT_SLOT, slot);
        send(EV_ABS, ABS_MT_TRACKING_ID, ++touches_);
        send(EV_ABS, ABS_MT_POSITION_X, int(x * kRange));
        send(EV_ABS, ABS_MT_POSITION_Y, int(y * kRange));
        send(EV_SYN, SYN_REPORT, 0);
    }

    void lift(int slot) {
        send(EV_ABS, ABS_MT_SLOT, slot);
        send(EV_ABS, ABS_MT_TRACKING_ID, -1);
        send(EV_SYN, SYN_REPORT, 0);
    }

    void tap(double x, double y) {
        press(0, x, y);
        lift(0);
    }

private:
    static constexpr int kRange = 4095;

    void addAxis(uint16_t code, int maximum) {
        const uinput_abs_setup axis = {code, {.maximum = maximum}};
        CHECK(ioctl(descriptor_, UI_ABS_SETUP, &axis) == 0);
    }

    void send(uint16_t type, uint16_t code, int value) {
        const input_event event = {.type = type, .code = code, .value = value};
        CHECK(write(descriptor_, &event, sizeof event) == sizeof event);
    }

    int descriptor_;
    int touches_ = 0;
};
