#include "raster/geometry/assembler.h"

#include <algorithm>

namespace vitrine::raster {
namespace {

template <class Index>
uint32_t readIndex(const uint8_t* indices, size_t position) {
    Index index;
    std::memcpy(&index, indices + position * sizeof index, sizeof index);
    return index;
}

template <class IndexAt>
void fill(CornerList& corners, uint32_t count, IndexAt indexAt) {
    uint32_t lowest = UINT32_MAX, highest = 0;
    for (size_t i = 0; i < count; ++i) {
        const uint32_t index = indexAt(i);
        corners.indices[i] = index;
        lowest = std::min(lowest, index);
        highest = std::max(highest, index);
    }
    corners.count = count;
    corners.lowest = lowest;
    corners.highest = highest;
}

size_t indexSize(VkIndexType type) { return type == VK_INDEX_TYPE_UINT16 ? 2 : 4; }

}  // namespace

uint32_t cornersPerPrimitive(VkPrimitiveTopology topology) {
    if (topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST) return 1;
    return topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST || topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ? 2 : 3;
}

bool Assembler::next(CornerList& corners) {
    switch (state_.raster.topology) {
        case VK_PRIMITIVE_TOPOLOGY_LINE_STRIP:
        case VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP:
        case VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN: takeConnected(corners); break;
        default: takeList(corners);
    }
    return corners.count != 0;
}

uint32_t Assembler::indexAt(uint32_t position) const {
    if (!range_.indexed) return range_.first + position;
    const uint64_t at = uint64_t(range_.first) + position;
    const size_t size = indexSize(state_.indexType);
    if ((at + 1) * size > state_.indexBytes) return 0;
    return size == 2 ? readIndex<uint16_t>(state_.indices, at) : readIndex<uint32_t>(state_.indices, at);
}

void Assembler::takeList(CornerList& corners) {
    uint32_t count = std::min(range_.count - taken_, CornerList::kCapacity);
    count -= count % cornersPerPrimitive(state_.raster.topology);
    const uint32_t offset = range_.indexed ? range_.vertexOffset : 0;
    const uint64_t start = uint64_t(range_.first) + taken_;
    const size_t size = indexSize(state_.indexType);
    if (!range_.indexed || (start + count) * size > state_.indexBytes) {
        fill(corners, count, [&](size_t i) { return indexAt(taken_ + i) + offset; });
    } else if (const uint8_t* indices = state_.indices + start * size; size == 2) {
        fill(corners, count, [=](size_t i) { return readIndex<uint16_t>(indices, i) + offset; });
    } else {
        fill(corners, count, [=](size_t i) { return readIndex<uint32_t>(indices, i) + offset; });
    }
    taken_ += count;
}

void Assembler::takeConnected(CornerList& corners) {
    const VkPrimitiveTopology topology = state_.raster.topology;
    const bool restarts = range_.indexed && state_.raster.primitiveRestart;
    const uint32_t restart = state_.indexType == VK_INDEX_TYPE_UINT16 ? UINT16_MAX : UINT32_MAX;
    uint32_t count = 0;
    const auto emit = [&](auto... indices) { ((corners.indices[count++] = indices), ...); };

    while (taken_ < range_.count && count + 3 <= CornerList::kCapacity) {
        uint32_t index = indexAt(taken_++);
        if (restarts && index == restart) {
            length_ = 0;
            continue;
        }
        if (range_.indexed) index += range_.vertexOffset;
        if (length_ == 0) {
            first_ = index;
        } else if (topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) {
            emit(last_, index);
        } else if (length_ >= 2 && topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN) {
            emit(last_, index, first_);
        } else if (length_ >= 2) {
            length_ % 2 ? emit(beforeLast_, index, last_) : emit(beforeLast_, last_, index);
        }
        beforeLast_ = std::exchange(last_, index);
        ++length_;
    }
    fill(corners, count, [&](size_t i) { return corners.indices[i]; });
}

}  // namespace vitrine::raster
