#include <CppUTest/TestHarness.h>

#include <string>

#include "board/kiosk/evdev_decoder.h"

namespace vitrine::kiosk {

using Kind = PointerDevice::Kind;

struct Code {
    uint16_t type;
    uint16_t code;
    int value;
};

constexpr Code slot(int number) { return {EV_ABS, ABS_MT_SLOT, number}; }
constexpr Code track(int id) { return {EV_ABS, ABS_MT_TRACKING_ID, id}; }
constexpr Code fingerX(int value) { return {EV_ABS, ABS_MT_POSITION_X, value}; }
constexpr Code fingerY(int value) { return {EV_ABS, ABS_MT_POSITION_Y, value}; }

std::string describe(const std::vector<PointerEvent>& events) {
    constexpr const char* kNames[] = {"down", "move", "up", "cancel", "wheel"};
    std::string text;
    for (const PointerEvent& event : events) {
        text += std::string(kNames[int(event.kind)]) + " " + std::to_string(event.contact) + " at " +
                std::to_string(int(event.position.x)) + "," + std::to_string(int(event.position.y)) +
                (event.hasCursor ? " cursor" : "") + (event.wheel ? " by " + std::to_string(int(event.wheel)) : "") +
                ";";
    }
    return text;
}

// A panel of 800x400 pixels under a sensor that counts from 1000 to 4999 both ways.
struct Sensor {
    explicit Sensor(Kind kind, VkSurfaceTransformFlagBitsKHR mounting = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        : decoder({kind, {1000, 4999}, {1000, 4999}}, {{800, 400}, mounting}, 100) {}

    void expect(const char* expected, std::initializer_list<Code> codes) {
        std::vector<PointerEvent> events;
        for (const Code& code : codes)
            decoder.feed({.type = code.type, .code = code.code, .value = code.value}, events);
        CHECK(events.empty());
        decoder.feed({.type = EV_SYN, .code = SYN_REPORT}, events);
        STRCMP_EQUAL(expected, describe(events).c_str());
    }

    EvdevDecoder decoder;
};

TEST_GROUP(Evdev){};

TEST(Evdev, FollowsEachFinger) {
    Sensor sensor(Kind::Multitouch);
    sensor.expect("down 100 at 200,200;",
                  {track(1), fingerX(2000), fingerY(3000), {EV_KEY, BTN_TOUCH, 1}, {EV_ABS, ABS_X, 4000}});
    sensor.expect("move 100 at 400,200;down 101 at 600,100;",
                  {fingerX(3000), slot(1), track(2), fingerX(4000), fingerY(2000)});
    sensor.expect("up 100 at 400,200;", {slot(0), track(-1)});
    sensor.expect("up 101 at 600,100;", {slot(1), track(-1), {EV_KEY, BTN_TOUCH, 0}});
    sensor.expect("down 101 at 600,100;", {track(3)});
}

TEST(Evdev, ANewFingerInABusySlotIsNoTap) {
    Sensor sensor(Kind::Multitouch);
    sensor.expect("down 100 at 200,200;", {track(1), fingerX(2000), fingerY(3000)});
    sensor.expect("cancel 100 at 200,200;down 100 at 200,200;", {track(2)});
}

TEST(Evdev, IgnoresSlotsThatItHasNoRoomFor) {
    Sensor sensor(Kind::Multitouch);
    sensor.expect("", {slot(kMaxFingers), track(1), fingerX(2000), slot(-1), track(2)});
    sensor.expect("down 100 at 0,400;", {slot(0), track(3), fingerX(INT32_MIN), fingerY(INT32_MAX)});
}

TEST(Evdev, CancelsWhatIsDownWhenTheDeviceGoes) {
    Sensor sensor(Kind::SingleTouch);
    sensor.expect("", {{EV_ABS, ABS_X, 2000}, {EV_ABS, ABS_Y, 2000}});
    sensor.expect("down 100 at 200,100;", {{EV_KEY, BTN_TOUCH, 1}});
    std::vector<PointerEvent> events;
    sensor.decoder.cancel(events);
    STRCMP_EQUAL("cancel 100 at 200,100;", describe(events).c_str());
}

TEST(Evdev, ATabletHovers) {
    Sensor sensor(Kind::Tablet);
    sensor.expect("move 100 at 200,100 cursor;", {{EV_ABS, ABS_X, 2000}, {EV_ABS, ABS_Y, 2000}});
    sensor.expect("down 100 at 200,100 cursor;", {{EV_KEY, BTN_LEFT, 1}});
    sensor.expect("", {{EV_KEY, BTN_RIGHT, 1}});
}

TEST(Evdev, AMouseStartsInTheMiddleAndStaysOnTheUprightPicture) {
    Sensor sensor(Kind::Mouse, VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR);
    sensor.expect("move 100 at 210,400 cursor;", {{EV_REL, REL_X, 10}});
    sensor.expect("move 100 at 0,799 cursor;", {{EV_REL, REL_X, -5000}, {EV_REL, REL_Y, 5000}});
    sensor.expect("wheel 100 at 0,799 cursor by -2;", {{EV_REL, REL_WHEEL, -2}});
}

TEST(Evdev, TouchFollowsEveryMounting) {
    // The finger is at 100,100 of the panel. A picture turned clockwise has its bottom left corner there.
    constexpr const char* kExpected[] = {"100,100", "100,699", "699,299", "299,100",
                                         "699,100", "299,699", "100,299", "100,100"};
    for (int bit = 0; bit < 8; ++bit) {
        Sensor sensor(Kind::Multitouch, VkSurfaceTransformFlagBitsKHR(1 << bit));
        sensor.expect((std::string("down 100 at ") + kExpected[bit] + ";").c_str(),
                      {track(1), fingerX(1500), fingerY(2000)});
    }
}

}  // namespace vitrine::kiosk
