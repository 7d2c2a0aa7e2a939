#include "runtime/sync/query.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace vitrine {
namespace {

void writeResult(uint8_t* row, size_t column, uint64_t value, VkQueryResultFlags flags) {
    const auto narrow = uint32_t(value);
    if (flags & VK_QUERY_RESULT_64_BIT) {
        std::memcpy(row + column * sizeof value, &value, sizeof value);
    } else {
        std::memcpy(row + column * sizeof narrow, &narrow, sizeof narrow);
    }
}

}  // namespace

void resetQueries(std::span<Query> queries) {
    for (Query& query : queries) {
        query.available = false;
        query.value = 0;
        if (query.statistics) new (query.statistics) raster::PipelineStatistics{};
    }
}

bool allAvailable(std::span<const Query> queries) {
    return std::all_of(queries.begin(), queries.end(), [](const Query& query) { return query.available.load(); });
}

VkResult writeResults(std::span<const Query> queries, uint8_t* row, VkDeviceSize stride, VkQueryResultFlags flags) {
    VkResult result = VK_SUCCESS;
    for (const Query& query : queries) {
        const bool available = query.available;
        if (!available) result = VK_NOT_READY;
        const bool writesValues = available || (flags & VK_QUERY_RESULT_PARTIAL_BIT);
        size_t column = 0;
        const auto writeValue = [&](uint64_t value) {
            if (writesValues) writeResult(row, column, value, flags);
            ++column;
        };
        if (!query.statistics) writeValue(query.value);
        for (uint32_t left = query.reported; left; left &= left - 1)
            writeValue(query.statistics->counts[std::countr_zero(left)]);
        if (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) writeResult(row, column, available, flags);
        row += stride;
    }
    return result;
}

size_t QueryPool::trailingBytes(const VkQueryPoolCreateInfo& info) {
    const bool hasStatistics = info.queryType == VK_QUERY_TYPE_PIPELINE_STATISTICS;
    return info.queryCount * (sizeof(Query) + (hasStatistics ? sizeof(raster::PipelineStatistics) : 0));
}

QueryPool::QueryPool(const VkQueryPoolCreateInfo& info) {
    auto* statistics = reinterpret_cast<raster::PipelineStatistics*>(trailing<Query>(this) + info.queryCount);
    for (Query& query : queries(0, info.queryCount)) {
        new (&query) Query{.isTimestamp = info.queryType == VK_QUERY_TYPE_TIMESTAMP};
        if (info.queryType != VK_QUERY_TYPE_PIPELINE_STATISTICS) continue;
        query.reported = info.pipelineStatistics & ((1U << raster::PipelineStatistics::Count) - 1);
        query.statistics = new (statistics++) raster::PipelineStatistics{};
    }
}

VITRINE_ENTRY VkResult vkCreateQueryPool(VkDevice device, const VkQueryPoolCreateInfo* info,
                                         const VkAllocationCallbacks* callbacks, VkQueryPool* pool) {
    *pool = VK_NULL_HANDLE;
    if (info->queryType > VK_QUERY_TYPE_TIMESTAMP) {
        return fail(Device::from(device)->instance(), VK_ERROR_FEATURE_NOT_PRESENT,
                    "query type %d is not supported; use occlusion, pipeline statistics or timestamp queries",
                    info->queryType);
    }
    if (info->queryCount > INT32_MAX / (sizeof(Query) + sizeof(raster::PipelineStatistics)))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return createObject<QueryPool>(childAllocator(device, callbacks), pool, *info);
}

VITRINE_ENTRY void vkDestroyQueryPool(VkDevice device, VkQueryPool pool, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(QueryPool::from(pool));
}

VITRINE_ENTRY void vkResetQueryPool(VkDevice, VkQueryPool pool, uint32_t first, uint32_t count) {
    resetQueries(QueryPool::from(pool)->queries(first, count));
}

VITRINE_ENTRY VkResult vkGetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count, size_t,
                                             void* data, VkDeviceSize stride, VkQueryResultFlags flags) {
    const std::span<const Query> queries = QueryPool::from(pool)->queries(first, count);
    const uint64_t timeout = flags & VK_QUERY_RESULT_WAIT_BIT ? kForever : 0;
    const VkResult waited = Device::from(device)->waitForHost(timeout, [queries] { return allAvailable(queries); });
    return waited == VK_ERROR_DEVICE_LOST ? waited : writeResults(queries, static_cast<uint8_t*>(data), stride, flags);
}

}  // namespace vitrine
