// Writes a batch of quads in any blend state onto any format, in floats.
#include "raster/base/constant_registers.h"
#include "raster/blend/float_blend.h"
#include "raster/fragment/output_loops.h"
#include "raster/fragment/quad_walk.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

[[gnu::noinline]] void writeAnyColour(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask,
                                      const float (&constants)[4], const Pixmap& target, const ColourRegisters& colour,
                                      const QuadBatch& batch) {
    const Format& format = formatOf(target.format);
    const bool blends = state.blendEnable && !format.isInteger();
    uint32_t keptBits[4]{};
    bool keepsAny = false;
    BlendOperands operands;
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
        Texels texels = pack(format, blends ? blendFloats(state, format, operands) : operands.source);
        for (int word = 0; keepsAny && word < 4; ++word) {
            texels.words[word] = select(as<I32>(splat(keptBits[word])), old.words[word], texels.words[word]);
        }
        fragments.write(target, fragments.covered, texels);
    });
}

}  // namespace

void writeColour(const VkPipelineColorBlendAttachmentState& state, const float (&constants)[4], const Pixmap& target,
                 const ColourRegisters& colour, const QuadBatch& batch) {
    // What the shader does not write stays as it is in the target, and is opaque to the blend.
    uint32_t writeMask = state.colorWriteMask;
    const Register* channels[4];
#pragma GCC unroll 4
    for (int channel = 0; channel < 4; ++channel) {
        channels[channel] = colour[channel] ? colour[channel] : &kOnes;
        if (!colour[channel]) writeMask &= ~(1U << channel);
    }
    if (writeMask == 0 || !target.data || writeColourAsBytes(state, writeMask, constants, target, channels, batch))
        return;
    writeAnyColour(state, writeMask, constants, target, channels, batch);
}

const OutputKernels& outputKernels() {
    static constexpr OutputKernels kKernels{testDepthStencil, writeColour};
    return kKernels;
}

}  // namespace vitrine::raster::VITRINE_ISA
