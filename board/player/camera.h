#pragma once

#include <linux/videodev2.h>

#include <span>
#include <string>
#include <vector>

#include "board/common/vulkan.h"
#include "board/player/video.h"

namespace vitrine::player {

// A V4L2 capture device at its present size, in YUV420, NV12 or YUYV. Whatever is wrong is thrown, with its name.
class Camera final : public Video {
public:
    explicit Camera(const std::string& path);

    bool read(uint8_t* frame) override;

private:
    [[noreturn]] void refuse(const std::string& why) const;
    void call(unsigned long request, void* argument, const char* action) const;
    void chooseFormat();
    void startStreaming();
    void copyPlane(int plane, const uint8_t* captured, uint8_t* to) const;

    std::string name_;
    int fd_;
    v4l2_pix_format format_{};
    std::vector<std::span<const uint8_t>> buffers_;
    board::Cleanup cleanup_;
};

}  // namespace vitrine::player
