#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "kms/plane.h"

namespace vitrine::kms {

class Card;

// Mapped scanout memory with its framebuffer, usable on every display of its card. It starts black.
// The memory is usually write-combined: write it in ascending runs and never read it.
// A display holds a reference to what it shows, so releasing a buffer never darkens a screen.
class Buffer {
public:
    Buffer(Card& card, uint32_t width, uint32_t height, Format format)
        : card_(card), width_(width), height_(height), format_(format) {}
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer();

    void retain() { references_.fetch_add(1, std::memory_order_relaxed); }
    void release();

    uint8_t* pixels() const { return pixels_; }
    uint32_t pitch() const { return pitch_; }  // bytes; often more than a row needs
    uint32_t width() const { return width_; }
    uint32_t height() const { return height_; }
    Format format() const { return format_; }
    uint32_t framebuffer() const { return framebuffer_; }

private:
    Card& card_;
    uint32_t width_;
    uint32_t height_;
    Format format_;
    std::atomic<uint32_t> references_ = 1;
    uint8_t* pixels_ = nullptr;
    uint32_t pitch_ = 0;
    uint32_t framebuffer_ = 0;
};

}  // namespace vitrine::kms
