#include "runtime/commands/bound_state.h"

#include <algorithm>
#include <cstring>

#include "raster/base/assert.h"
#include "runtime/pipeline/pipeline.h"

namespace vitrine {
namespace {

VkStencilOpState stencilOf(const DynamicValues& values, int face) {
    const DynamicValues::StencilOps& ops = values.stencilOps[face];
    return {ops.fail,
            ops.pass,
            ops.depthFail,
            ops.compare,
            values.stencilCompareMask[face],
            values.stencilWriteMask[face],
            values.stencilReference[face]};
}

// A test without its attachment always passes ("Depth Test", "Stencil Test"), and depth is written only when tested.
raster::DepthStencilState testsOf(const DynamicValues& values, VkImageAspectFlags aspects) {
    raster::DepthStencilState tests;
    if (values.depthTest && (aspects & VK_IMAGE_ASPECT_DEPTH_BIT))
        tests = {VK_TRUE, values.depthWrite, values.depthCompare};
    if (values.stencilTest && (aspects & VK_IMAGE_ASPECT_STENCIL_BIT)) {
        tests.stencilTest = VK_TRUE;
        tests.front = stencilOf(values, 0);
        tests.back = stencilOf(values, 1);
    }
    return tests;
}

}  // namespace

void BoundState::bindGraphics(const Pipeline& pipeline) {
    const GraphicsState& state = pipeline.graphics();
    draw.vertexShader = pipeline.vertexShader();
    draw.fragmentShader = pipeline.fragmentShader();
    std::copy_n(state.attributes, raster::kMaxVertexAttributes, draw.attributes);
    for (uint32_t binding = 0; binding < raster::kMaxVertexBindings; ++binding)
        draw.bindings[binding].perInstance = state.perInstanceBindings >> binding & 1;
    draw.raster = state.raster;
    draw.resources.drawValues.lastSample = state.raster.samples - 1;
    draw.blend.logicOp = state.logicOp;
    std::copy_n(state.blends, raster::kMaxColourAttachments, draw.blend.attachments);
    aspects_ = state.aspects;

    DynamicValues merged = state.values;
    state.dynamic.copy(dynamic_, merged);
    dynamic_ = merged;
    dynamicChanged_ = true;
}

void BoundState::setDynamic(size_t offset, const void* bytes, size_t size) {
    VITRINE_ASSERT(offset + size <= sizeof dynamic_);
    std::memcpy(reinterpret_cast<uint8_t*>(&dynamic_) + offset, bytes, size);
    dynamicChanged_ = true;
}

// The rasterizer cannot tell a dynamic value from a static one, so both get the same kernels.
void BoundState::applyDynamic() {
    dynamicChanged_ = false;
    for (uint32_t binding = 0; binding < raster::kMaxVertexBindings; ++binding)
        draw.bindings[binding].stride = dynamic_.vertexStrides[binding];
    raster::RasterState& raster = draw.raster;
    raster.topology = dynamic_.topology;
    raster.primitiveRestart = dynamic_.primitiveRestart;
    raster.discard = dynamic_.rasterizerDiscard;
    raster.lineWidth = dynamic_.lineWidth;
    raster.cullMode = dynamic_.cullMode;
    raster.frontFace = dynamic_.frontFace;
    raster.viewport = dynamic_.viewport;
    const DynamicValues::DepthBias bias = dynamic_.depthBiasEnabled ? dynamic_.depthBias : DynamicValues::DepthBias{};
    raster.depthBiasConstant = bias.constant;
    raster.depthBiasSlope = bias.slope;
    raster.depthBiasClamp = bias.clamp;
    draw.scissor = dynamic_.scissor;
    draw.depthStencil = testsOf(dynamic_, aspects_);
    std::copy_n(dynamic_.blendConstants, 4, draw.blend.constants);
}

}  // namespace vitrine
