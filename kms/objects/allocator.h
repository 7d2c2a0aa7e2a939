#pragma once

#include "kms/device/gbm.h"
#include "kms/objects/framebuffer.h"
#include "kms/objects/resources.h"

namespace vitrine::kms {

// Makes framebuffers in new memory of one card. Thread-safe once it is set up.
class FramebufferAllocator {
public:
    FramebufferAllocator(const Host& host, Device& device, const SizeLimits& limits)
        : host_(host), device_(device), limits_(limits) {}

    // Instead of dumb buffers.
    Error useGbm() { return gbm_.open(device_); }

    // All memory planes lie in one zeroed buffer, which for RGB is black.
    Error create(uint32_t width, uint32_t height, Format format, Framebuffer*& framebuffer);

private:
    int allocate(uint32_t width, uint32_t height, Buffer& buffer, FramebufferLayout& layout);

    const Host& host_;
    Device& device_;
    const SizeLimits& limits_;
    Gbm gbm_;
};

}  // namespace vitrine::kms
