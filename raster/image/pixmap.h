#pragma once

#include <vulkan/vulkan_core.h>

#include <cstddef>
#include <cstdint>

#include "raster/base/rect.h"

namespace vitrine::raster {

// One aspect of one mip level, in linear rows. Samples lie in planes of their own, and so do depth and stencil:
// their formats here are D16_UNORM, X8_D24_UNORM_PACK32, D32_SFLOAT and S8_UINT.
struct Pixmap {
    uint8_t* data = nullptr;
    VkFormat format = VK_FORMAT_UNDEFINED;
    // Of one texel, or of one compressed block.
    uint32_t texelBytes = 0;
    uint32_t width = 0, height = 0;
    // Array layers, or the depth of a 3D image.
    uint32_t slices = 1;
    uint32_t samples = 1;
    size_t rowPitch = 0, slicePitch = 0, samplePitch = 0;

    Rect bounds() const { return {0, 0, int32_t(width), int32_t(height)}; }
    Pixmap samplePlane(uint32_t sample) const {
        Pixmap plane = *this;
        plane.data += sample * samplePitch;
        plane.samples = 1;
        return plane;
    }
    uint8_t* texel(uint32_t x, uint32_t y, uint32_t slice = 0, uint32_t sample = 0) const {
        return data + size_t(x) * texelBytes + y * rowPitch + slice * slicePitch + sample * samplePitch;
    }
};

}  // namespace vitrine::raster
