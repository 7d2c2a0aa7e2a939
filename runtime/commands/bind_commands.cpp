// The commands that bind pipelines, descriptors, push constants and buffers.
#include "runtime/commands/executor.h"
#include "runtime/pipeline/pipeline.h"
#include "runtime/resources/buffer.h"
#include "runtime/resources/descriptor_set.h"

namespace vitrine {

VITRINE_ENTRY void vkCmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline handle) {
    const Pipeline* pipeline = Pipeline::from(handle);
    if (point == VK_PIPELINE_BIND_POINT_COMPUTE) {
        recordState(commands,
                    [pipeline](Executor& executor) { executor.state().computeShader = pipeline->computeShader(); });
    } else {
        recordState(commands, [pipeline](Executor& executor) { executor.state().bindGraphics(*pipeline); });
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
        recordState(commands, [=](Executor& executor) {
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
    recordState(commands, [=, bytes = keep(commands, static_cast<const uint8_t*>(values), size)](Executor& executor) {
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
        recordState(commands, [bytes, index = first + i](Executor& executor) {
            raster::VertexBinding& binding = executor.state().draw.bindings[index];
            binding.data = bytes.data();
            binding.size = bytes.size();
        });
    }
}

VITRINE_ENTRY void vkCmdBindIndexBuffer(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                        VkIndexType type) {
    recordState(commands, [type, bytes = Buffer::from(buffer)->range(offset)](Executor& executor) {
        raster::DrawState& draw = executor.state().draw;
        draw.indices = bytes.data();
        draw.indexBytes = bytes.size();
        draw.indexType = type;
    });
}

}  // namespace vitrine
