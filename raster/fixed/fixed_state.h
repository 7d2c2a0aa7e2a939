// A fixed-function draw as plain state for the span kernels. They work on four-byte pixels in the target's own
// channel order, with alpha in the last byte.
#pragma once

#include "raster/base/assert.h"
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

// One mip level of a texture, and how its sampler meets the edges.
struct TextureLevel {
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
    VkSamplerAddressMode addressMode[2]{};
};

// A texel becomes a pixel by the Shuffle `pattern`, and then `setBits` are set.
struct TexelLayout {
    uint32_t pattern, setBits;
    // The bytes that are then full in every pixel: those, and what the texture's class tells.
    uint32_t fullBytes;
    bool isSrgb;
};

// Of texels that are pixels already.
constexpr TexelLayout kPixelLayout{0x03020100, 0, 0, false};

struct FixedTexture {
    TextureLevel level(uint32_t index) const;

    TextureLevel base;
    TexelRecipe coordinates;
    TexelLayout layout{};
    // Whether the colour is multiplied by alpha.
    bool premultiplies = false;

    bool magnifiesLinearly = false, minifiesLinearly = false;
    // Whether minifying takes mipmaps or anisotropy.
    bool takesSeveralTaps = false;
    // Whether it gives its one texel wherever it is sampled.
    bool isOneTexel = false;
    // Whether it is sampled in one way, however it lies on a primitive.
    bool alwaysClamps = false;
    const Texture* view = nullptr;
    const Sampler* sampler = nullptr;
};

struct FixedState {
    // Never Other, and only Over may leave bytes unwritten.
    ByteBlend blend;
    bool targetIsSrgb = false;
    TintRecipe tint;
    bool tintIsFlat = false;
    FixedTexture texture;
    FixedFunction::AlphaTest alphaTest = FixedFunction::AlphaTest::None;
    // The least alpha that passes.
    float lowestAlpha = 0;
    // What `blend` comes to for an opaque source.
    BlendMode opaqueBlend = BlendMode::Replace;
    // It is textured, and has no sRGB target, alpha test or premultiplied tint to examine each primitive for.
    bool isPlainlyTextured = false;
};

// Whether the span kernels can draw into this pass at all.
bool suitsSpanKernels(const Pass& pass);

// None, or the state that needs the stages. The pass must suit the kernels, and the shader be fixed function.
SlowPath lowerToFixedState(const Pass& pass, const Draw& draw, bool usesTextureClasses, FixedState& fixed);

}  // namespace vitrine::raster
