#pragma once

#include <cstdint>

#include "kms/objects/plane.h"

namespace vitrine::kms {

struct Crtc {
    [[nodiscard]] int read(Device& device, uint32_t id) {
        // Without vblanks the answer is EOPNOTSUPP, or EINVAL in Linux 4.19, which is also what a CRTC that is off
        // gives. Asking about a CRTC that does not exist tells the two apart.
        drm_crtc_get_sequence sequence{0};
        const int result = device.call(DRM_IOCTL_CRTC_GET_SEQUENCE, &sequence);
        hasVblank = result == -ENOENT;
        return hasVblank || meansUnsupported(result) ? object.read(device, id) : result;
    }

    uint32_t id() const { return object.id(); }

    uint32_t index = 0;  // in the kernel's list
    bool hasVblank = false;
    const Plane* primary = nullptr;
    Object object;
};

}  // namespace vitrine::kms
