// Texels of any format to channels and back, a vector at a time.
#pragma once

#include "raster/image/format.h"
#include "raster/image/pixmap.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// As they lie in memory. A texel of less than four bytes has zeros above it.
struct Texels {
    U32 words[4];
};

// Red, green, blue and alpha. For an integer format, the lanes hold the bits of integers.
struct Colour {
    F32 channels[4];
};

// Reads exactly the texel at each byte offset, unless its size is not a power of two: then up to the next word.
Texels gatherTexels(const uint8_t* base, U32 offsets, uint32_t bytes);
void scatterTexels(uint8_t* base, U32 offsets, I32 mask, uint32_t bytes, const Texels& texels);
// Up to kLanes texels in a row.
Texels loadTexels(const uint8_t* from, uint32_t count, uint32_t bytes);
void storeTexels(uint8_t* to, uint32_t count, uint32_t bytes, const Texels& texels);

// Absent channels are 0, 0, 0, 1.
Colour unpack(const Format& format, const Texels& texels);
// Rounds to the nearest value that the format holds.
Texels pack(const Format& format, const Colour& colour);

struct TexelPosition {
    I32 x, y, slice;
};

VITRINE_INLINE U32 offsetsOf(const Pixmap& pixmap, const TexelPosition& at) {
    return as<U32>(at.x) * pixmap.texelBytes + as<U32>(at.y) * uint32_t(pixmap.rowPitch) +
           as<U32>(at.slice) * uint32_t(pixmap.slicePitch);
}

// Decodes compressed blocks too. Every position must lie inside.
Texels readTexels(const Pixmap& pixmap, const Format& format, const TexelPosition& at);

VITRINE_INLINE F32 oneOf(const Format& format) { return format.isInteger() ? as<F32>(splat(1)) : splat(1.0F); }

VITRINE_INLINE F32 swizzled(const Colour& colour, VkComponentSwizzle source, const Format& format) {
    if (source >= VK_COMPONENT_SWIZZLE_R) return colour.channels[source - VK_COMPONENT_SWIZZLE_R];
    return source == VK_COMPONENT_SWIZZLE_ONE ? oneOf(format) : F32{};
}

// Which of less, equal and greater pass are the three bits of a VkCompareOp.
class Comparison {
public:
    VITRINE_INLINE explicit Comparison(VkCompareOp op)
        : less_(splat(-int32_t(op & 1))),
          equal_(splat(-int32_t(op >> 1 & 1))),
          greater_(splat(-int32_t(op >> 2 & 1))) {}

    template <class Vector>
    VITRINE_INLINE I32 operator()(Vector reference, Vector stored) const {
        return select(reference < stored, less_, select(reference == stored, equal_, greater_));
    }

private:
    I32 less_, equal_, greater_;
};

}  // namespace vitrine::raster::VITRINE_ISA
