#include "runtime/commands/executor.h"
#include "runtime/resources/buffer.h"
#include "runtime/sync/query.h"

namespace vitrine {
namespace {

void recordEnd(VkCommandBuffer commands, VkQueryPool pool, uint32_t index) {
    record(commands,
           [query = QueryPool::from(pool)->queries(index).data()](Executor& executor) { executor.endQuery(query); });
}

}  // namespace

VITRINE_ENTRY void vkCmdResetQueryPool(VkCommandBuffer commands, VkQueryPool pool, uint32_t first, uint32_t count) {
    record(commands, [queries = QueryPool::from(pool)->queries(first, count)](Executor&) { resetQueries(queries); });
}

VITRINE_ENTRY void vkCmdBeginQuery(VkCommandBuffer commands, VkQueryPool pool, uint32_t index, VkQueryControlFlags) {
    record(commands,
           [query = QueryPool::from(pool)->queries(index).data()](Executor& executor) { executor.beginQuery(query); });
}

VITRINE_ENTRY void vkCmdEndQuery(VkCommandBuffer commands, VkQueryPool pool, uint32_t index) {
    recordEnd(commands, pool, index);
}

VITRINE_ENTRY void vkCmdWriteTimestamp(VkCommandBuffer commands, VkPipelineStageFlagBits, VkQueryPool pool,
                                       uint32_t index) {
    recordEnd(commands, pool, index);
}

VITRINE_ENTRY void vkCmdWriteTimestamp2(VkCommandBuffer commands, VkPipelineStageFlags2, VkQueryPool pool,
                                        uint32_t index) {
    recordEnd(commands, pool, index);
}

VITRINE_ENTRY void vkCmdCopyQueryPoolResults(VkCommandBuffer commands, VkQueryPool pool, uint32_t first, uint32_t count,
                                             VkBuffer buffer, VkDeviceSize offset, VkDeviceSize stride,
                                             VkQueryResultFlags flags) {
    const std::span<const Query> queries = QueryPool::from(pool)->queries(first, count);
    record(commands, [=, rows = Buffer::from(buffer)->at(offset)](Executor& executor) {
        if (flags & VK_QUERY_RESULT_WAIT_BIT)
            executor.device().waitUntil(kForever, [queries] { return allAvailable(queries); });
        writeResults(queries, rows, stride, flags);
    });
}

}  // namespace vitrine
