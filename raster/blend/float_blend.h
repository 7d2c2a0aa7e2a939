// Blending in floats: the one definition for every state and format. Vulkan, "Blend Operations":
//
//     result = operation(source * sourceFactor, target * targetFactor)
//
// MIN and MAX take the source and the target without their factors.
#pragma once

#include "raster/image/codec.h"

namespace vitrine::raster::VITRINE_ISA {

VITRINE_INLINE F32 blendChannel(VkBlendOp operation, F32 source, F32 sourceFactor, F32 target, F32 targetFactor) {
    const F32 fromSource = source * sourceFactor, fromTarget = target * targetFactor;
    switch (operation) {
        case VK_BLEND_OP_SUBTRACT: return fromSource - fromTarget;
        case VK_BLEND_OP_REVERSE_SUBTRACT: return fromTarget - fromSource;
        case VK_BLEND_OP_MIN: return min(source, target);
        case VK_BLEND_OP_MAX: return max(source, target);
        default: return fromSource + fromTarget;
    }
}

struct BlendOperands {
    Colour source, target, constant, second;

    F32 factor(VkBlendFactor which, int channel) const {
        switch (which) {
            case VK_BLEND_FACTOR_ONE: return splat(1.0F);
            case VK_BLEND_FACTOR_SRC_COLOR: return source.channels[channel];
            case VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR: return 1.0F - source.channels[channel];
            case VK_BLEND_FACTOR_DST_COLOR: return target.channels[channel];
            case VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR: return 1.0F - target.channels[channel];
            case VK_BLEND_FACTOR_SRC_ALPHA: return source.channels[3];
            case VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA: return 1.0F - source.channels[3];
            case VK_BLEND_FACTOR_DST_ALPHA: return target.channels[3];
            case VK_BLEND_FACTOR_ONE_MINUS_DST_ALPHA: return 1.0F - target.channels[3];
            case VK_BLEND_FACTOR_CONSTANT_COLOR: return constant.channels[channel];
            case VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_COLOR: return 1.0F - constant.channels[channel];
            case VK_BLEND_FACTOR_CONSTANT_ALPHA: return constant.channels[3];
            case VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA: return 1.0F - constant.channels[3];
            case VK_BLEND_FACTOR_SRC_ALPHA_SATURATE:
                return channel == 3 ? splat(1.0F) : min(source.channels[3], 1.0F - target.channels[3]);
            case VK_BLEND_FACTOR_SRC1_COLOR: return second.channels[channel];
            case VK_BLEND_FACTOR_ONE_MINUS_SRC1_COLOR: return 1.0F - second.channels[channel];
            case VK_BLEND_FACTOR_SRC1_ALPHA: return second.channels[3];
            case VK_BLEND_FACTOR_ONE_MINUS_SRC1_ALPHA: return 1.0F - second.channels[3];
            default: return F32{};
        }
    }
};

// The operands are held to the range of a fixed-point target. One minus a negative SNORM operand then reaches 2:
// the specification's wording would clamp that again, but the conformance tests require that it is not.
inline F32 inRangeOf(const Format& format, F32 value) {
    if (format.numeric == Numeric::Float) return value;
    return clamp(value, format.numeric == Numeric::Snorm ? -1.0F : 0.0F, 1.0F);
}

inline Colour blendFloats(const VkPipelineColorBlendAttachmentState& state, const Format& format,
                          const BlendOperands& operands) {
    Colour result{};
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        const bool isAlpha = channel == 3;
        result.channels[channel] =
            blendChannel(isAlpha ? state.alphaBlendOp : state.colorBlendOp, operands.source.channels[channel],
                         operands.factor(isAlpha ? state.srcAlphaBlendFactor : state.srcColorBlendFactor, channel),
                         operands.target.channels[channel],
                         operands.factor(isAlpha ? state.dstAlphaBlendFactor : state.dstColorBlendFactor, channel));
    }
    return result;
}

}  // namespace vitrine::raster::VITRINE_ISA
