#pragma once

#include <drm_mode.h>

#include <cstddef>
#include <cstdint>
#include <span>

#include "kms/device/device.h"
#include "kms/virtual/hardware.h"

namespace vitrine::kms {

template <class T>
T* pointerTo(uint64_t address) {
    return reinterpret_cast<T*>(uintptr_t(address));
}

// All of its memory planes lie in one buffer.
struct VirtualFramebuffer {
    std::span<uint8_t> buffer;
    uint32_t id = 0;
    uint32_t handle = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t pitches[kMaxMemoryPlanes] = {};
    uint32_t offsets[kMaxMemoryPlanes] = {};
    Format format = Format::Xrgb8888;
    bool closed = false;  // it lasts only for as long as a plane has it
};

// The virtual card's dumb buffers, framebuffers and blobs. The calls are the ioctls of those names.
class VirtualMemory {
public:
    static constexpr uint32_t kMaxBuffers = 256;

    VirtualMemory(uint32_t pitchAlignment, uint64_t limit) : pitchAlignment_(pitchAlignment), limit_(limit) {}
    VirtualMemory(const VirtualMemory&) = delete;
    VirtualMemory& operator=(const VirtualMemory&) = delete;
    ~VirtualMemory();

    int createDumb(drm_mode_create_dumb& request);
    int mapDumb(drm_mode_map_dumb& request);
    int destroyDumb(uint32_t handle);
    int map(uint64_t offset, size_t size, void*& memory);
    void unmap(const void* memory);
    int addFramebuffer(drm_mode_fb_cmd2& request, uint32_t formats);
    int removeFramebuffer(uint32_t id);
    int closeFramebuffer(uint32_t id);
    int createBlob(drm_mode_create_blob& request);
    int destroyBlob(uint32_t id);

    // Null or empty when there is none with that id.
    const VirtualFramebuffer* framebuffer(uint64_t id) const;
    std::span<const uint8_t> blob(uint64_t id) const;
    std::span<const VirtualFramebuffer> framebufferSlots() const { return framebuffers_; }
    std::span<uint8_t> nthBuffer(uint32_t nth) const;

    uint32_t bufferCount = 0;
    uint32_t mappingCount = 0;
    uint32_t framebufferCount = 0;
    uint32_t closedCount = 0;
    uint32_t blobCount = 0;

private:
    static constexpr uint32_t kMaxBlobs = 36;
    static constexpr uint32_t kFirstBlob = 1000;

    struct Dumb {
        uint8_t* memory = nullptr;
        size_t size = 0;
        uint32_t references = 0;  // the handle, mappings and framebuffers
        bool handleOpen = false;
    };
    // Held in place, so that a steady frame with damage clips allocates nothing.
    struct Blob {
        uint32_t size = 0;
        uint8_t bytes[kVirtualGammaSize * sizeof(drm_color_lut)];
    };

    Dumb* dumb(uint64_t handle);
    void unreference(Dumb& buffer);

    uint32_t pitchAlignment_;
    uint64_t limit_;
    uint64_t used_ = 0;
    uint32_t framebuffersMade_ = 0;
    Dumb buffers_[kMaxBuffers];
    VirtualFramebuffer framebuffers_[kMaxBuffers];
    Blob blobs_[kMaxBlobs];
};

}  // namespace vitrine::kms
