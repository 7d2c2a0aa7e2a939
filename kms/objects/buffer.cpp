#include "kms/objects/buffer.h"

#include <cstring>

namespace vitrine::kms {

// Nobody could act on a failure here, and the kernel frees whatever is left when the card closes.
Buffer::~Buffer() {
    if (bytes_) device_.unmap(bytes_, size_);
    if (gbmBuffer_) {
        gbm_->free(gbmBuffer_);
    } else if (handle_) {
        drm_mode_destroy_dumb request{handle_};
        device_.call(DRM_IOCTL_MODE_DESTROY_DUMB, &request);
    }
}

int Buffer::allocate(uint32_t width, uint32_t rows, Format format, Gbm* gbm, uint32_t& pitch) {
    KMS_ASSERT(handle_ == 0);
    gbm_ = gbm;
    if (gbm) {
        errno = 0;
        gbmBuffer_ = gbm->allocate(width, rows, format, handle_, pitch);
        if (!gbmBuffer_) return errno ? -errno : -EINVAL;
        size_ = size_t(pitch) * rows;
        const int result = map();
        if (result == 0) std::memset(bytes_, 0, size_);  // only dumb buffers are sure to start clear
        return result;
    }
    drm_mode_create_dumb request{rows, width, bytesPerPixel(format) * 8};
    if (const int result = device_.call(DRM_IOCTL_MODE_CREATE_DUMB, &request)) return result;
    handle_ = request.handle;
    pitch = request.pitch;
    size_ = size_t(request.size);
    return map();
}

// GBM's own mapping may be a staging copy, so its buffers are mapped the same way as dumb ones.
int Buffer::map() {
    drm_mode_map_dumb request{handle_};
    if (const int result = device_.call(DRM_IOCTL_MODE_MAP_DUMB, &request)) return result;
    void* memory = nullptr;
    const int result = device_.map(request.offset, size_, memory);
    bytes_ = static_cast<uint8_t*>(memory);
    return result;
}

}  // namespace vitrine::kms
