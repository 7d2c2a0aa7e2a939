// What the tiles need to know of a draw, kept until the pass is drawn.
#pragma once

#include "raster/base/arena.h"
#include "raster/draw/pass.h"
#include "raster/draw/state.h"
#include "raster/image/pixmap_ops.h"

namespace vitrine::raster {

struct FixedState;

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
    const ClearTarget* clear = nullptr;

    uint32_t samples = 1, sampleMask = 1;
    bool alphaToCoverage = false, alphaToOne = false;
    // Tests are off where the pass has no attachment for them.
    DepthStencilState depthStencil;
    float nearestDepth = 0, farthestDepth = 1;
    // The depth format's step, or zero for floats.
    float depthResolution = 0;
    BlendState blend;
    std::atomic<uint64_t>* samplesPassed = nullptr;

    // Whether it changes anything but colour, so that drawing over it does not undo it.
    bool writesBeyondColour = false;
    // Whether it changes anything outside the attachments, so that it must run even for an unchanged tile.
    bool mustRun = false;
};

// Null when memory runs out.
Draw* recordDraw(const Pass& pass, const DrawState& state, Arena& arena);
const Draw* recordClear(const Pass& pass, const VkClearAttachment& attachment, const VkRect2D& area, Arena& arena);

}  // namespace vitrine::raster
