#include "kms/virtual/memory.h"

#include <sys/mman.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace vitrine::kms {
namespace {

// As on real cards, mapping offsets do not fit in 32 bits.
constexpr uint32_t kOffsetShift = 32;

}  // namespace

VirtualMemory::~VirtualMemory() {
    for (const Dumb& buffer : buffers_) {
        if (buffer.memory) munmap(buffer.memory, buffer.size);
    }
}

VirtualMemory::Dumb* VirtualMemory::dumb(uint64_t handle) {
    return handle - 1 < kMaxBuffers && buffers_[handle - 1].handleOpen ? &buffers_[handle - 1] : nullptr;
}

void VirtualMemory::unreference(Dumb& buffer) {
    if (--buffer.references > 0) return;
    munmap(buffer.memory, buffer.size);
    used_ -= buffer.size;
    --bufferCount;
    buffer = {};
}

int VirtualMemory::createDumb(drm_mode_create_dumb& request) {
    const uint64_t row = uint64_t(request.width) * ((request.bpp + 7) / 8);
    if (row == 0 || row > UINT32_MAX / 2 || request.height == 0) return -EINVAL;
    const uint32_t pitch = (uint32_t(row) + pitchAlignment_ - 1) / pitchAlignment_ * pitchAlignment_;
    const uint64_t size = uint64_t(pitch) * request.height;
    if (size > UINT32_MAX) return -EINVAL;
    if (bufferCount == kMaxBuffers || used_ + size > limit_) return -ENOMEM;
    void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) return -ENOMEM;
    uint32_t slot = 0;
    while (buffers_[slot].memory) ++slot;
    buffers_[slot] = {static_cast<uint8_t*>(memory), size_t(size), 1, true};
    used_ += size;
    ++bufferCount;
    request.handle = slot + 1;
    request.pitch = pitch;
    request.size = size;
    return 0;
}

int VirtualMemory::mapDumb(drm_mode_map_dumb& request) {
    request.offset = uint64_t(request.handle) << kOffsetShift;
    return dumb(request.handle) ? 0 : -ENOENT;
}

int VirtualMemory::destroyDumb(uint32_t handle) {
    Dumb* buffer = dumb(handle);
    if (!buffer) return -EINVAL;
    buffer->handleOpen = false;
    unreference(*buffer);
    return 0;
}

int VirtualMemory::map(uint64_t offset, size_t size, void*& memory) {
    Dumb* buffer = dumb(offset >> kOffsetShift);
    if (!buffer || size > buffer->size) return -EINVAL;
    ++buffer->references;
    ++mappingCount;
    memory = buffer->memory;
    return 0;
}

void VirtualMemory::unmap(const void* memory) {
    for (Dumb& buffer : buffers_) {
        if (buffer.memory != memory) continue;
        --mappingCount;
        return unreference(buffer);
    }
}

int VirtualMemory::addFramebuffer(drm_mode_fb_cmd2& request, uint32_t formats) {
    const std::optional<Format> format = formatOf(request.pixel_format);
    if (!format || !(formats & bit(*format)) || request.width == 0 || request.height == 0) return -EINVAL;
    Dumb* buffer = dumb(request.handles[0]);
    if (!buffer) return -ENOENT;
    VirtualFramebuffer added{{buffer->memory, buffer->size}, 0, request.handles[0], request.width, request.height};
    added.format = *format;
    const FormatInfo& info = formatInfo(*format);
    for (uint32_t i = 0; i < info.memoryPlanes(); ++i) {
        const uint32_t pairs = (request.width + info.chromaWidth - 1) / info.chromaWidth;
        const uint64_t row = uint64_t(i ? pairs : pairs * info.chromaWidth) * info.bytes[i];
        const uint64_t end = request.offsets[i] + uint64_t(request.pitches[i]) * info.rows(i, request.height);
        if (request.handles[i] != added.handle || request.pitches[i] < row || end > buffer->size) return -EINVAL;
        added.pitches[i] = request.pitches[i];
        added.offsets[i] = request.offsets[i];
    }
    if (framebufferCount == kMaxBuffers) return -ENOMEM;
    uint32_t slot = 0;
    while (framebuffers_[slot].id) ++slot;
    // An id names its slot, and is not soon used again.
    request.fb_id = added.id = (++framebuffersMade_ % 1'000'000 + 8) * kMaxBuffers + slot;
    framebuffers_[slot] = added;
    ++buffer->references;
    ++framebufferCount;
    return 0;
}

const VirtualFramebuffer* VirtualMemory::framebuffer(uint64_t id) const {
    const VirtualFramebuffer& slot = framebuffers_[id % kMaxBuffers];
    return id != 0 && slot.id == id ? &slot : nullptr;
}

int VirtualMemory::removeFramebuffer(uint32_t id) {
    const VirtualFramebuffer* found = framebuffer(id);
    if (!found) return -ENOENT;
    unreference(buffers_[found->handle - 1]);
    closedCount -= found->closed;
    framebuffers_[id % kMaxBuffers] = {};
    --framebufferCount;
    return 0;
}

int VirtualMemory::closeFramebuffer(uint32_t id) {
    if (!framebuffer(id) || std::exchange(framebuffers_[id % kMaxBuffers].closed, true)) return -ENOENT;
    ++closedCount;
    return 0;
}

int VirtualMemory::createBlob(drm_mode_create_blob& request) {
    if (request.length == 0) return -EINVAL;
    if (request.length > sizeof blobs_[0].bytes || blobCount == kMaxBlobs) return -ENOMEM;
    uint32_t slot = 0;
    while (blobs_[slot].size) ++slot;
    blobs_[slot].size = request.length;
    std::memcpy(blobs_[slot].bytes, pointerTo<uint8_t>(request.data), request.length);
    request.blob_id = kFirstBlob + slot;
    ++blobCount;
    return 0;
}

std::span<const uint8_t> VirtualMemory::blob(uint64_t id) const {
    if (id - kFirstBlob >= kMaxBlobs) return {};
    return {blobs_[id - kFirstBlob].bytes, blobs_[id - kFirstBlob].size};
}

int VirtualMemory::destroyBlob(uint32_t id) {
    if (blob(id).empty()) return -ENOENT;
    blobs_[id - kFirstBlob].size = 0;
    --blobCount;
    return 0;
}

std::span<uint8_t> VirtualMemory::nthBuffer(uint32_t nth) const {
    for (const Dumb& buffer : buffers_) {
        if (buffer.memory && nth-- == 0) return {buffer.memory, buffer.size};
    }
    return {};
}

}  // namespace vitrine::kms
