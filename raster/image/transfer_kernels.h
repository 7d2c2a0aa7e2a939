// The parts of pixmap_ops.h that convert texels.
#pragma once

#include "raster/image/format.h"
#include "raster/image/pixmap_ops.h"

namespace vitrine::raster {

VITRINE_DECLARE_FOR_EACH_ISA(PackedTexel packTexel(const Format& format, const uint32_t (&channels)[4]))
VITRINE_DECLARE_FOR_EACH_ISA(void combineSamples(const Pixmap& from, const Pixmap& to, const Rect& area,
                                                 VkResolveModeFlagBits mode))

}  // namespace vitrine::raster
