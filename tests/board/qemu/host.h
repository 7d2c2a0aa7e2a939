// What a test on an emulated board can ask of the host. A request that cannot be served ends the test as failed.
#pragma once

#include <fcntl.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace board {

// The name of a board or staging of board/qemu/boards.py; empty when not on a board.
inline std::string name() {
    const char* name = getenv("EMULATED_BOARD");
    return name ? name : "";
}

inline bool linuxIsAtLeast(int major, int minor) {
    utsname system{};
    uname(&system);
    char* rest = nullptr;
    const long first = std::strtol(system.release, &rest, 10);
    return first > major || (first == major && std::strtol(rest + 1, nullptr, 10) >= minor);
}

[[noreturn]] inline void giveUp(const char* step) {
    perror(step);
    exit(EXIT_FAILURE);
}

inline void writeFile(const std::string& path, const std::string& text) {
    FILE* file = fopen(path.c_str(), "we");
    if (!file || fputs(text.c_str(), file) < 0 || fclose(file) != 0) giveUp(path.c_str());
}

inline std::string readFile(const std::string& path) {
    FILE* file = fopen(path.c_str(), "re");
    if (!file) giveUp(path.c_str());
    std::string text;
    for (int letter = 0; (letter = fgetc(file)) != EOF;) text += char(letter);
    fclose(file);
    return text;
}

template <class SystemCall>
long uninterrupted(SystemCall call) {
    long result;
    while ((result = call()) < 0 && errno == EINTR) continue;
    return result;
}

// Loads the display drivers that a staging has held back.
inline void loadLateDrivers() {
    const pid_t loader = fork();
    if (loader == 0) _exit(execl("/init", "init", nullptr));
    int status = -1;
    if (loader < 0 || uninterrupted([&] { return waitpid(loader, &status, 0); }) != loader || status != 0)
        giveUp("loading drivers");
}

// Returns when the host has carried the request out.
inline void ask(const std::string& request) {
    fflush(stdout);
    const std::string line = "@@board " + request + "\n";
    const int console = name().empty() ? -1 : open("/dev/console", O_RDWR | O_CLOEXEC | O_NOCTTY);
    char answer[16];
    if (console < 0 || write(console, line.data(), line.size()) < 0 ||
        uninterrupted([&] { return read(console, answer, sizeof answer); }) <= 0) {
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

// What QEMU shows on one of the board's screens. It cannot see vkms.
inline Screenshot screenshot(int head = 0) {
    ask("screenshot " + std::to_string(head));
    Screenshot shot;
    // A board that shares no folder with the host gets the picture on its SD card.
    FILE* file = fopen(access("/share", F_OK) == 0 ? "/share/screenshot.ppm" : "/dev/mmcblk1", "re");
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
