#pragma once

#include <string>
#include <vector>

#include "board/player/video.h"

namespace vitrine::player {

// White text on a translucent black band near the bottom of a picture.
class Caption {
public:
    Caption(const std::string& text, uint32_t pictureWidth, uint32_t pictureHeight);

    // As B8G8R8A8 with premultiplied alpha, for a plane above the video.
    void draw(uint8_t* pixels) const;
    // Where there is no such plane. The picture is the video's.
    void blendInto(const Video& video, uint8_t* frame) const;

    // Of the band, within the picture. All four are even.
    uint32_t left = 0, top = 0, width = 0, height = 0;

private:
    uint32_t alphaAt(size_t pixel) const;

    std::vector<uint8_t> coverage_;  // of the text
};

}  // namespace vitrine::player
