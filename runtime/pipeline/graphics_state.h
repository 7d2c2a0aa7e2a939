#pragma once

#include "raster/draw/state.h"
#include "runtime/pipeline/dynamic_state.h"

namespace vitrine {

// The part of a draw's state that a graphics pipeline decides.
struct GraphicsState {
    DynamicStateSet dynamic;
    // Those of the states in `dynamic` mean nothing.
    DynamicValues values{};

    raster::VertexAttribute attributes[raster::kMaxVertexAttributes];
    uint32_t perInstanceBindings = 0;
    // Without what `values` holds.
    raster::RasterState raster;
    VkPipelineColorBlendAttachmentState blends[raster::kMaxColourAttachments]{};
    VkLogicOp logicOp = VK_LOGIC_OP_COPY;
    // Of the attachments that it draws to.
    VkImageAspectFlags aspects = 0;
    // As in raster::CompileRequest. The first always counts, since its alpha may decide the coverage.
    uint32_t usedColours = 1;

    static GraphicsState of(const VkGraphicsPipelineCreateInfo& info);
    bool rasterizes() const { return !values.rasterizerDiscard || dynamic.has(DynamicState::RasterizerDiscard); }
};

}  // namespace vitrine
