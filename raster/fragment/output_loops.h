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
                const Format& format);

    bool readsTarget() const { return blends_ || keepsAny_; }
    Texels operator()(const Colour& source, const Texels& old) const;

private:
    const VkPipelineColorBlendAttachmentState& state_;
    const Format& format_;
    bool blends_, keepsAny_ = false;
    // By word of the texel: the channels that are not written.
    uint32_t keptBits_[4]{};
    Colour constant_;
};

}  // namespace vitrine::raster::VITRINE_ISA
