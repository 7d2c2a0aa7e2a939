#include "kms/objects/allocator.h"

#include <algorithm>

namespace vitrine::kms {

// The kernel allocates only rows of one pitch, so the chroma planes go into further rows below the luma.
int FramebufferAllocator::allocate(uint32_t width, uint32_t height, Buffer& buffer, FramebufferLayout& layout) {
    const FormatInfo& info = formatInfo(layout.format);
    const bool yuv = isYuv(layout.format);
    // Controllers want every memory plane and its pitch aligned to 8 bytes, also where chroma rows are half as long.
    const uint32_t columns = yuv ? (width + 15) & ~15u : width;
    const uint32_t rows = height + info.rows(1, height) * (info.bytes[1] + info.bytes[2]) / info.chromaWidth;
    uint32_t pitch = 0;
    const int result = buffer.allocate(columns, rows, layout.format, gbm_.isOpen() && !yuv ? &gbm_ : nullptr, pitch);
    for (uint32_t i = 0, offset = 0; i < info.memoryPlanes(); ++i) {
        FramebufferLayout::MemoryPlane& plane = layout.memoryPlanes[i];
        plane = {Reference(&buffer), offset, i ? pitch * info.bytes[i] / info.chromaWidth : pitch};
        offset += plane.pitch * info.rows(i, height);
    }
    return result;
}

Error FramebufferAllocator::create(uint32_t width, uint32_t height, Format format, Framebuffer*& framebuffer) {
    framebuffer = nullptr;
    if (width == 0 || height == 0 || width > limits_.maxWidth || height > limits_.maxHeight) {
        return fail(Fault::Refused, "%s cannot scan out %ux%u pixels; stay within %ux%u", device_.name(), width, height,
                    limits_.maxWidth, limits_.maxHeight);
    }
    FramebufferLayout layout{format, width, height};
    width = std::max(width, limits_.minWidth);
    height = std::max(height, limits_.minHeight);
    Buffer* buffer = host_.create<Buffer>(host_, device_);
    if (!buffer) return outOfMemory();
    int result = allocate(width, height, *buffer, layout);
    buffer->release();
    if (result == -ENOMEM || result == -ENOSPC) {
        const auto kibibytes = uint32_t((uint64_t(width) * height * bytesPerPixel(format) + 1023) / 1024);
        return fail(Fault::OutOfScanoutMemory,
                    "%s has no room for a %ux%u scanout buffer of %u KiB; its video memory or the contiguous pool is "
                    "probably too small: raise cma= on the kernel command line, or use fewer or smaller images",
                    device_.name(), width, height, kibibytes);
    }
    if (result == 0) {
        framebuffer = host_.create<Framebuffer>(host_, device_, layout);
        if (!framebuffer) return outOfMemory();
        result = framebuffer->add(width, height);
        if (result != 0) std::exchange(framebuffer, nullptr)->release();
    }
    return errorOf(result, device_.name(), "create a scanout buffer");
}

}  // namespace vitrine::kms
