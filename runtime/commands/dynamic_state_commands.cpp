// The vkCmdSet commands.
#include "raster/base/assert.h"
#include "runtime/commands/executor.h"

namespace vitrine {
namespace {

// `index` counts elements of that size, for a state that is an array.
[[gnu::noinline]] void setBytes(VkCommandBuffer commands, DynamicState state, const void* value, size_t size,
                                uint32_t index) {
    const DynamicField& field = fieldOf(state);
    VITRINE_ASSERT((index + 1) * size <= field.size);
    const size_t offset = field.offset + index * size;
    recordState(commands, [offset, bytes = keep(commands, static_cast<const uint8_t*>(value), size)](
                              Executor& executor) { executor.state().setDynamic(offset, bytes.data(), bytes.size()); });
}

template <class T>
void set(VkCommandBuffer commands, DynamicState state, const T& value, uint32_t index = 0) {
    setBytes(commands, state, &value, sizeof value, index);
}

template <class T>
void setFaces(VkCommandBuffer commands, DynamicState state, VkStencilFaceFlags faces, const T& value) {
    if (faces & VK_STENCIL_FACE_FRONT_BIT) set(commands, state, value, 0);
    if (faces & VK_STENCIL_FACE_BACK_BIT) set(commands, state, value, 1);
}

}  // namespace

// Without multiViewport there is one of each (VUID-vkCmdSetViewport-viewportCount-01225).
VITRINE_ENTRY void vkCmdSetViewport(VkCommandBuffer commands, uint32_t, uint32_t, const VkViewport* viewports) {
    set(commands, DynamicState::Viewport, viewports[0]);
}

VITRINE_ENTRY void vkCmdSetScissor(VkCommandBuffer commands, uint32_t, uint32_t, const VkRect2D* scissors) {
    set(commands, DynamicState::Scissor, scissors[0]);
}

VITRINE_ENTRY void vkCmdSetDepthBias(VkCommandBuffer commands, float constant, float clamp, float slope) {
    set(commands, DynamicState::DepthBias, DynamicValues::DepthBias{constant, clamp, slope});
}

VITRINE_ENTRY void vkCmdSetBlendConstants(VkCommandBuffer commands, const float constants[4]) {
    setBytes(commands, DynamicState::BlendConstants, constants, 4 * sizeof(float), 0);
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

// Without wideLines the width is always 1, and without depthBounds that test is never on.
VITRINE_ENTRY void vkCmdSetLineWidth(VkCommandBuffer, float) {}
VITRINE_ENTRY void vkCmdSetDepthBounds(VkCommandBuffer, float, float) {}

}  // namespace vitrine
