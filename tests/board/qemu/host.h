// What a test on an emulated board can ask of the host. A request that cannot be served ends the test as failed.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace board {

// "virtio", "vkms", "bochs" or "vexpress"; empty when not on a board.
inline std::string name() {
    const char* name = getenv("EMULATED_BOARD");
    return name ? name : "";
}

[[noreturn]] inline void giveUp(const char* step) {
    perror(step);
    exit(EXIT_FAILURE);
}

// Returns when the host has carried the request out.
inline void ask(const std::string& request) {
    fflush(stdout);
    const std::string line = "@@board " + request + "\n";
    const int console = name().empty() ? -1 : open("/dev/console", O_RDWR | O_CLOEXEC | O_NOCTTY);
    char answer[16];
    if (console < 0 || write(console, line.data(), line.size()) < 0 ||
        TEMP_FAILURE_RETRY(read(console, answer, sizeof answer)) <= 0) {
        giveUp("asking the board's host");
    }
    close(console);
}

struct Screenshot {
    uint32_t width = 0;
    uint32_t height = 0;
    size_t stride = 0;
    std::vector<uint8_t> rgb;

    // As 0xRRGGBB.
    uint32_t at(uint32_t x, uint32_t y) const {
        const uint8_t* pixel = &rgb.at(y * stride + size_t{x} * 3);
        return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
    }
};

// What QEMU shows on a display. It cannot see vkms, and only virtio has a second head.
inline Screenshot screenshot(int head = 0) {
    ask("screenshot " + std::to_string(head));
    Screenshot shot;
    FILE* file = fopen("/share/screenshot.ppm", "re");
    if (!file || fscanf(file, "P6 %u %u 255%*c", &shot.width, &shot.height) != 2) giveUp("opening the screenshot");
    shot.stride = (size_t{shot.width} * 3 + 3) / 4 * 4;
    shot.rgb.resize(shot.stride * shot.height);
    // QEMU 7.2 pads each row to four bytes, and later versions do not.
    shot.stride = fread(shot.rgb.data(), 1, shot.rgb.size(), file) / shot.height;
    if (shot.stride < size_t{shot.width} * 3) giveUp("reading the screenshot");
    fclose(file);
    return shot;
}

// Moves the board's evdev tablet to a place given in fractions of the screen, and presses or releases it.
inline void point(double x, double y, bool pressed) {
    ask("point " + std::to_string(x) + " " + std::to_string(y) + (pressed ? " 1" : " 0"));
}

}  // namespace board
