#include "kms/buffer.h"

#include <cstring>

#include "kms/device.h"
#include "kms/gbm.h"

namespace vitrine::kms {

Buffer::~Buffer() {
    // Nobody could act on a failure here, and the kernel frees whatever is left when the card closes.
    if (framebuffer_) device_.call(DRM_IOCTL_MODE_RMFB, &framebuffer_);
    if (pixels_) device_.unmap(pixels_, size_);
    if (gbmBuffer_) {
        gbm_->free(gbmBuffer_);
    } else if (handle_) {
        drm_mode_destroy_dumb request{handle_};
        device_.call(DRM_IOCTL_MODE_DESTROY_DUMB, &request);
    }
}

void Buffer::release() {
    if (references_.fetch_sub(1, std::memory_order_acq_rel) == 1) host_.destroy(this);
}

Error Buffer::allocate(uint32_t width, uint32_t height, Format format) {
    width_ = width;
    height_ = height;
    format_ = format;
    int result = allocateMemory();
    if (result == 0) result = mapMemory();
    if (result == -ENOMEM || result == -ENOSPC) {
        const auto kibibytes = uint32_t((uint64_t(width) * height * bytesPerPixel(format) + 1023) / 1024);
        return fail(Fault::OutOfScanoutMemory,
                    "%s has no room for a %ux%u scanout buffer of %u KiB; its video memory or the contiguous pool is "
                    "probably too small: raise cma= on the kernel command line, or use fewer or smaller images",
                    device_.name(), width, height, kibibytes);
    }
    if (result == 0) result = addFramebuffer();
    if (result != 0) return failCall(result, device_.name(), "create a scanout buffer");
    if (gbmBuffer_) std::memset(pixels_, 0, size_);  // only dumb buffers are sure to start clear
    return {};
}

int Buffer::allocateMemory() {
    if (gbm_) {
        errno = 0;
        gbmBuffer_ = gbm_->allocate(width_, height_, format_, handle_, pitch_);
        size_ = size_t(pitch_) * height_;
        return gbmBuffer_ ? 0 : errno ? -errno : -EINVAL;
    }
    drm_mode_create_dumb request{height_, width_, bytesPerPixel(format_) * 8};
    if (const int result = device_.call(DRM_IOCTL_MODE_CREATE_DUMB, &request)) return result;
    handle_ = request.handle;
    pitch_ = request.pitch;
    size_ = size_t(request.size);
    return 0;
}

// GBM's own mapping may be a staging copy, so its buffers are mapped the same way as dumb ones.
int Buffer::mapMemory() {
    drm_mode_map_dumb request{handle_};
    if (const int result = device_.call(DRM_IOCTL_MODE_MAP_DUMB, &request)) return result;
    void* memory = nullptr;
    const int result = device_.map(request.offset, size_, memory);
    pixels_ = static_cast<uint8_t*>(memory);
    return result;
}

int Buffer::addFramebuffer() {
    drm_mode_fb_cmd2 request{0, width_, height_, fourcc(format_), 0, {handle_}, {pitch_}};
    if (const int result = device_.call(DRM_IOCTL_MODE_ADDFB2, &request)) return result;
    framebuffer_ = request.fb_id;
    return 0;
}

}  // namespace vitrine::kms
