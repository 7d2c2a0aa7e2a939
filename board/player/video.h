#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace vitrine::player {

// A source of frames in three-plane 4:2:0 with eight bits: all of Y, then Cb, then Cr, without gaps.
class Video {
public:
    virtual ~Video() = default;

    // Fills `frameBytes` bytes. False after the last frame.
    virtual bool read(uint8_t* frame) = 0;

    // Vulkan's 4:2:0 images have even sizes, so a frame may have a column and a row more than the picture.
    uint32_t frameWidth() const { return (width + 1) / 2 * 2; }
    uint32_t frameHeight() const { return (height + 1) / 2 * 2; }
    size_t frameBytes() const { return size_t{frameWidth()} * frameHeight() * 3 / 2; }

    // Plane 0 is Y, 1 is Cb and 2 is Cr.
    uint32_t planeWidth(int plane) const { return frameWidth() / (plane ? 2 : 1); }
    uint32_t planeHeight(int plane) const { return frameHeight() / (plane ? 2 : 1); }
    size_t planeOffset(int plane) const { return plane ? size_t{frameWidth()} * frameHeight() * (3 + plane) / 4 : 0; }

    uint32_t width = 0, height = 0;
    double framesPerSecond = 25;
    double pixelAspect = 1;
    bool fullRange = false;
    std::string matrix;  // "601", "709" or "2020", if the source knows
    bool live = false;   // frames come at their own time
};

}  // namespace vitrine::player
