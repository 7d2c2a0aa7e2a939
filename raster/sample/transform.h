// What a display plane does to a picture, for the planes that cannot.
#pragma once

#include "raster/base/rect.h"
#include "raster/image/pixmap.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

// `fromArea` is mirrored left to right if `transform` says so, then turned clockwise, then scaled to fill `toArea`.
// Both formats are uncompressed UNORM or sRGB of two or four bytes. Values are taken as they are stored: sRGB is
// neither decoded nor encoded.
struct TransformedCopy {
    Pixmap from, to;
    // `fromArea` lies within `from`. `toArea` may reach outside `to`.
    Rect fromArea, toArea;
    VkSurfaceTransformFlagBitsKHR transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    VkFilter filter = VK_FILTER_NEAREST;
    // In this order: alpha becomes one; colour is multiplied by alpha; all four are multiplied by `globalAlpha`.
    bool forceOpaque = false, premultiply = false;
    float globalAlpha = 1;
    // From 8888 to 565, by an ordered pattern that is fixed to the pixels of `to`.
    bool dither = false;

    // The pixels of `to` that depend on `area` of `from`.
    Rect affectedBy(const Rect& area) const;
};

// Writes the part of `toArea` that lies in `clip` and in `to`, and never reads `to`. A pixel's value does not depend
// on `clip`.
void copyTransformed(Isa isa, const TransformedCopy& copy, const Rect& clip);

// The same for an area that lies within both.
VITRINE_DECLARE_FOR_EACH_ISA(void transformArea(const TransformedCopy& copy, const Rect& area))

}  // namespace vitrine::raster
