#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "kms/host.h"
#include "kms/plane.h"

namespace vitrine::kms {

class Device;
class Gbm;

// Mapped scanout memory with its framebuffer, usable on every display of its card. It starts black.
// The memory is usually write-combined: write it in ascending runs and never read it.
// A display holds a reference to what it shows, so releasing a buffer never darkens a screen.
class Buffer {
public:
    // Dumb memory, unless `gbm` is given.
    Buffer(const Host& host, Device& device, Gbm* gbm) : host_(host), device_(device), gbm_(gbm) {}
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer();

    Error allocate(uint32_t width, uint32_t height, Format format);
    // Hides the margin that a driver's smallest framebuffer may need.
    void trim(uint32_t width, uint32_t height) {
        width_ = width;
        height_ = height;
    }

    void retain() { references_.fetch_add(1, std::memory_order_relaxed); }
    void release();

    uint8_t* pixels() const { return pixels_; }
    uint32_t pitch() const { return pitch_; }  // bytes; often more than a row needs
    uint32_t width() const { return width_; }
    uint32_t height() const { return height_; }
    Format format() const { return format_; }
    uint32_t framebuffer() const { return framebuffer_; }

private:
    int allocateMemory();
    int mapMemory();
    int addFramebuffer();

    const Host& host_;
    Device& device_;
    Gbm* gbm_;
    void* gbmBuffer_ = nullptr;
    uint32_t handle_ = 0;
    size_t size_ = 0;
    uint32_t width_ = 0;
    uint32_t height_ = 0;
    Format format_ = Format::Xrgb8888;
    std::atomic<uint32_t> references_ = 1;
    uint8_t* pixels_ = nullptr;
    uint32_t pitch_ = 0;
    uint32_t framebuffer_ = 0;
};

}  // namespace vitrine::kms
