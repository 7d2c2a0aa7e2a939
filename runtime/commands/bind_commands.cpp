// The commands that bind pipelines, descriptors, push constants and buffers.
#include "runtime/commands/dynamic_state_commands.h"
#include "runtime/commands/executor.h"
#include "runtime/pipeline/pipeline.h"
#include "runtime/pipeline/pipeline_layout.h"
#include "runtime/resources/buffer.h"

namespace vitrine {
namespace {

void recordSet(VkCommandBuffer commands, VkPipelineBindPoint point, uint32_t index, const DescriptorSet& set,
               const uint32_t* dynamicOffsets) {
    recordState(commands, [=, descriptors = set.descriptors()](Executor& executor) {
        BoundState& state = executor.state();
        raster::Resources& resources =
            point == VK_PIPELINE_BIND_POINT_COMPUTE ? state.computeResources : state.draw.resources;
        resources.sets[index] = descriptors;
        resources.dynamicOffsets[index] = dynamicOffsets;
    });
}

// Binds a new set that lives in the command buffer, for the caller to write to. Null when memory runs out.
DescriptorSet* pushSet(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipelineLayout layout, uint32_t index) {
    CommandBuffer& commands = *CommandBuffer::from(handle);
    const DescriptorSet& blank = PipelineLayout::from(layout)->blankPushSet();
    auto* set =
        reinterpret_cast<DescriptorSet*>(commands.keep(reinterpret_cast<const uint8_t*>(&blank), blank.bytes()).data());
    if (!set) return nullptr;
    if (const DescriptorSet* earlier = std::exchange(commands.lastPushed(point), set)) set->inherit(*earlier);
    recordSet(handle, point, index, *set, nullptr);
    return set;
}

void recordVertexBuffer(VkCommandBuffer commands, uint32_t index, VkBuffer buffer, VkDeviceSize offset,
                        VkDeviceSize size) {
    const std::span<uint8_t> bytes = buffer ? Buffer::from(buffer)->range(offset, size) : std::span<uint8_t>();
    recordState(commands, [bytes, index](Executor& executor) {
        raster::VertexBinding& binding = executor.state().draw.bindings[index];
        binding.data = bytes.data();
        binding.size = bytes.size();
    });
}

}  // namespace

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
        recordSet(commands, point, index, *set, offsets);
    }
}

VITRINE_ENTRY void vkCmdPushDescriptorSetKHR(VkCommandBuffer commands, VkPipelineBindPoint point,
                                             VkPipelineLayout layout, uint32_t index, uint32_t count,
                                             const VkWriteDescriptorSet* writes) {
    if (DescriptorSet* set = pushSet(commands, point, layout, index)) {
        for (const VkWriteDescriptorSet& write : std::span(writes, count)) set->write(write);
    }
}

VITRINE_ENTRY void vkCmdPushDescriptorSetWithTemplateKHR(VkCommandBuffer commands,
                                                         VkDescriptorUpdateTemplate updateTemplate,
                                                         VkPipelineLayout layout, uint32_t index, const void* data) {
    if (DescriptorSet* set = pushSet(commands, bindPointOf(updateTemplate), layout, index))
        set->write(updateTemplate, data);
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
    for (uint32_t i = 0; i < count; ++i) recordVertexBuffer(commands, first + i, buffers[i], offsets[i], VK_WHOLE_SIZE);
}

VITRINE_ENTRY void vkCmdBindVertexBuffers2(VkCommandBuffer commands, uint32_t first, uint32_t count,
                                           const VkBuffer* buffers, const VkDeviceSize* offsets,
                                           const VkDeviceSize* sizes, const VkDeviceSize* strides) {
    for (uint32_t i = 0; i < count; ++i) {
        recordVertexBuffer(commands, first + i, buffers[i], offsets[i], sizes ? sizes[i] : VK_WHOLE_SIZE);
        if (strides) setDynamic(commands, DynamicState::VertexStrides, uint32_t(strides[i]), first + i);
    }
}

VITRINE_ENTRY void vkCmdBindIndexBuffer2KHR(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                            VkDeviceSize size, VkIndexType type) {
    recordState(commands, [type, bytes = Buffer::from(buffer)->range(offset, size)](Executor& executor) {
        raster::DrawState& draw = executor.state().draw;
        draw.indices = bytes.data();
        draw.indexBytes = bytes.size();
        draw.indexType = type;
    });
}

VITRINE_ENTRY void vkCmdBindIndexBuffer(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                        VkIndexType type) {
    vkCmdBindIndexBuffer2KHR(commands, buffer, offset, VK_WHOLE_SIZE, type);
}

}  // namespace vitrine
