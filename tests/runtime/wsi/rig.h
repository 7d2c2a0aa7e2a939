// A client whose card is virtual and whose clock moves only when the test says so.
#pragma once

#include <CppUTest/TestHarness.h>

#include "kms/virtual/virtual_card.h"
#include "tests/runtime/wsi/client.h"

namespace wsi_test {

constexpr uint32_t kRed = 0xffff0000, kGreen = 0xff00ff00, kBlue = 0xff0000ff, kWhite = 0xffffffff, kBlack = 0xff000000;
// Three tiles across and four down, the last of each cut short.
constexpr uint32_t kWidth = 320, kHeight = 120;

using vitrine::test::ScopedSetting;
using Hardware = vitrine::kms::VirtualConfig;

// Small displays at 60, 50, 40 and 30 Hz, on a controller that can do everything.
Hardware capableHardware(uint32_t displays = 1);
// One whose planes can neither turn nor scale nor fade, and whose primary plane must cover the mode.
Hardware plainHardware();

// The card outlives the client.
struct VirtualBoard {
    VirtualBoard(const Hardware& hardware, bool manualClock);

    vitrine::kms::Host host;
    vitrine::kms::Clock clock;
    vitrine::kms::VirtualCard card;
};

class Rig : public VirtualBoard, public Client {
public:
    explicit Rig(const Hardware& hardware = capableHardware(), bool manualClock = true);

    uint64_t now() const { return clock.now(); }
    void advance(uint64_t duration);
    void advanceTo(uint64_t time) { advance(time - now()); }
    // Moves the clock to the time for which a thread sleeps in the engine. False when none does.
    bool wakeSleeper();
    // Shows a black frame, and stops the clock a millisecond after the vblank that took it. Returns that vblank's time.
    uint64_t start(Chain& chain);

    // As 0xffRRGGBB; zero while the display is dark.
    uint32_t pixel(uint32_t x = 0, uint32_t y = 0, uint32_t displayIndex = 0);
    std::vector<uint32_t> picture(uint32_t displayIndex = 0);
    vitrine::kms::VirtualScreen screen(uint32_t displayIndex = 0) { return card.screen(displayIndex); }
    void loseDevice();
};

// One swapchain that shows black, a millisecond after `vblank`.
struct Stage {
    explicit Stage(const WindowOptions& options = {}, const Hardware& hardware = capableHardware())
        : rig(hardware), window(rig, options), chain(window), vblank(rig.start(chain)), period(chain.period()) {}

    Rig rig;
    Window window;
    Chain chain;
    uint64_t vblank;
    uint64_t period;
};

// Holds up a queue, as slow rendering would, until it is opened. It then signals `rendered`.
class Gate {
public:
    Gate(Client& client, uint32_t queue);
    Gate(const Gate&) = delete;
    ~Gate();

    // Returns when the device is idle.
    void open();

    VkSemaphore rendered = VK_NULL_HANDLE;

private:
    VkDevice device_;
    VkSemaphore timeline_ = VK_NULL_HANDLE;
    bool opened_ = false;
};

#define CHECK_COLOUR(expected, actual) BITS_EQUAL(expected, actual, 0xffffffff)
#define CHECK_RESULT(expected, actual) LONGS_EQUAL(expected, actual)
#define CHECK_TIME(expected, actual) UNSIGNED_LONGLONGS_EQUAL(expected, actual)

}  // namespace wsi_test
