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
    record(commands, [range](Executor& executor) { executor.draw(range, 0); });
}

// `counted`, unless it is null, holds a number of draws that may be lower than `most`.
template <class Parameters>
void recordIndirect(VkCommandBuffer commands, const uint8_t* first, uint32_t most, uint32_t stride,
                    const uint8_t* counted = nullptr) {
    record(commands, [=](Executor& executor) {
        uint32_t count = most;
        if (counted) std::memcpy(&count, counted, sizeof count);
        for (uint32_t index = 0; index < std::min(count, most); ++index) {
            Parameters parameters;
            std::memcpy(&parameters, first + size_t(index) * stride, sizeof parameters);
            executor.draw(rangeOf(parameters), index);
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
    recordIndirect<VkDrawIndirectCommand>(commands, Buffer::from(buffer)->at(offset), count, stride);
}

VITRINE_ENTRY void vkCmdDrawIndexedIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                            uint32_t count, uint32_t stride) {
    recordIndirect<VkDrawIndexedIndirectCommand>(commands, Buffer::from(buffer)->at(offset), count, stride);
}

VITRINE_ENTRY void vkCmdDrawIndirectCount(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                          VkBuffer countBuffer, VkDeviceSize countOffset, uint32_t most,
                                          uint32_t stride) {
    recordIndirect<VkDrawIndirectCommand>(commands, Buffer::from(buffer)->at(offset), most, stride,
                                          Buffer::from(countBuffer)->at(countOffset));
}

VITRINE_ENTRY void vkCmdDrawIndexedIndirectCount(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                                 VkBuffer countBuffer, VkDeviceSize countOffset, uint32_t most,
                                                 uint32_t stride) {
    recordIndirect<VkDrawIndexedIndirectCommand>(commands, Buffer::from(buffer)->at(offset), most, stride,
                                                 Buffer::from(countBuffer)->at(countOffset));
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
