#include "board/player/camera.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>

namespace vitrine::player {

Camera::Camera(const std::string& path) : name_(path), fd_(open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY)) {
    if (fd_ < 0) refuse(std::strerror(errno));
    cleanup_.add([fd = fd_] { close(fd); });
    live = true;
    chooseFormat();
    v4l2_streamparm timing{V4L2_BUF_TYPE_VIDEO_CAPTURE};
    const v4l2_fract& interval = timing.parm.capture.timeperframe;
    if (ioctl(fd_, VIDIOC_G_PARM, &timing) == 0 && interval.numerator && interval.denominator) {
        framesPerSecond = double(interval.denominator) / interval.numerator;
    }
    startStreaming();
}

void Camera::refuse(const std::string& why) const { throw std::runtime_error(name_ + ": " + why); }

void Camera::call(unsigned long request, void* argument, const char* action) const {
    if (TEMP_FAILURE_RETRY(ioctl(fd_, request, argument)) != 0) {
        refuse(std::string("cannot ") + action + " (" + std::strerror(errno) + ")");
    }
}

void Camera::chooseFormat() {
    v4l2_format present{V4L2_BUF_TYPE_VIDEO_CAPTURE};
    if (ioctl(fd_, VIDIOC_G_FMT, &present) != 0)
        refuse("this is not a V4L2 capture device with the single-planar interface");
    for (const uint32_t wanted : {V4L2_PIX_FMT_YUV420, V4L2_PIX_FMT_NV12, V4L2_PIX_FMT_YUYV}) {
        v4l2_format request = present;
        request.fmt.pix.pixelformat = wanted;
        request.fmt.pix.bytesperline = 0;
        call(VIDIOC_S_FMT, &request, "set its format");
        format_ = request.fmt.pix;
        if (format_.pixelformat != wanted) continue;
        width = format_.width & ~1U;
        height = format_.height & ~1U;
        if (!width || !height) refuse("it has no picture");
        const uint32_t space = format_.colorspace;
        const uint32_t encoding = format_.ycbcr_enc ? format_.ycbcr_enc : uint32_t(V4L2_MAP_YCBCR_ENC_DEFAULT(space));
        matrix = encoding == V4L2_YCBCR_ENC_709 ? "709" : encoding == V4L2_YCBCR_ENC_BT2020 ? "2020" : "601";
        fullRange =
            format_.quantization ? format_.quantization == V4L2_QUANTIZATION_FULL_RANGE : space == V4L2_COLORSPACE_JPEG;
        return;
    }
    refuse("it gives " + std::string(reinterpret_cast<const char*>(&format_.pixelformat), 4) +
           ", and none of YU12, NV12 and YUYV; decode it first: ffmpeg -i " + name_ + " -f yuv4mpegpipe - | player -");
}

void Camera::startStreaming() {
    v4l2_requestbuffers request{3, V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_MEMORY_MMAP};
    call(VIDIOC_REQBUFS, &request, "get its buffers");
    const size_t luma = size_t{format_.bytesperline} * format_.height;
    const size_t needed = format_.pixelformat == V4L2_PIX_FMT_YUYV ? luma : luma * 3 / 2;
    for (uint32_t index = 0; index < request.count; ++index) {
        v4l2_buffer buffer{.index = index, .type = request.type, .memory = request.memory};
        call(VIDIOC_QUERYBUF, &buffer, "find a buffer");
        if (buffer.length < needed) refuse("its buffers are too short for its format");
        void* bytes = mmap(nullptr, buffer.length, PROT_READ, MAP_SHARED, fd_, buffer.m.offset);
        if (bytes == MAP_FAILED) refuse(std::string("cannot map a buffer (") + std::strerror(errno) + ")");
        cleanup_.add([bytes, length = buffer.length] { munmap(bytes, length); });
        buffers_.emplace_back(static_cast<const uint8_t*>(bytes), buffer.length);
        call(VIDIOC_QBUF, &buffer, "queue a buffer");
    }
    call(VIDIOC_STREAMON, &request.type, "start it");
}

void Camera::copyPlane(int plane, const uint8_t* captured, uint8_t* to) const {
    size_t pitch = format_.bytesperline, stride = 1;
    const size_t luma = pitch * format_.height;
    if (format_.pixelformat == V4L2_PIX_FMT_YUYV) {
        // Every other row's chroma is left out.
        captured += plane ? 2 * plane - 1 : 0;
        stride = plane ? 4 : 2;
        pitch *= plane ? 2 : 1;
    } else if (plane && format_.pixelformat == V4L2_PIX_FMT_NV12) {
        captured += luma + plane - 1;
        stride = 2;
    } else if (plane) {
        captured += luma * (3 + plane) / 4;
        pitch /= 2;
    }
    const uint32_t columns = planeWidth(plane);
    for (uint32_t y = 0; y < planeHeight(plane); ++y, captured += pitch, to += columns) {
        if (stride == 1) std::memcpy(to, captured, columns);
        for (uint32_t x = 0; stride > 1 && x < columns; ++x) to[x] = captured[x * stride];
    }
}

bool Camera::read(uint8_t* frame) {
    v4l2_buffer buffer{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
    call(VIDIOC_DQBUF, &buffer, "capture a frame");
    for (int plane = 0; plane < 3; ++plane)
        copyPlane(plane, buffers_.at(buffer.index).data(), frame + planeOffset(plane));
    call(VIDIOC_QBUF, &buffer, "queue a buffer");
    return true;
}

}  // namespace vitrine::player
