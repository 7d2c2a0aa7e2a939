#pragma once

#include "raster/image/format.h"

namespace vitrine::raster {

// For UNORM texels of up to four bytes, whose alpha, if they have one, is the fourth (Vulkan, "Texel Replacement").
inline uint32_t borderTexelOf(VkBorderColor colour) {
    if (colour >= VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE) return kWhite;
    return colour >= VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK ? kAlphaByte : 0;
}

}  // namespace vitrine::raster
