// The commands that bind objects and set dynamic state.
#include "runtime/commands/executor.h"
#include "runtime/pipeline/pipeline.h"
#include "runtime/resources/buffer.h"
#include "runtime/resources/descriptor_set.h"

namespace vitrine {
namespace {

void applyDepthBias(BoundState& state) {
    const BoundState::DepthBias bias = state.depthBiasEnabled ? state.depthBias : BoundState::DepthBias{};
    state.draw.raster.depthBiasConstant = bias.constant;
    state.draw.raster.depthBiasSlope = bias.slope;
    state.draw.raster.depthBiasClamp = bias.clamp;
}

VkStencilOpState mergeStencil(const GraphicsState& pipeline, VkStencilOpState fixed, const VkStencilOpState& current) {
    if (pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK)) fixed.compareMask = current.compareMask;
    if (pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_WRITE_MASK)) fixed.writeMask = current.writeMask;
    if (pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE)) fixed.reference = current.reference;
    return fixed;
}

// What the pipeline leaves dynamic keeps the value that it was last given.
void bindGraphics(BoundState& state, const Pipeline& bound) {
    const GraphicsState& pipeline = bound.graphics();
    raster::DrawState& draw = state.draw;
    draw.vertexShader = bound.vertexShader();
    draw.fragmentShader = bound.fragmentShader();
    std::copy_n(pipeline.attributes, raster::kMaxVertexAttributes, draw.attributes);
    for (uint32_t binding = 0; binding < raster::kMaxVertexBindings; ++binding) {
        draw.bindings[binding].stride = pipeline.strides[binding];
        draw.bindings[binding].perInstance = pipeline.perInstanceBindings >> binding & 1;
    }

    const VkViewport viewport = draw.raster.viewport;
    draw.raster = pipeline.raster;
    if (pipeline.isDynamic(VK_DYNAMIC_STATE_VIEWPORT)) draw.raster.viewport = viewport;
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_SCISSOR)) draw.scissor = pipeline.scissor;
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_DEPTH_BIAS)) {
        state.depthBias = {pipeline.raster.depthBiasConstant, pipeline.raster.depthBiasClamp,
                           pipeline.raster.depthBiasSlope};
    }
    state.depthBiasEnabled = pipeline.depthBias;
    applyDepthBias(state);

    raster::DepthStencilState tests = pipeline.depthStencil;
    tests.front = mergeStencil(pipeline, tests.front, draw.depthStencil.front);
    tests.back = mergeStencil(pipeline, tests.back, draw.depthStencil.back);
    draw.depthStencil = tests;

    std::copy_n(pipeline.blend.attachments, raster::kMaxColourAttachments, draw.blend.attachments);
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_BLEND_CONSTANTS))
        std::copy_n(pipeline.blend.constants, 4, draw.blend.constants);
}

void recordStencil(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t VkStencilOpState::*member,
                   uint32_t value) {
    record(commands, [=](Executor& executor) {
        raster::DepthStencilState& tests = executor.state().draw.depthStencil;
        if (faces & VK_STENCIL_FACE_FRONT_BIT) tests.front.*member = value;
        if (faces & VK_STENCIL_FACE_BACK_BIT) tests.back.*member = value;
    });
}

}  // namespace

VITRINE_ENTRY void vkCmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline handle) {
    const Pipeline* pipeline = Pipeline::from(handle);
    if (point == VK_PIPELINE_BIND_POINT_COMPUTE) {
        record(commands,
               [pipeline](Executor& executor) { executor.state().computeShader = pipeline->computeShader(); });
    } else {
        record(commands, [pipeline](Executor& executor) { bindGraphics(executor.state(), *pipeline); });
    }
}

VITRINE_ENTRY void vkCmdBindDescriptorSets(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipelineLayout,
                                           uint32_t first, uint32_t count, const VkDescriptorSet* sets, uint32_t,
                                           const uint32_t* dynamicOffsets) {
    for (uint32_t index = first; index < first + count; ++index) {
        const DescriptorSet* set = DescriptorSet::from(*sets++);
        if (!set) continue;
        const uint32_t* offsets = keep(commands, dynamicOffsets, set->dynamicCount()).data();
        dynamicOffsets += set->dynamicCount();
        record(commands, [=](Executor& executor) {
            BoundState& state = executor.state();
            raster::Resources& resources =
                point == VK_PIPELINE_BIND_POINT_COMPUTE ? state.computeResources : state.draw.resources;
            resources.sets[index] = set->descriptors();
            resources.dynamicOffsets[index] = offsets;
        });
    }
}

VITRINE_ENTRY void vkCmdPushConstants(VkCommandBuffer commands, VkPipelineLayout, VkShaderStageFlags stages,
                                      uint32_t offset, uint32_t size, const void* values) {
    record(commands, [=, bytes = keep(commands, static_cast<const uint8_t*>(values), size)](Executor& executor) {
        BoundState& state = executor.state();
        if (stages & VK_SHADER_STAGE_ALL_GRAPHICS)
            std::copy(bytes.begin(), bytes.end(), state.graphicsConstants + offset);
        if (stages & VK_SHADER_STAGE_COMPUTE_BIT)
            std::copy(bytes.begin(), bytes.end(), state.computeConstants + offset);
    });
}

VITRINE_ENTRY void vkCmdBindVertexBuffers(VkCommandBuffer commands, uint32_t first, uint32_t count,
                                          const VkBuffer* buffers, const VkDeviceSize* offsets) {
    for (uint32_t i = 0; i < count; ++i) {
        const std::span<uint8_t> bytes =
            buffers[i] ? Buffer::from(buffers[i])->range(offsets[i]) : std::span<uint8_t>();
        record(commands, [bytes, index = first + i](Executor& executor) {
            raster::VertexBinding& binding = executor.state().draw.bindings[index];
            binding.data = bytes.data();
            binding.size = bytes.size();
        });
    }
}

VITRINE_ENTRY void vkCmdBindIndexBuffer(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                        VkIndexType type) {
    record(commands, [type, bytes = Buffer::from(buffer)->range(offset)](Executor& executor) {
        raster::DrawState& draw = executor.state().draw;
        draw.indices = bytes.data();
        draw.indexBytes = bytes.size();
        draw.indexType = type;
    });
}

VITRINE_ENTRY void vkCmdSetViewport(VkCommandBuffer commands, uint32_t, uint32_t, const VkViewport* viewports) {
    record(commands,
           [viewport = viewports[0]](Executor& executor) { executor.state().draw.raster.viewport = viewport; });
}

VITRINE_ENTRY void vkCmdSetScissor(VkCommandBuffer commands, uint32_t, uint32_t, const VkRect2D* scissors) {
    record(commands, [scissor = scissors[0]](Executor& executor) { executor.state().draw.scissor = scissor; });
}

VITRINE_ENTRY void vkCmdSetDepthBias(VkCommandBuffer commands, float constant, float clamp, float slope) {
    record(commands, [=](Executor& executor) {
        executor.state().depthBias = {constant, clamp, slope};
        applyDepthBias(executor.state());
    });
}

VITRINE_ENTRY void vkCmdSetBlendConstants(VkCommandBuffer commands, const float constants[4]) {
    record(commands, [values = keep(commands, constants, 4)](Executor& executor) {
        std::copy_n(values.data(), 4, executor.state().draw.blend.constants);
    });
}

VITRINE_ENTRY void vkCmdSetStencilCompareMask(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t mask) {
    recordStencil(commands, faces, &VkStencilOpState::compareMask, mask);
}

VITRINE_ENTRY void vkCmdSetStencilWriteMask(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t mask) {
    recordStencil(commands, faces, &VkStencilOpState::writeMask, mask);
}

VITRINE_ENTRY void vkCmdSetStencilReference(VkCommandBuffer commands, VkStencilFaceFlags faces, uint32_t reference) {
    recordStencil(commands, faces, &VkStencilOpState::reference, reference);
}

// Without wideLines the width is always 1, and without depthBounds that test is never on.
VITRINE_ENTRY void vkCmdSetLineWidth(VkCommandBuffer, float) {}
VITRINE_ENTRY void vkCmdSetDepthBounds(VkCommandBuffer, float, float) {}

}  // namespace vitrine
