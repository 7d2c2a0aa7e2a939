#pragma once

#include <algorithm>

#include "board/player/video.h"

namespace vitrine::player {

// Five seconds of colour bars under a moving square, for a board that has no file to play.
class TestCard final : public Video {
public:
    TestCard() {
        width = 640;
        height = 360;
        framesPerSecond = 24;
    }

    bool read(uint8_t* frame) override {
        // Y, Cb and Cr of the 75% bars in BT.601.
        constexpr uint8_t kBars[][3] = {{180, 128, 128}, {162, 44, 142}, {131, 156, 44}, {112, 72, 58},
                                        {84, 184, 198},  {65, 100, 212}, {35, 212, 114}, {16, 128, 128}};
        constexpr uint8_t kWhite[] = {235, 128, 128};
        constexpr uint32_t kFrames = 120, kSquare = 80;
        for (int plane = 0; plane < 3; ++plane) {
            const uint32_t scale = plane ? 2 : 1, bar = planeWidth(plane) / std::size(kBars);
            for (uint32_t y = 0; y < planeHeight(plane); ++y) {
                uint8_t* row = frame + planeOffset(plane) + size_t{y} * planeWidth(plane);
                for (size_t index = 0; index < std::size(kBars); ++index)
                    std::fill_n(row + index * bar, bar, kBars[index][plane]);
                if (y * scale / kSquare == 1) std::fill_n(row + frames_ * 4 / scale, kSquare / scale, kWhite[plane]);
            }
        }
        return frames_++ < kFrames;
    }

private:
    uint32_t frames_ = 0;
};

}  // namespace vitrine::player
