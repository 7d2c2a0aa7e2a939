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
    const TexelWriter writer(state, writeMask, constants, formatOf(target.format));
    forEachCovered(batch, target.samples, [&](const Fragments& fragments) {
        Colour source;
        for (int channel = 0; channel < 4; ++channel)
            source.channels[channel] = load<F32>(colour[channel]->f + fragments.lane);
        fragments.write(target, fragments.covered,
                        writer(source, writer.readsTarget() ? fragments.read(target) : Texels{}));
    });
}

}  // namespace

TexelWriter::TexelWriter(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const float* constants,
                         const Format& format)
    : state_(state), format_(format), blends_(state.blendEnable && !format.isInteger()) {
    for (int channel = 0; channel < 4; ++channel) {
        constant_.channels[channel] = inRangeOf(format, splat(constants[channel]));
        if (!format.bits[channel] || (writeMask >> channel & 1)) continue;
        keptBits_[format.shift[channel] / 32] |= UINT32_MAX >> (32 - format.bits[channel])
                                                                   << format.shift[channel] % 32;
        keepsAny_ = true;
    }
}

Texels TexelWriter::operator()(const Colour& source, const Texels& old) const {
    Colour colour = source;
    if (blends_) {
        for (F32& channel : colour.channels) channel = inRangeOf(format_, channel);
        colour = blendFloats(state_, format_, {colour, unpack(format_, old), constant_});
    }
    Texels texels = pack(format_, colour);
    for (int word = 0; keepsAny_ && word < 4; ++word) {
        texels.words[word] = select(as<I32>(splat(keptBits_[word])), old.words[word], texels.words[word]);
    }
    return texels;
}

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
