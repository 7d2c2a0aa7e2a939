#include "raster/fixed/fixed_state.h"

#include "raster/image/format.h"

namespace vitrine::raster {
namespace {

// The channel in a byte of a pixel, and so too the byte of a channel.
int channelIn(int byte, bool blueFirst) { return blueFirst && byte % 2 == 0 ? 2 - byte : byte; }

bool lowerBlend(const VkPipelineColorBlendAttachmentState& state, const Format& format, FixedState& fixed) {
    fixed.blend = classifyBlend(state, state.colorWriteMask, format);
    // RGB565 is drawn as BGRA, whose alpha may become anything.
    if (!format.bits[3]) fixed.blend.writtenBits |= kAlphaByte;
    const bool hidesTarget = fixed.blend.mode != BlendMode::Add && fixed.blend.writtenBits == kWhite;
    fixed.opaqueBlend = hidesTarget ? BlendMode::Replace : fixed.blend.mode;
    return fixed.blend.mode == BlendMode::Over ||
           (fixed.blend.mode != BlendMode::Other && fixed.blend.writtenBits == kWhite);
}

bool lowerSampler(const Sampler& sampler, const Texture& texture, FixedTexture& fixed) {
    const bool everMinifies = sampler.maxLod > 0;
    fixed.magnifiesLinearly = sampler.magFilter == VK_FILTER_LINEAR;
    fixed.minifiesLinearly = everMinifies ? sampler.minFilter == VK_FILTER_LINEAR : fixed.magnifiesLinearly;
    fixed.takesSeveralTaps = (everMinifies && texture.levelCount > 1) || sampler.maxAnisotropy > 1;
    const bool levelMatters = fixed.takesSeveralTaps || fixed.minifiesLinearly != fixed.magnifiesLinearly;
    fixed.alwaysClamps = !levelMatters;
    fixed.isOneTexel = true;
    for (int axis = 0; axis < 2; ++axis) {
        fixed.base.addressMode[axis] = sampler.addressMode[axis];
        fixed.alwaysClamps &= sampler.addressMode[axis] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
        fixed.isOneTexel &=
            fixed.base.size[axis] == 1 && sampler.addressMode[axis] != VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
        fixed.coordinates.scale[axis] = sampler.unnormalizedCoordinates ? 1 : float(fixed.base.size[axis]);
    }
    fixed.sampler = &sampler;
    return !sampler.compareEnable && (!levelMatters || (sampler.lodBias == 0 && sampler.minLod <= 0));
}

// Where one channel of the view comes from: a byte of the texel, kZeroByte, or kFullByte.
constexpr uint32_t kFullByte = 0xff;

uint32_t sourceOf(const Texture& texture, uint32_t channel) {
    if (channel == FixedFunction::kNone) return kFullByte;
    const VkComponentSwizzle swizzles[]{texture.swizzle.r, texture.swizzle.g, texture.swizzle.b, texture.swizzle.a};
    const VkComponentSwizzle swizzle = swizzles[channel];
    if (swizzle == VK_COMPONENT_SWIZZLE_ZERO) return kZeroByte;
    if (swizzle == VK_COMPONENT_SWIZZLE_ONE) return kFullByte;
    const Format& format = formatOf(texture.levels[0].format);
    const int stored = swizzle - VK_COMPONENT_SWIZZLE_R;
    if (format.bits[stored] == 0) return stored == 3 ? kFullByte : kZeroByte;
    return format.shift[stored] / 8;
}

bool lowerTexture(const FixedFunction& function, const FixedUniforms& uniforms, bool blueFirst, bool usesClasses,
                  FixedState& state) {
    if (!uniforms.texture || !uniforms.sampler) return false;
    const Texture& texture = *uniforms.texture;
    const Pixmap& level = texture.levels[0];
    const Format& format = formatOf(level.format);
    if (texture.type != VK_IMAGE_VIEW_TYPE_2D || (!format.is8888() && level.format != VK_FORMAT_R8_UNORM)) return false;

    FixedTexture& fixed = state.texture;
    fixed.view = &texture;
    fixed.base = fixed.level(0);
    fixed.coordinates.varying[0] = function.coordinateInput[0];
    fixed.coordinates.varying[1] = function.coordinateInput[1];
    fixed.layout.isSrgb = format.numeric == Numeric::Srgb;

    const uint32_t bitsSet = usesClasses && texture.contents ? texture.contents->bitsSetThroughout(level) : 0;
    for (int byte = 0; byte < 4; ++byte) {
        uint32_t channel = function.texelChannel[channelIn(byte, blueFirst)];
        if (function.timesTexelAlpha && byte < 3) {
            const bool hasOwnTexel = channel != FixedFunction::kNone;
            if (byte > 0 && hasOwnTexel != fixed.premultiplies) return false;
            fixed.premultiplies = hasOwnTexel;
            if (!hasOwnTexel) channel = function.texelChannel[3];
        }
        // Only colour is encoded, so in an sRGB texture it must stay apart from alpha.
        const uint32_t source = sourceOf(texture, channel);
        if (fixed.layout.isSrgb && source < 4 && (source == 3) != (byte == 3)) return false;
        const bool isFull = source == kFullByte || (source < 4 && (bitsSet >> (8 * source) & 0xff) == 0xff);
        fixed.layout.pattern |= (source == kFullByte ? kZeroByte : source) << (8 * byte);
        fixed.layout.setBits |= (source == kFullByte ? 0xffU : 0) << (8 * byte);
        fixed.layout.fullBytes |= (isFull ? 0xffU : 0) << (8 * byte);
    }
    return !fixed.layout.isSrgb || state.targetIsSrgb;
}

// The kernels interpolate with perspective, except that the tint may be flat as a whole.
bool lowerTint(const FixedFunction& function, const FixedUniforms& uniforms, std::span<const Port> varyings,
               bool blueFirst, FixedState& fixed) {
    bool interpolates = false;
    for (int byte = 0; byte < 4; ++byte) {
        const int channel = channelIn(byte, blueFirst);
        const uint8_t input = function.colourInput[channel];
        fixed.tint.varying[byte] = input;
        fixed.tint.constant[byte] = uniforms.constant[channel];
        if (input == FixedFunction::kNone) continue;
        if (varyings[input].interpolation == Interpolation::Linear) return false;
        (varyings[input].interpolation == Interpolation::Flat ? fixed.tintIsFlat : interpolates) = true;
    }
    fixed.tint.timesVaryingAlpha = function.timesVaryingAlpha;
    return !(fixed.tintIsFlat && interpolates);
}

bool hasRoomForVectors(const Pixmap& pixmap) {
    return pixmap.rowPitch >= size_t(alignUp(pixmap.width, 8)) * pixmap.texelBytes;
}

}  // namespace

bool suitsSpanKernels(const Pass& pass) {
    const Pixmap& target = pass.colours[0].pixmap;
    return target.data && hasRoomForVectors(target) &&
           (formatOf(target.format).is8888() ||
            (target.format == VK_FORMAT_R5G6B5_UNORM_PACK16 && target.samples == 1));
}

TextureLevel FixedTexture::level(uint32_t index) const {
    VITRINE_ASSERT(index < view->levelCount);
    const Pixmap& level = view->levels[index];
    return {level.data,
            uint32_t(level.rowPitch),
            level.texelBytes,
            {int32_t(level.width), int32_t(level.height)},
            {base.addressMode[0], base.addressMode[1]}};
}

SlowPath lowerToFixedState(const Pass& pass, const Draw& draw, bool usesTextureClasses, FixedState& fixed) {
    if (draw.needsQuads != SlowPath::None) return draw.needsQuads;
    if (!draw.coversEverySample()) return SlowPath::SampleState;
    const Format& format = formatOf(pass.colours[0].pixmap.format);
    const FixedFunction& function = *draw.shader->fixedFunction();
    const FixedUniforms uniforms = draw.shader->fixedUniforms(draw.bound);
    fixed.targetIsSrgb = format.numeric == Numeric::Srgb;
    fixed.alphaTest = function.alphaTest;
    fixed.lowestAlpha = uniforms.alphaReference;
    // Less than any step of alpha, and enough to tell in a float up to one.
    if (function.discardsAtReference) fixed.lowestAlpha += 0x1p-20F;
    if (!lowerBlend(draw.blend.attachments[0], format, fixed)) return SlowPath::BlendState;
    if (!lowerTint(function, uniforms, draw.varyings, format.isBlueFirst(), fixed)) return SlowPath::Interpolation;
    if (function.coordinateInput[0] == FixedFunction::kNone) return SlowPath::None;
    for (const uint8_t input : function.coordinateInput) {
        if (draw.varyings[input].interpolation != Interpolation::Perspective) return SlowPath::Interpolation;
    }
    if (!lowerTexture(function, uniforms, format.isBlueFirst(), usesTextureClasses, fixed))
        return SlowPath::TextureFormat;
    fixed.isPlainlyTextured =
        !fixed.targetIsSrgb && fixed.alphaTest == FixedFunction::AlphaTest::None && !function.timesVaryingAlpha;
    return lowerSampler(*uniforms.sampler, *uniforms.texture, fixed.texture) ? SlowPath::None : SlowPath::SamplerState;
}

}  // namespace vitrine::raster
