// What the tiles need to know of a draw, kept until the pass is drawn.
#pragma once

#include "raster/base/arena.h"
#include "raster/blend/depth_state.h"
#include "raster/blend/stencil_rule.h"
#include "raster/draw/pass.h"
#include "raster/draw/slow_path.h"
#include "raster/draw/state.h"
#include "raster/image/pixmap_ops.h"

namespace vitrine::raster {

struct FixedState;
class ChangedAreas;

// One attachment's part of a vkCmdClearAttachments.
struct ClearTarget {
    VkImageAspectFlags aspects;
    uint32_t colourIndex;
    PackedTexel colourOrDepth, stencil;
};

struct Draw {
    // Of all that decides the draw's pixels, besides the primitives.
    uint64_t signature = 0;
    // The scissor, within the render area and, except for points, the viewport.
    Rect scissor;
    // Null for a clear, and for a draw without one.
    const Program* shader = nullptr;
    const void* bound = nullptr;
    std::span<const Port> varyings;
    bool hasFlatVaryings = false;
    // A rectangle interpolates with other rounding than its two triangles, which a target of floats would show.
    bool joinsRectangles = false;
    // Null when every primitive needs the shader's stages.
    const FixedState* fixed = nullptr;
    // Whether its shader may run along rows (fragment/row_shader.h).
    bool shadesRows = false;
    // Why a fixed-function shader has no `fixed`.
    SlowPath slowPath = SlowPath::None;
    // Its fragments only meet the depth and stencil tests, so its shader need not run.
    bool onlyTests = false;
    // Whatever its shader computes, a covered pixel's earlier colour is gone.
    bool replacesColour = false;
    // When this is given, `signature` leaves the texture's version out, and each primitive adds that of its own texels.
    const ChangedAreas* textureChanges = nullptr;
    const ClearTarget* clear = nullptr;

    uint32_t samples = 1, sampleMask = 1;
    bool alphaToCoverage = false, alphaToOne = false;
    // Tests are off where the pass has no attachment for them.
    DepthStencilState depthStencil;
    // The same again, for runs of pixels. The stencil's back face comes first.
    DepthComparison depth;
    StencilRule stencil[2];
    bool hasTests = false, writesDepthOrStencil = false;
    float nearestDepth = 0, farthestDepth = 1;
    // The depth format's step, or zero for floats.
    float depthResolution = 0;
    BlendState blend;
    std::atomic<uint64_t>* samplesPassed = nullptr;
    PipelineStatistics* statistics = nullptr;
    // Whether the shader runs once for each sample.
    bool shadesSamples = false;
    // The state, if any, that only quads can serve.
    SlowPath needsQuads = SlowPath::None;

    // Whether it changes anything but colour, so that drawing over it does not undo it.
    bool writesBeyondColour = false;
    // Whether it changes anything outside the attachments, so that it must run even for an unchanged tile.
    bool mustRun = false;
    // Otherwise `signature` is a new one in every frame.
    bool isSigned = false;

    // An input attachment may be the depth or stencil one, which the shader must then see before its own write.
    bool readsWhatItMayWrite() const {
        return writesDepthOrStencil && shader && shader->interface().readsInputAttachments;
    }
    bool coversEverySample() const { return sampleMask == (1U << samples) - 1 && !alphaToCoverage && !alphaToOne; }
};

// Null when memory runs out.
Draw* recordDraw(const Pass& pass, const DrawState& state, Arena& arena);
// Signs the draw again, for `textureChanges`.
void leaveOutTextureVersions(const Pass& pass, const DrawState& state, Draw& draw);
const Draw* recordClear(const Pass& pass, const VkClearAttachment& attachment, const VkRect2D& area, Arena& arena);

}  // namespace vitrine::raster
