// The vkCmdSet commands.
#include "runtime/commands/dynamic_state_commands.h"

#include "raster/base/assert.h"
#include "runtime/commands/executor.h"

namespace vitrine {
namespace {

template <class T>
void setFaces(VkCommandBuffer commands, DynamicState state, VkStencilFaceFlags faces, const T& value) {
    if (faces & VK_STENCIL_FACE_FRONT_BIT) setDynamic(commands, state, value, 0);
    if (faces & VK_STENCIL_FACE_BACK_BIT) setDynamic(commands, state, value, 1);
}

}  // namespace

void setDynamicBytes(VkCommandBuffer commands, DynamicState state, const void* value, size_t size, uint32_t index) {
    const DynamicField& field = fieldOf(state);
    VITRINE_ASSERT((index + 1) * size <= field.size);
    const size_t offset = field.offset + index * size;
    recordState(commands, [offset, bytes = keep(commands, static_cast<const uint8_t*>(value), size)](
                              Executor& executor) { executor.state().setDynamic(offset, bytes.data(), bytes.size()); });
}

// Without multiViewport there is one of each (VUID-vkCmdSetViewport-viewportCount-01225).
VITRINE_ENTRY void vkCmdSetViewport(VkCommandBuffer commands, uint32_t, uint32_t, const VkViewport* viewports) {
    setDynamic(commands, DynamicState::Viewport, viewports[0]);
}

VITRINE_ENTRY void vkCmdSetScissor(VkCommandBuffer commands, uint32_t, uint32_t, const VkRect2D* scissors) {
    setDynamic(commands, DynamicState::Scissor, scissors[0]);
}

VITRINE_ENTRY void vkCmdSetDepthBias(VkCommandBuffer commands, float constant, float clamp, float slope) {
    setDynamic(commands, DynamicState::DepthBias, DynamicValues::DepthBias{constant, clamp, slope});
}

VITRINE_ENTRY void vkCmdSetBlendConstants(VkCommandBuffer commands, const float constants[4]) {
    setDynamicBytes(commands, DynamicState::BlendConstants, constants, 4 * sizeof(float), 0);
}

VITRINE_ENTRY void vkCmdSetStencilCompareMask(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t mask) {
    setFaces(commands, DynamicState::StencilCompareMask, faces, mask);
}

VITRINE_ENTRY void vkCmdSetStencilWriteMask(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t mask) {
    setFaces(commands, DynamicState::StencilWriteMask, faces, mask);
}

VITRINE_ENTRY void vkCmdSetStencilReference(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t reference) {
    setFaces(commands, DynamicState::StencilReference, faces, reference);
}

VITRINE_ENTRY void vkCmdSetStencilOp(VkCommandBuffer commands, VkStencilFaceFlags faces, VkStencilOp fail,
                                     VkStencilOp pass, VkStencilOp depthFail, VkCompareOp compare) {
    setFaces(commands, DynamicState::StencilOps, faces, DynamicValues::StencilOps{fail, pass, depthFail, compare});
}

VITRINE_ENTRY void vkCmdSetViewportWithCount(VkCommandBuffer commands, uint32_t, const VkViewport* viewports) {
    setDynamic(commands, DynamicState::ViewportWithCount, viewports[0]);
}

VITRINE_ENTRY void vkCmdSetScissorWithCount(VkCommandBuffer commands, uint32_t, const VkRect2D* scissors) {
    setDynamic(commands, DynamicState::ScissorWithCount, scissors[0]);
}

VITRINE_ENTRY void vkCmdSetPrimitiveTopology(VkCommandBuffer commands, VkPrimitiveTopology topology) {
    setDynamic(commands, DynamicState::Topology, topology);
}

VITRINE_ENTRY void vkCmdSetPrimitiveRestartEnable(VkCommandBuffer commands, VkBool32 enable) {
    setDynamic(commands, DynamicState::PrimitiveRestart, enable);
}

VITRINE_ENTRY void vkCmdSetRasterizerDiscardEnable(VkCommandBuffer commands, VkBool32 enable) {
    setDynamic(commands, DynamicState::RasterizerDiscard, enable);
}

VITRINE_ENTRY void vkCmdSetCullMode(VkCommandBuffer commands, VkCullModeFlags mode) {
    setDynamic(commands, DynamicState::CullMode, mode);
}

VITRINE_ENTRY void vkCmdSetFrontFace(VkCommandBuffer commands, VkFrontFace face) {
    setDynamic(commands, DynamicState::FrontFace, face);
}

VITRINE_ENTRY void vkCmdSetDepthBiasEnable(VkCommandBuffer commands, VkBool32 enable) {
    setDynamic(commands, DynamicState::DepthBiasEnabled, enable);
}

VITRINE_ENTRY void vkCmdSetDepthTestEnable(VkCommandBuffer commands, VkBool32 enable) {
    setDynamic(commands, DynamicState::DepthTest, enable);
}

VITRINE_ENTRY void vkCmdSetDepthWriteEnable(VkCommandBuffer commands, VkBool32 enable) {
    setDynamic(commands, DynamicState::DepthWrite, enable);
}

VITRINE_ENTRY void vkCmdSetDepthCompareOp(VkCommandBuffer commands, VkCompareOp compare) {
    setDynamic(commands, DynamicState::DepthCompare, compare);
}

VITRINE_ENTRY void vkCmdSetStencilTestEnable(VkCommandBuffer commands, VkBool32 enable) {
    setDynamic(commands, DynamicState::StencilTest, enable);
}

VITRINE_ENTRY void vkCmdSetLineWidth(VkCommandBuffer commands, float width) {
    setDynamic(commands, DynamicState::LineWidth, width);
}

// Without depthBounds that test is never on.
VITRINE_ENTRY void vkCmdSetDepthBounds(VkCommandBuffer, float, float) {}
VITRINE_ENTRY void vkCmdSetDepthBoundsTestEnable(VkCommandBuffer, VkBool32) {}

// The features extendedDynamicState2LogicOp and extendedDynamicState2PatchControlPoints are off.
VITRINE_ENTRY void vkCmdSetLogicOpEXT(VkCommandBuffer, VkLogicOp) {}
VITRINE_ENTRY void vkCmdSetPatchControlPointsEXT(VkCommandBuffer, uint32_t) {}

}  // namespace vitrine
