// The parts of surface_ops.h, transfer.h and transform.h that convert texels.
#pragma once

#include "raster/image/transfer.h"
#include "raster/image/transform.h"

namespace vitrine::raster {

// The corners of a region of a blit, in either order.
using BlitCorners = VkOffset3D[2];

VITRINE_DECLARE_FOR_EACH_ISA(PackedTexel packTexel(const Format& format, const uint32_t (&channels)[4]))
VITRINE_DECLARE_FOR_EACH_ISA(void combineSamples(const Surface& from, const Surface& to, const Rect& area,
                                                 VkResolveModeFlagBits mode))
VITRINE_DECLARE_FOR_EACH_ISA(void blit(const Surface& from, const BlitCorners& source, const Surface& to,
                                       const BlitCorners& target, VkFilter filter))
VITRINE_DECLARE_FOR_EACH_ISA(void transformArea(const TransformedCopy& copy, const Rect& area))

}  // namespace vitrine::raster
