// A fixed-function draw as plain state for the span kernels. They work on four-byte pixels in the target's own
// channel order, with alpha in the last byte.
#pragma once

#include "raster/base/assert.h"
#include "raster/blend/depth_state.h"
#include "raster/blend/mode.h"
#include "raster/draw/draw.h"
#include "raster/fixed/vertex_recipes.h"

namespace vitrine::raster {

// Byte by byte, as the kernels round it.
constexpr uint32_t multiplyPixel(uint32_t a, uint32_t b) {
    uint32_t product = 0;
    for (int shift = 0; shift < 32; shift += 8)
        product |= ((a >> shift & 255) * (b >> shift & 255) + 127) / 255 << shift;
    return product;
}

struct FixedTexture {
    const uint8_t* row(int32_t y) const { return data + size_t(y) * rowPitch; }
    // The texel that stands for one just outside the texture, where mirroring is the same as clamping.
    int32_t wrap(int axis, int32_t texel) const {
        const int32_t last = size[axis] - 1;
        if (uint32_t(texel) <= uint32_t(last)) return texel;
        return (texel < 0) == (addressMode[axis] == VK_SAMPLER_ADDRESS_MODE_REPEAT) ? last : 0;
    }

    // Null when the draw samples nothing.
    const uint8_t* data = nullptr;
    uint32_t rowPitch = 0;
    // Four or one.
    uint32_t texelBytes = 4;
    int32_t size[2]{};
    TexelRecipe coordinates;
    VkSamplerAddressMode addressMode[2]{};

    // A texel becomes a pixel by this Shuffle, and then these bits are set. The colour may be multiplied by alpha.
    uint32_t pattern = 0, setBits = 0;
    // The bytes that are then full in every pixel: those, and what the texture's class tells.
    uint32_t fullBytes = 0;
    bool premultiplies = false;
    bool isSrgb = false;

    bool magnifiesLinearly = false, minifiesLinearly = false;
    // Mipmaps or anisotropy, which only the stages have.
    bool minifiesWithStages = false;
};

struct FixedState {
    // Never Other, and only Over may leave bytes unwritten.
    ByteBlend blend;
    bool targetIsSrgb = false;
    TintRecipe tint;
    bool tintIsFlat = false;
    FixedTexture texture;
    DepthComparison depth;
};

// Whether the span kernels can draw into this pass at all.
bool suitsSpanKernels(const Pass& pass);

// False when some state needs the stages. The pass must suit the kernels, and the shader be fixed function.
bool lowerToFixedState(const Pass& pass, const Draw& draw, bool usesTextureClasses, FixedState& fixed);

}  // namespace vitrine::raster
