#include "runtime/sync/query.h"

#include <algorithm>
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
        if (available || (flags & VK_QUERY_RESULT_PARTIAL_BIT)) writeResult(row, 0, query.value, flags);
        if (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) writeResult(row, 1, available, flags);
        row += stride;
    }
    return result;
}

QueryPool::QueryPool(const VkQueryPoolCreateInfo& info) {
    for (Query& query : queries(0, info.queryCount))
        new (&query) Query{.isTimestamp = info.queryType == VK_QUERY_TYPE_TIMESTAMP};
}

VITRINE_ENTRY VkResult vkCreateQueryPool(VkDevice device, const VkQueryPoolCreateInfo* info,
                                         const VkAllocationCallbacks* callbacks, VkQueryPool* pool) {
    *pool = VK_NULL_HANDLE;
    if (info->queryType != VK_QUERY_TYPE_OCCLUSION && info->queryType != VK_QUERY_TYPE_TIMESTAMP) {
        return fail(Device::from(device)->instance(), VK_ERROR_FEATURE_NOT_PRESENT,
                    "query type %d is not supported; use occlusion or timestamp queries", info->queryType);
    }
    if (info->queryCount > INT32_MAX / sizeof(Query)) return VK_ERROR_OUT_OF_HOST_MEMORY;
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
