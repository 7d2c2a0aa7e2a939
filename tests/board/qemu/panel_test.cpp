// A fixed panel with a backlight, behind the mxsfb driver: the imx6ul board.
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <vitrine/display.h>

#include <string>

#include "tests/board/qemu/host.h"
#include "tests/board/qemu/presenting.h"

namespace wsi_test {
namespace {

constexpr uint32_t kWidth = 800, kHeight = 480;

// Draws on the kernel's 32-bit console, as a boot splash would.
Image showSplash() {
    Image splash = Image::corners(kWidth, kHeight, 0x336699);
    const int console = open("/dev/fb0", O_RDWR | O_CLOEXEC);
    fb_var_screeninfo format{};
    CHECK_EQUAL(0, ioctl(console, FBIOGET_VSCREENINFO, &format));
    CHECK_EQUAL(32u, format.bits_per_pixel);
    const ssize_t size = splash.pixels.size() * sizeof(uint32_t);
    CHECK_EQUAL(size, write(console, splash.pixels.data(), size));
    close(console);
    CHECK(screen::boardShows(splash));
    return splash;
}

std::string crtcState() { return board::readFile("/sys/kernel/debug/dri/0/state"); }

bool backlightIsLit() {
    const std::string pwm = board::readFile("/sys/kernel/debug/pwm");
    STRCMP_CONTAINS("backlight", pwm.c_str());
    return pwm.find("requested enabled") != std::string::npos && pwm.find("duty: 0 ns") == std::string::npos;
}

bool backlightBecomes(bool lit) {
    for (const uint64_t deadline = monotonicTime() + kPatience; monotonicTime() < deadline; usleep(50'000)) {
        if (backlightIsLit() == lit) return true;
    }
    return false;
}

}  // namespace

TEST_GROUP(Panel){};

// mxsfb programs the format only when the CRTC is switched on, and takes a flip to another format without a word.
TEST(Panel, Rgb565FollowsA32BitSplashWhichReturnsAfterwards) {
    const Image splash = showSplash();
    {
        Client client;
        Window window(client, {.images = 3, .format = VK_FORMAT_R5G6B5_UNORM_PACK16});
        Chain chain(window);
        CHECK(screen::boardShows(present(window, chain, screen::kGreen), 0, vitrine::kms::Format::Rgb565));
    }
    CHECK(screen::boardShows(splash));
}

TEST(Panel, OneProgramChangesBetweenFormats) {
    Client client;
    for (const bool narrow : {false, true, false}) {
        Window window(client,
                      {.images = 3, .format = narrow ? VK_FORMAT_R5G6B5_UNORM_PACK16 : VK_FORMAT_B8G8R8A8_UNORM});
        Chain chain(window);
        CHECK(screen::boardShows(present(window, chain, screen::kBlue), 0,
                                 narrow ? vitrine::kms::Format::Rgb565 : vitrine::kms::Format::Xrgb8888));
    }
}

// The driver would take any timing, and the panel's own is 2 Hz from the one asked for.
TEST(Panel, KeepsItsOwnTiming) {
    const vitrine::test::ScopedSetting mode("VITRINE_MODE", "800x480@60");
    Client client;
    Window window(client, {.images = 3});
    Chain chain(window);
    CHECK(screen::boardShows(present(window, chain, screen::kRed)));
    STRCMP_CONTAINS(" 33333 800 1010 1030 1076 480 502 512 535 ", crtcState().c_str());
}

TEST(Panel, TheBacklightFollowsThePower) {
    Client client;
    Window window(client, {.images = 3});
    Chain chain(window);
    present(window, chain, screen::kRed);
    CHECK(backlightBecomes(true));
    for (const VkDisplayPowerStateEXT dark : {VK_DISPLAY_POWER_STATE_OFF_EXT, VK_DISPLAY_POWER_STATE_SUSPEND_EXT}) {
        client.setPower(dark);
        CHECK(backlightBecomes(false));
        client.setPower(VK_DISPLAY_POWER_STATE_ON_EXT);
        CHECK(backlightBecomes(true));
    }
    CHECK(screen::boardShows(present(window, chain, screen::kBlue)));
}

TEST(Panel, BrightnessReachesTheBacklight) {
    const std::string file = "/sys/class/backlight/backlight-display/brightness", before = board::readFile(file);
    Client client;
    for (const int level : {7, 2}) {  // of the device tree's 0 to 7
        CHECK_EQUAL(VK_SUCCESS, vitrine_set_display_brightness(client.display(), level / 7.f));
        CHECK_EQUAL(level, std::stoi(board::readFile(file)));
        float brightness = -1;
        CHECK_EQUAL(VK_SUCCESS, vitrine_get_display_brightness(client.display(), &brightness));
        DOUBLES_EQUAL(level / 7.0, brightness, 1e-6);
    }
    board::writeFile(file, before);
}

}  // namespace wsi_test
