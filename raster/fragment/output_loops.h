// The members of OutputKernels, and the loops that `writeColour` tries first.
#pragma once

#include "raster/blend/mode.h"
#include "raster/fragment/output_kernels.h"
#include "raster/image/codec.h"

namespace vitrine::raster::VITRINE_ISA {

using ColourRegisters = const Register* const[4];

void testDepthStencil(const DepthStencilState& state, const Pixmap& depth, const Pixmap& stencil,
                      const Register* const* depths, QuadBatch& batch);
void writeColour(const VkPipelineColorBlendAttachmentState& state, const float (&constants)[4], const Pixmap& target,
                 const ColourRegisters& colour, const QuadBatch& batch);
// The same, for a state with a logic operation or a second source, of which no channel is null.
void combineColour(const BlendState& state, uint32_t attachment, const Pixmap& target, const ColourRegisters& colour,
                   const ColourRegisters& second, const QuadBatch& batch);

// Replacing and additive blending onto 8888 and 565; onto sRGB, replace and over. False, with nothing done, otherwise.
// No channel is null; `writeMask` stands in for the state's.
bool writeColourAsBytes(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask,
                        const float (&constants)[4], const Pixmap& target, const ColourRegisters& colour,
                        const QuadBatch& batch);

// Replace, Over or Premultiplied onto sRGB pixels. The source is in the order of their bytes.
Pixels blendSrgb(const ByteBlend& blend, const Colour& source, Pixels old);

// Makes the texels of any format, in any blend state.
class TexelWriter {
public:
    TexelWriter(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const float* constants,
                const Format& format, VkLogicOp logicOp = VK_LOGIC_OP_COPY);

    bool readsTarget() const { return blends_ || keepsAny_ || logicOp_ != VK_LOGIC_OP_COPY; }
    void setSecondSource(int channel, F32 value);
    Texels operator()(const Colour& source, const Texels& old) const;

private:
    const VkPipelineColorBlendAttachmentState& state_;
    const Format& format_;
    bool blends_, keepsAny_ = false;
    // By word of the texel: the channels that are not written.
    uint32_t keptBits_[4]{};
    VkLogicOp logicOp_ = VK_LOGIC_OP_COPY;
    Colour constant_, second_{};
};

}  // namespace vitrine::raster::VITRINE_ISA
