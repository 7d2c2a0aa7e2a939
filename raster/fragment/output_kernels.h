// Depth, stencil and blending for a batch of quads, in any state and any format.
#pragma once

#include "raster/base/register.h"
#include "raster/blend/state.h"
#include "raster/image/pixmap.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

constexpr uint32_t kBatchQuads = kBatchLanes / 4;

// Two quads of a batch may lie on the same pixels, so they take effect in order. A lane without coverage may lie
// outside the pixmap, where nothing is touched. Inside, its pixel may be read and written back unchanged, so a
// quad must not reach into another thread's tile.
struct QuadBatch {
    // Quads come in runs, side by side from left to right, all from one primitive.
    struct Run {
        // Of the upper left pixel; both even.
        uint16_t x, y;
        uint8_t firstQuad, quadCount;
        bool frontFacing;
    };

    uint32_t quadCount = 0;
    uint32_t runCount = 0;
    Run runs[kBatchQuads];
    // Bit n: sample n is covered.
    Register coverage;
};

struct OutputKernels {
    // Tests and updates whichever of the two pixmaps has data, and clears the coverage of samples that fail.
    // `depths` has one register a sample, not yet clamped; unorm depth is stored through `toUnorm`.
    void (*testDepthStencil)(const DepthStencilState& state, const Pixmap& depth, const Pixmap& stencil,
                             const Register* const* depths, QuadBatch& batch);

    // `colour` holds floats, or integers for an integer format. A channel that the shader does not write is null.
    void (*writeColour)(const VkPipelineColorBlendAttachmentState& state, const float (&constants)[4],
                        const Pixmap& target, const Register* const (&colour)[4], const QuadBatch& batch);
};

VITRINE_DECLARE_FOR_EACH_ISA(const OutputKernels& outputKernels())

}  // namespace vitrine::raster
