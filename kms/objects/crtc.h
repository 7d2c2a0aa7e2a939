#pragma once

#include <cstdint>

#include "kms/objects/plane.h"

namespace vitrine::kms {

struct Crtc {
    [[nodiscard]] int read(Device& device, uint32_t id) {
        // A driver with vblanks answers EINVAL while the CRTC is off.
        drm_crtc_get_sequence sequence{id};
        const int result = device.call(DRM_IOCTL_CRTC_GET_SEQUENCE, &sequence);
        if (result != 0 && !meansUnsupported(result)) return result;
        hasVblank = result != -EOPNOTSUPP;
        return object.read(device, id);
    }

    uint32_t id() const { return object.id(); }

    uint32_t index = 0;  // in the kernel's list
    bool hasVblank = false;
    const Plane* primary = nullptr;
    Object object;
};

}  // namespace vitrine::kms
