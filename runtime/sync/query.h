#pragma once

#include "raster/draw/state.h"
#include "raster/draw/work_counters.h"
#include "runtime/device/device.h"

namespace vitrine {

struct Query {
    std::atomic<uint64_t> value = 0;
    std::atomic<bool> available = false;
    bool isTimestamp = false;
    // For a pipeline statistics query: the counts that it reports, and all of them.
    VkQueryPipelineStatisticFlags reported = 0;
    raster::PipelineStatistics* statistics = nullptr;
    // For a performance query, likewise.
    std::span<const uint32_t> counters;
    raster::WorkCounters* work = nullptr;
    // Links the queries that ended in the current pass, whose results are known only once it has been drawn.
    Query* nextEnded = nullptr;
};

class alignas(Query) QueryPool : public Object<QueryPool, VkQueryPool> {
public:
    static size_t trailingBytes(const VkQueryPoolCreateInfo& info);
    explicit QueryPool(const VkQueryPoolCreateInfo& info);

    std::span<Query> queries(uint32_t first, uint32_t count = 1) { return {trailing<Query>(this) + first, count}; }
};

void resetQueries(std::span<Query> queries);
bool allAvailable(std::span<const Query> queries);
// A row for each query, as vkGetQueryPoolResults lays them out. VK_NOT_READY if one is not available.
VkResult writeResults(std::span<const Query> queries, uint8_t* row, VkDeviceSize stride, VkQueryResultFlags flags);

}  // namespace vitrine
