// The members of OutputKernels, and the loops that `writeColour` tries first.
#pragma once

#include "raster/fragment/output_kernels.h"
#include "raster/simd/simd.h"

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

}  // namespace vitrine::raster::VITRINE_ISA
