// Blending in integers: the one definition that every 8-bit path uses.
//
//     result = min(source * sourceFactor + target * targetFactor, 1)
//
// Values and factors are bytes that stand for n / 255. Each product is rounded to the nearest byte, except that the
// two of Over, whose factors add up to one, are rounded once, as a sum.
#pragma once

#include "raster/blend/mode.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// Over, for a kernel that has its weights without looking at the source's alpha. Zero keeps the target's byte.
VITRINE_INLINE Pixels blendOver(Pixels source, Pixels weights, Pixels target) { return mix(target, source, weights); }

// Only Over keeps the bytes that are not to be written; in the other modes the caller puts them back.
template <BlendMode Mode>
class Blender {
public:
    VITRINE_INLINE explicit Blender(const ByteBlend& blend)
        : weights_(blend.weightPattern()), fullAlpha_(splat(blend.fullAlpha)) {}

    VITRINE_INLINE Pixels operator()(Pixels source, Pixels target) const {
        if constexpr (Mode == BlendMode::Over) return blendOver(source | fullAlpha_, weights_(source), target);
        if constexpr (Mode == BlendMode::Premultiplied)
            return addSaturated(source, multiply(target, ~weights_(source)));
        if constexpr (Mode == BlendMode::Add) return addSaturated(source, target);
        return source;
    }

private:
    Shuffle weights_;
    Pixels fullAlpha_;
};

#if defined(VITRINE_ISA_NEON)
// Blender, for one channel of eight pixels.
template <BlendMode Mode>
VITRINE_INLINE uint8x8_t blendChannel(uint8x8_t source, uint8x8_t alpha, uint8x8_t target) {
    if constexpr (Mode == BlendMode::Over) return mix(target, source, alpha);
    return vqadd_u8(source, multiply(target, vmvn_u8(alpha)));
}
#endif

// Over for one colour, whose alpha is neither 0 nor 255, onto every byte. This is the one approximation: it weighs in
// 256ths, which halves the arithmetic of the commonest fill, and may end one step away from Blender.
VITRINE_INLINE ConstantMix constantOver(uint32_t colour, const ByteBlend& blend) {
    const uint32_t alpha = colour >> 24;
    return {splat(colour | blend.fullAlpha), splat((alpha + (alpha >> 7)) * kEachByte)};
}

// A blend factor for the colour and one for the alpha, as the bytes to pick and to invert.
class ByteFactor {
public:
    ByteFactor(VkBlendFactor colour, VkBlendFactor alpha, Pixels constant)
        : fromSource_(pattern(colour, alpha, VK_BLEND_FACTOR_SRC_COLOR, VK_BLEND_FACTOR_SRC_ALPHA)),
          fromTarget_(pattern(colour, alpha, VK_BLEND_FACTOR_DST_COLOR, VK_BLEND_FACTOR_DST_ALPHA)),
          rest_(Shuffle(pattern(colour, alpha, VK_BLEND_FACTOR_CONSTANT_COLOR, VK_BLEND_FACTOR_CONSTANT_ALPHA))(
                    constant) ^
                ((colour & 1) * ~kAlphaByte | (alpha & 1) * kAlphaByte)) {}

    VITRINE_INLINE Pixels operator()(Pixels source, Pixels target) const {
        return (fromSource_(source) | fromTarget_(target)) ^ rest_;
    }

private:
    static constexpr uint32_t kOwnBytes = 0x03020100;

    // Each odd VkBlendFactor is one minus the even one before it.
    static uint32_t pattern(VkBlendFactor colour, VkBlendFactor alpha, int ownColour, int ownAlpha) {
        const auto picks = [&](VkBlendFactor factor) {
            return (factor & ~1) == ownColour  ? kOwnBytes
                   : (factor & ~1) == ownAlpha ? kAlphaInEachByte
                                               : kZeroByte * kEachByte;
        };
        return (picks(colour) & ~kAlphaByte) | (picks(alpha) & kAlphaByte);
    }

    Shuffle fromSource_, fromTarget_;
    Pixels rest_;
};

// Any factors before SRC_ALPHA_SATURATE, with the operation ADD.
class FactorBlender {
public:
    FactorBlender(const VkPipelineColorBlendAttachmentState& state, Pixels constant)
        : ofSource_(state.srcColorBlendFactor, state.srcAlphaBlendFactor, constant),
          ofTarget_(state.dstColorBlendFactor, state.dstAlphaBlendFactor, constant) {}

    VITRINE_INLINE Pixels operator()(Pixels source, Pixels target) const {
        return addSaturated(multiply(source, ofSource_(source, target)), multiply(target, ofTarget_(source, target)));
    }

private:
    ByteFactor ofSource_, ofTarget_;
};

}  // namespace vitrine::raster::VITRINE_ISA
