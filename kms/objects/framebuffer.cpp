#include "kms/objects/framebuffer.h"

namespace vitrine::kms {

Framebuffer::~Framebuffer() {
    if (id_) device_.call(DRM_IOCTL_MODE_RMFB, &id_);
}

int Framebuffer::add(uint32_t paddedWidth, uint32_t paddedHeight) {
    KMS_ASSERT(id_ == 0 && paddedWidth >= width() && paddedHeight >= height());
    paddedWidth_ = paddedWidth;
    paddedHeight_ = paddedHeight;
    return addAgain(id_);
}

int Framebuffer::addAgain(uint32_t& id) const {
    drm_mode_fb_cmd2 request{0, paddedWidth_, paddedHeight_, fourcc(format())};
    for (uint32_t i = 0; i < formatInfo(format()).memoryPlanes(); ++i) {
        const FramebufferLayout::MemoryPlane& plane = layout_.memoryPlanes[i];
        request.handles[i] = plane.buffer->handle();
        request.pitches[i] = plane.pitch;
        request.offsets[i] = plane.offset;
    }
    const int result = device_.call(DRM_IOCTL_MODE_ADDFB2, &request);
    if (result == 0) id = request.fb_id;
    return result;
}

}  // namespace vitrine::kms
