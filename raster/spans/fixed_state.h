// A fixed-function draw as plain state for the span kernels. They work on four-byte pixels in the target's own
// channel order, with alpha in the last byte.
#pragma once

#include "raster/draw_state.h"
#include "raster/geometry/projection.h"
#include "raster/output/byte_blend.h"
#include "raster/pass.h"

namespace vitrine::raster {

// In a Shuffle pattern.
constexpr uint32_t kZeroByte = 0x80, kAllWeighted = 0x03030303;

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

// Depth values are compared as integers: the bits of a float that is not negative order like one.
struct FixedDepth {
    bool tests = false, writes = false;
    // The largest value of a unorm format, or zero for floats.
    float largest = 0;
    // A fragment passes when its depth minus the stored one, minus `lowest`, is at most `range` as an unsigned number.
    int32_t lowest = 0;
    uint32_t range = 0;
};

struct FixedState {
    // Never Other.
    Blend blend = Blend::Replace;
    // For Over: the Shuffle that takes each byte's weight from the source, zero where the target keeps its own;
    // and kAlphaByte when the source's alpha is not weighted by itself.
    uint32_t weightPattern = 0, fullAlpha = 0;
    bool targetIsSrgb = false;
    TintRecipe tint;
    bool tintIsFlat = false;
    FixedTexture texture;
    FixedDepth depth;
};

// Whether the span kernels can draw into this pass at all.
bool suitsSpanKernels(const Pass& pass);

// False when some state needs the stages. The pass must suit the kernels, and the shader be fixed function.
bool lowerToFixedState(const Pass& pass, const Draw& draw, bool usesTextureClasses, FixedState& fixed);

}  // namespace vitrine::raster
