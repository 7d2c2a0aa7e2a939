// Every blend state onto every format, in floats.
#include "raster/base/constant_registers.h"
#include "raster/output/quad_walk.h"
#include "raster/output/stages.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

struct Operands {
    Colour source, target, constant;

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
            default: return F32{};
        }
    }
};

// The operands are held to the range of a fixed-point target. One minus a negative SNORM operand then reaches 2:
// the specification's wording would clamp that again, but the conformance tests require that it is not.
F32 inRangeOf(const Format& format, F32 value) {
    if (format.numeric == Numeric::Float) return value;
    return clamp(value, format.numeric == Numeric::Snorm ? -1.0F : 0.0F, 1.0F);
}

Colour blend(const VkPipelineColorBlendAttachmentState& state, const Format& format, const Operands& operands) {
    Colour result{};
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        const bool isAlpha = channel == 3;
        const auto weight = [&](VkBlendFactor forColour, VkBlendFactor forAlpha) {
            return operands.factor(isAlpha ? forAlpha : forColour, channel);
        };
        const F32 source = operands.source.channels[channel], target = operands.target.channels[channel];
        const F32 fromSource = source * weight(state.srcColorBlendFactor, state.srcAlphaBlendFactor);
        const F32 fromTarget = target * weight(state.dstColorBlendFactor, state.dstAlphaBlendFactor);
        F32& value = result.channels[channel];
        switch (isAlpha ? state.alphaBlendOp : state.colorBlendOp) {
            case VK_BLEND_OP_SUBTRACT: value = fromSource - fromTarget; break;
            case VK_BLEND_OP_REVERSE_SUBTRACT: value = fromTarget - fromSource; break;
            case VK_BLEND_OP_MIN: value = min(source, target); break;
            case VK_BLEND_OP_MAX: value = max(source, target); break;
            default: value = fromSource + fromTarget; break;
        }
    }
    return result;
}

[[gnu::noinline]] void writeAnyColour(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask,
                                      const float (&constants)[4], const Surface& target, const ColourRegisters& colour,
                                      const QuadBatch& batch) {
    const Format& format = formatOf(target.format);
    const bool blends = state.blendEnable && !format.isInteger();
    uint32_t keptBits[4]{};
    bool keepsAny = false;
    Operands operands;
    for (int channel = 0; channel < 4; ++channel) {
        operands.constant.channels[channel] = inRangeOf(format, splat(constants[channel]));
        if (!format.bits[channel] || (writeMask >> channel & 1)) continue;
        keptBits[format.shift[channel] / 32] |= UINT32_MAX >> (32 - format.bits[channel]) << format.shift[channel] % 32;
        keepsAny = true;
    }
    forEachCovered(batch, target.samples, [&](const Fragments& fragments) {
        for (int channel = 0; channel < 4; ++channel) {
            const F32 value = load<F32>(colour[channel]->f + fragments.lane);
            operands.source.channels[channel] = blends ? inRangeOf(format, value) : value;
        }
        const Texels old = blends || keepsAny ? fragments.read(target) : Texels{};
        if (blends) operands.target = unpack(format, old);
        Texels texels = pack(format, blends ? blend(state, format, operands) : operands.source);
        for (int word = 0; keepsAny && word < 4; ++word) {
            texels.words[word] = select(as<I32>(splat(keptBits[word])), old.words[word], texels.words[word]);
        }
        fragments.write(target, fragments.covered, texels);
    });
}

}  // namespace

void writeColour(const VkPipelineColorBlendAttachmentState& state, const float (&constants)[4], const Surface& target,
                 const ColourRegisters& colour, const QuadBatch& batch) {
    // What the shader does not write stays as it is in the target, and is opaque to the blend.
    uint32_t writeMask = state.colorWriteMask;
    const Register* channels[4];
#pragma GCC unroll 4
    for (int channel = 0; channel < 4; ++channel) {
        channels[channel] = colour[channel] ? colour[channel] : &kOnes;
        if (!colour[channel]) writeMask &= ~(1U << channel);
    }
    if (writeMask == 0 || !target.data || writeColourQuickly(state, writeMask, constants, target, channels, batch))
        return;
    writeAnyColour(state, writeMask, constants, target, channels, batch);
}

const OutputKernels& outputKernels() {
    static constexpr OutputKernels kKernels{testDepthStencil, writeColour};
    return kKernels;
}

}  // namespace vitrine::raster::VITRINE_ISA
