#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "board/player/video.h"

namespace vitrine::player {

// YUV4MPEG2, as ffmpeg and GStreamer write it: 4:2:0, 4:2:2, 4:4:4, 4:1:1 or grey, with 8 to 16 bits. Whatever is
// wrong with the input is thrown, with its name.
class Y4m final : public Video {
public:
    // "-" is the standard input.
    explicit Y4m(const std::string& path);

    bool read(uint8_t* frame) override;

private:
    [[noreturn]] void refuse(const std::string& why) const;
    std::string readLine();
    void takeTag(char letter, const std::string& value);
    void takeColourSpace(const std::string& name);
    void readBytes(uint8_t* to, size_t count);
    void readPlane(int plane, uint8_t* to);

    std::string name_;
    std::unique_ptr<FILE, int (*)(FILE*)> file_;
    uint32_t chromaWidth_ = 2, chromaHeight_ = 2;  // pixels that share a sample
    int bits_ = 8;
    int planes_ = 3;
    uint64_t frames_ = 0;
    std::vector<uint8_t> samples_;
};

}  // namespace vitrine::player
