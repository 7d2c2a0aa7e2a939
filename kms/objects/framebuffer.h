#pragma once

#include <cstdint>

#include "kms/objects/buffer.h"

namespace vitrine::kms {

// Where a picture lies in buffers. Several memory planes may share one buffer.
struct FramebufferLayout {
    struct MemoryPlane {
        Reference<Buffer> buffer;
        uint32_t offset = 0;
        uint32_t pitch = 0;
    };

    Format format = Format::Xrgb8888;
    uint32_t width = 0;
    uint32_t height = 0;
    MemoryPlane memoryPlanes[kMaxMemoryPlanes];
};

// A picture that any display of its card can show. It keeps its buffers alive, whoever made them.
// A display holds a reference to what it shows, so releasing a framebuffer never darkens a screen.
class Framebuffer : public Counted<Framebuffer> {
public:
    Framebuffer(const Host& host, Device& device, const FramebufferLayout& layout)
        : Counted(host), device_(device), layout_(layout) {}
    ~Framebuffer();

    // Tells the kernel of it, as this large: a driver's smallest size may need a margin beyond the picture.
    [[nodiscard]] int add(uint32_t paddedWidth, uint32_t paddedHeight);

    // A second id for the same picture, which is the caller's to close.
    [[nodiscard]] int addAgain(uint32_t& id) const;

    uint32_t id() const { return id_; }
    Format format() const { return layout_.format; }
    uint32_t width() const { return layout_.width; }
    uint32_t height() const { return layout_.height; }
    uint8_t* pixels(uint32_t memoryPlane = 0) const {
        KMS_ASSERT(memoryPlane < formatInfo(format()).memoryPlanes());
        return layout_.memoryPlanes[memoryPlane].buffer->bytes() + layout_.memoryPlanes[memoryPlane].offset;
    }
    // In bytes, and often more than a row needs.
    uint32_t pitch(uint32_t memoryPlane = 0) const { return layout_.memoryPlanes[memoryPlane].pitch; }

private:
    Device& device_;
    FramebufferLayout layout_;
    uint32_t paddedWidth_ = 0;
    uint32_t paddedHeight_ = 0;
    uint32_t id_ = 0;
};

}  // namespace vitrine::kms
