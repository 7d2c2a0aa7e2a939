// QEMU cannot see what vkms shows, but the driver tells a checksum of each picture that it composes.
#pragma once

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <span>

namespace board {

// The CRC-32, without inversions, of the composed pixels: 16 bits each of alpha, red, green and blue.
inline uint32_t vkmsChecksum(std::span<const uint32_t> pixels) {
    uint32_t table[256];
    for (uint32_t byte = 0; byte < 256; ++byte) {
        table[byte] = byte;
        for (int step = 0; step < 8; ++step) table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320 : 0);
    }
    uint32_t sum = 0;
    for (const uint32_t pixel : pixels) {
        for (uint32_t i = 0; i < 8; ++i) sum = sum >> 8 ^ table[(sum ^ (pixel | 0xff000000) >> (24 - i / 2 * 8)) & 255];
    }
    return sum;
}

// Whether the next picture is exactly this one, of 0xRRGGBB pixels. False while the CRTC is off.
inline bool vkmsShows(std::span<const uint32_t> pixels) {
    glob_t found{};
    if (glob("/sys/kernel/debug/dri/*/crtc-0/crc/data", 0, nullptr, &found) != 0) return false;
    const int sums = open(found.gl_pathv[0], O_RDONLY | O_CLOEXEC);
    globfree(&found);
    if (sums < 0) return false;
    char line[64] = {};
    const bool answered = read(sums, line, sizeof line - 1) > 0;
    close(sums);
    const char* sum = std::strchr(line, ' ');
    return answered && sum && std::strtoul(sum, nullptr, 16) == vkmsChecksum(pixels);
}

}  // namespace board
