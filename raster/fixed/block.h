// The step under the row kernels: a block of pixels from a block of texels of the same size, or from one colour.
#pragma once

#include "raster/fixed/paint.h"
#include "raster/image/srgb.h"

namespace vitrine::raster {

struct Block {
    uint8_t* pixels;
    ptrdiff_t pitch;
    // Up to kReadSlack bytes past each row's end are read.
    const uint8_t* texels;
    ptrdiff_t texelPitch;
    int32_t width, height;
    // Pixels from the start of a row that may be read.
    int32_t room;
};

using BlockKernel = void(const Block& block, const FixedState& fixed, const Paint& paint);

// Scalar, since it is all table look-ups. The texels, if any, are already pixels in the target's order.
// An sRGB texture that only replaces the target needs no look-up, and must not come here.
BlockKernel paintSrgbBlock;
// Over, onto every byte, of texels that are white with alpha, as glyphs are. They are in their own order.
void paintSrgbMask(Block block, uint32_t texelBytes, const Paint& paint);
inline bool isUntintedInLinear(const Paint& paint) {
    return (paint.linearTint[0] & paint.linearTint[1] & paint.linearTint[2] & paint.linearTint[3]) == kLargestLinear12;
}

VITRINE_DECLARE_FOR_EACH_ISA(BlockKernel* chooseBlockKernel(const FixedState& fixed, const Paint& paint,
                                                            uint32_t texelBytes))

}  // namespace vitrine::raster
