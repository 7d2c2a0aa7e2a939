// Fragments on their way through a shader's stages, in any state and onto any attachments.
#pragma once

#include "raster/draw/coverage.h"
#include "raster/draw/draw.h"
#include "raster/fragment/output_kernels.h"

namespace vitrine::raster {

// The attachments as one tile has them: in the image, or in a buffer whose `data` is biased to the same coordinates.
struct TileTargets {
    Pixmap& at(uint32_t slot) { return slot == kDepthSlot ? depth : slot == kStencilSlot ? stencil : colours[slot]; }

    Pixmap colours[kMaxColourAttachments];
    Pixmap depth, stencil;
};

// Small primitives of one draw share a batch, so that a stage is dispatched rarely.
struct FragmentBatch {
    const TileTargets* targets = nullptr;
    // Large enough for any shader of the pass.
    Register* workspace = nullptr;
    uint64_t timeLimit = 0;
    // Once set, no more shaders run.
    bool timedOut = false;

    const Draw* draw = nullptr;
    QuadBatch quads;
    Register depths[kMaxSamples];
};

// Adds the primitive's part in `piece`, and runs the batch whenever it is full or the draw changes.
using BatchKernel = void(FragmentBatch& batch, const Primitive& primitive, const Rect& piece);

VITRINE_DECLARE_FOR_EACH_ISA(BatchKernel addToBatch; void runBatch(FragmentBatch& batch))

}  // namespace vitrine::raster
