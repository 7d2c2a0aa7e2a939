#pragma once

#include "runtime/device/device.h"

namespace vitrine {

struct Query {
    std::atomic<uint64_t> value = 0;
    std::atomic<bool> available = false;
    bool isTimestamp = false;
    // Links the queries that ended in the current pass, whose results are known only once it has been drawn.
    Query* nextEnded = nullptr;
};

class alignas(Query) QueryPool : public Object<QueryPool, VkQueryPool> {
public:
    static size_t trailingBytes(const VkQueryPoolCreateInfo& info) { return info.queryCount * sizeof(Query); }
    explicit QueryPool(const VkQueryPoolCreateInfo& info);

    std::span<Query> queries(uint32_t first, uint32_t count = 1) { return {trailing<Query>(this) + first, count}; }
};

}  // namespace vitrine
