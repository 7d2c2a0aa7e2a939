// Draws and dispatches.
#include "runtime/commands/executor.h"
#include "runtime/resources/buffer.h"

namespace vitrine {
namespace {

raster::DrawRange rangeOf(const VkDrawIndirectCommand& draw) {
    return {false, draw.firstVertex, draw.vertexCount, 0, draw.firstInstance, draw.instanceCount};
}

raster::DrawRange rangeOf(const VkDrawIndexedIndirectCommand& draw) {
    return {true, draw.firstIndex, draw.indexCount, draw.vertexOffset, draw.firstInstance, draw.instanceCount};
}

void recordDraw(VkCommandBuffer commands, const raster::DrawRange& range) {
    record(commands, [range](Executor& executor) { executor.draw(range); });
}

template <class Parameters>
void recordIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, uint32_t count, uint32_t stride) {
    record(commands, [=, first = Buffer::from(buffer)->at(offset)](Executor& executor) {
        for (size_t i = 0; i < count; ++i) {
            Parameters parameters;
            std::memcpy(&parameters, first + i * stride, sizeof parameters);
            executor.draw(rangeOf(parameters));
        }
    });
}

}  // namespace

VITRINE_ENTRY void vkCmdDraw(VkCommandBuffer commands, uint32_t vertexCount, uint32_t instanceCount,
                             uint32_t firstVertex, uint32_t firstInstance) {
    recordDraw(commands, rangeOf(VkDrawIndirectCommand{vertexCount, instanceCount, firstVertex, firstInstance}));
}

VITRINE_ENTRY void vkCmdDrawIndexed(VkCommandBuffer commands, uint32_t indexCount, uint32_t instanceCount,
                                    uint32_t firstIndex, int32_t vertexOffset, uint32_t firstInstance) {
    recordDraw(commands, rangeOf(VkDrawIndexedIndirectCommand{indexCount, instanceCount, firstIndex, vertexOffset,
                                                              firstInstance}));
}

VITRINE_ENTRY void vkCmdDrawIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, uint32_t count,
                                     uint32_t stride) {
    recordIndirect<VkDrawIndirectCommand>(commands, buffer, offset, count, stride);
}

VITRINE_ENTRY void vkCmdDrawIndexedIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                            uint32_t count, uint32_t stride) {
    recordIndirect<VkDrawIndexedIndirectCommand>(commands, buffer, offset, count, stride);
}

VITRINE_ENTRY void vkCmdDispatchBase(VkCommandBuffer commands, uint32_t firstX, uint32_t firstY, uint32_t firstZ,
                                     uint32_t countX, uint32_t countY, uint32_t countZ) {
    record(commands, [=](Executor& executor) {
        executor.dispatch({firstX, firstY, firstZ}, {countX, countY, countZ});
    });
}

VITRINE_ENTRY void vkCmdDispatch(VkCommandBuffer commands, uint32_t countX, uint32_t countY, uint32_t countZ) {
    vkCmdDispatchBase(commands, 0, 0, 0, countX, countY, countZ);
}

VITRINE_ENTRY void vkCmdDispatchIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset) {
    record(commands, [parameters = Buffer::from(buffer)->at(offset)](Executor& executor) {
        uint32_t counts[3];
        std::memcpy(counts, parameters, sizeof counts);
        executor.dispatch({0, 0, 0}, counts);
    });
}

}  // namespace vitrine
