#include "runtime/sync/query.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "runtime/api/structures.h"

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

// Empty for a pool of another type.
std::span<const uint32_t> countersOf(const VkQueryPoolCreateInfo& info) {
    const auto* chosen = findInput<VkQueryPoolPerformanceCreateInfoKHR>(
        info.pNext, VK_STRUCTURE_TYPE_QUERY_POOL_PERFORMANCE_CREATE_INFO_KHR);
    if (!chosen || info.queryType != VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR) return {};
    return {chosen->pCounterIndices, chosen->counterIndexCount};
}

}  // namespace

void resetQueries(std::span<Query> queries) {
    for (Query& query : queries) {
        query.available = false;
        query.value = 0;
        if (query.statistics) new (query.statistics) raster::PipelineStatistics{};
        if (query.work) *query.work = {};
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
        // Each is a VkPerformanceCounterResultKHR, which is wide without the flag.
        if (query.work) flags |= VK_QUERY_RESULT_64_BIT;
        for (const uint32_t counter : query.counters) writeValue(query.work->counts[counter]);
        if (!query.statistics && !query.work) writeValue(query.value);
        for (uint32_t left = query.reported; left; left &= left - 1)
            writeValue(query.statistics->counts[std::countr_zero(left)]);
        if (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) writeResult(row, column, available, flags);
        row += stride;
    }
    return result;
}

// The queries are followed by the counts of each, and then by the numbers of the performance counters.
size_t QueryPool::trailingBytes(const VkQueryPoolCreateInfo& info) {
    const size_t counts = info.queryType == VK_QUERY_TYPE_PIPELINE_STATISTICS     ? sizeof(raster::PipelineStatistics)
                          : info.queryType == VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR ? sizeof(raster::WorkCounters)
                                                                                  : 0;
    return info.queryCount * (sizeof(Query) + counts) + countersOf(info).size_bytes();
}

QueryPool::QueryPool(const VkQueryPoolCreateInfo& info) {
    void* const counts = trailing<Query>(this) + info.queryCount;
    auto* statistics = static_cast<raster::PipelineStatistics*>(counts);
    auto* work = static_cast<raster::WorkCounters*>(counts);
    std::span<const uint32_t> counters = countersOf(info);
    if (!counters.empty()) {
        auto* const kept = reinterpret_cast<uint32_t*>(work + info.queryCount);
        counters = {kept, std::copy(counters.begin(), counters.end(), kept)};
    }
    for (Query& query : queries(0, info.queryCount)) {
        new (&query) Query{.isTimestamp = info.queryType == VK_QUERY_TYPE_TIMESTAMP, .counters = counters};
        if (!counters.empty()) query.work = new (work++) raster::WorkCounters;
        if (info.queryType != VK_QUERY_TYPE_PIPELINE_STATISTICS) continue;
        query.reported = info.pipelineStatistics & ((1U << raster::PipelineStatistics::Count) - 1);
        query.statistics = new (statistics++) raster::PipelineStatistics{};
    }
}

VITRINE_ENTRY VkResult vkCreateQueryPool(VkDevice device, const VkQueryPoolCreateInfo* info,
                                         const VkAllocationCallbacks* callbacks, VkQueryPool* pool) {
    *pool = VK_NULL_HANDLE;
    const Instance& instance = Device::from(device)->instance();
    if (info->queryType == VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR) {
        const std::span<const uint32_t> counters = countersOf(*info);
        if (counters.empty() || *std::max_element(counters.begin(), counters.end()) >= raster::WorkCounters::Count) {
            return fail(instance, VK_ERROR_UNKNOWN,
                        "a performance query pool needs a VkQueryPoolPerformanceCreateInfoKHR with counters below %d",
                        raster::WorkCounters::Count);
        }
    } else if (info->queryType > VK_QUERY_TYPE_TIMESTAMP) {
        return fail(instance, VK_ERROR_FEATURE_NOT_PRESENT,
                    "query type %d is not supported; use occlusion, statistics, timestamp or performance queries",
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
