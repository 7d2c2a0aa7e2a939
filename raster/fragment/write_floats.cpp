// Writes a batch of quads in any blend state onto any format, in floats.
#include "raster/base/constant_registers.h"
#include "raster/blend/float_blend.h"
#include "raster/fragment/output_loops.h"
#include "raster/fragment/quad_walk.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// A VkLogicOp is its own truth table. From its lowest bit: both set, the source alone, the target alone, neither.
U32 applyLogic(VkLogicOp op, U32 source, U32 target) {
    const auto row = [op](int bit) { return splat(0U - (uint32_t(op) >> bit & 1)); };
    return (source & target & row(0)) | (source & ~target & row(1)) | (~source & target & row(2)) |
           (~source & ~target & row(3));
}

// What the shader does not write stays as it is in the target, and is opaque to the blend. Returns the write mask.
VITRINE_INLINE uint32_t completeChannels(uint32_t writeMask, const ColourRegisters& colour,
                                         const Register* (&channels)[4]) {
#pragma GCC unroll 4
    for (int channel = 0; channel < 4; ++channel) {
        channels[channel] = colour[channel] ? colour[channel] : &kOnes;
        if (!colour[channel]) writeMask &= ~(1U << channel);
    }
    return writeMask;
}

[[gnu::noinline]] void writeAnyColour(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask,
                                      const float (&constants)[4], const Pixmap& target, const ColourRegisters& colour,
                                      const QuadBatch& batch, const Register* const* second = nullptr,
                                      VkLogicOp logicOp = VK_LOGIC_OP_COPY) {
    TexelWriter writer(state, writeMask, constants, formatOf(target.format), logicOp);
    forEachCovered(batch, target.samples, [&](const Fragments& fragments) {
        Colour source;
        for (int channel = 0; channel < 4; ++channel)
            source.channels[channel] = load<F32>(colour[channel]->f + fragments.lane);
        for (int channel = 0; second && channel < 4; ++channel)
            writer.setSecondSource(channel, load<F32>(second[channel]->f + fragments.lane));
        fragments.write(target, fragments.covered,
                        writer(source, writer.readsTarget() ? fragments.read(target) : Texels{}));
    });
}

}  // namespace

TexelWriter::TexelWriter(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const float* constants,
                         const Format& format, VkLogicOp logicOp)
    : state_(state), format_(format), blends_(state.blendEnable && !format.isInteger()) {
    // Floats and sRGB pass through a logic operation unchanged ("Logical Operations").
    if (format.numeric != Numeric::Float && format.numeric != Numeric::Srgb) logicOp_ = logicOp;
    for (int channel = 0; channel < 4; ++channel) {
        constant_.channels[channel] = inRangeOf(format, splat(constants[channel]));
        if (!format.bits[channel] || (writeMask >> channel & 1)) continue;
        keptBits_[format.shift[channel] / 32] |= UINT32_MAX >> (32 - format.bits[channel])
                                                                   << format.shift[channel] % 32;
        keepsAny_ = true;
    }
}

void TexelWriter::setSecondSource(int channel, F32 value) { second_.channels[channel] = inRangeOf(format_, value); }

Texels TexelWriter::operator()(const Colour& source, const Texels& old) const {
    Colour colour = source;
    if (blends_) {
        for (F32& channel : colour.channels) channel = inRangeOf(format_, channel);
        colour = blendFloats(state_, format_, {colour, unpack(format_, old), constant_, second_});
    }
    Texels texels = pack(format_, colour);
    for (int word = 0; logicOp_ != VK_LOGIC_OP_COPY && word < 4; ++word)
        texels.words[word] = applyLogic(logicOp_, texels.words[word], old.words[word]);
    for (int word = 0; keepsAny_ && word < 4; ++word) {
        texels.words[word] = select(as<I32>(splat(keptBits_[word])), old.words[word], texels.words[word]);
    }
    return texels;
}

void writeColour(const VkPipelineColorBlendAttachmentState& state, const float (&constants)[4], const Pixmap& target,
                 const ColourRegisters& colour, const QuadBatch& batch) {
    const Register* channels[4];
    const uint32_t writeMask = completeChannels(state.colorWriteMask, colour, channels);
    if (writeMask == 0 || !target.data || writeColourAsBytes(state, writeMask, constants, target, channels, batch))
        return;
    writeAnyColour(state, writeMask, constants, target, channels, batch);
}

[[gnu::cold]] void combineColour(const BlendState& state, uint32_t attachment, const Pixmap& target,
                                 const ColourRegisters& colour, const ColourRegisters& second, const QuadBatch& batch) {
    const Register* channels[4];
    const uint32_t writeMask = completeChannels(state.attachments[attachment].colorWriteMask, colour, channels);
    writeAnyColour(state.attachments[attachment], writeMask, state.constants, target, channels, batch, second,
                   state.logicOp);
}

const OutputKernels& outputKernels() {
    static constexpr OutputKernels kKernels{testDepthStencil, writeColour};
    return kKernels;
}

}  // namespace vitrine::raster::VITRINE_ISA
