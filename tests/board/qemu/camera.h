// The picture of vivid, the kernel's test camera.
#pragma once

#include <cstdlib>

#include "tests/board/qemu/host.h"

namespace board {

// Whether the screen comes to be filled with its 75% colour bars, to within 4/255, since its own samples are
// rounded down.
inline bool awaitCameraBars() {
    constexpr uint32_t kBars[] = {0xbfbfbf, 0xbfbf00, 0x00bfbf, 0x00bf00, 0xbf00bf, 0xbf0000, 0x0000bf, 0x000000};
    for (int look = 0; look < 50; ++look, usleep(200'000)) {
        const Screenshot shot = screenshot();
        bool right = true;
        for (uint32_t sample = 0; sample < 8 * 3; ++sample) {
            // Its text is above this row, and a caption below.
            const uint32_t bar = sample / 3, shift = sample % 3 * 8;
            const uint32_t seen = shot.at((2 * bar + 1) * shot.width / 16, shot.height * 7 / 10);
            right &= std::abs(int(seen >> shift & 255) - int(kBars[bar] >> shift & 255)) <= 4;
        }
        if (right) return true;
    }
    return false;
}

}  // namespace board
