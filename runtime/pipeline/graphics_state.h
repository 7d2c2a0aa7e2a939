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
    // Of the attachments that it draws to.
    VkImageAspectFlags aspects = 0;

    static GraphicsState of(const VkGraphicsPipelineCreateInfo& info);
    bool rasterizes() const { return !values.rasterizerDiscard || dynamic.has(DynamicState::RasterizerDiscard); }
};

}  // namespace vitrine
