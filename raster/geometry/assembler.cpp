#include "raster/geometry/assembler.h"

#include <algorithm>

#include "raster/base/four.h"

namespace vitrine::raster {
namespace {

template <class Index>
uint32_t readIndex(const uint8_t* indices, size_t position) {
    Index index;
    std::memcpy(&index, indices + position * sizeof index, sizeof index);
    return index;
}

// Notes the count and the range of the indices that are in place.
void finish(CornerList& corners, uint32_t count) {
    corners.count = count;
    if (count == 0) return;
    storeFour(corners.indices + count, corners.indices[0] + Four{});
    Four lowest = loadFour(corners.indices), highest = lowest;
    for (size_t i = 4; i < count; i += 4) {
        const Four indices = loadFour(corners.indices + i);
        lowest = indices < lowest ? indices : lowest;
        highest = indices > highest ? indices : highest;
    }
    corners.lowest = std::min({lowest[0], lowest[1], lowest[2], lowest[3]});
    corners.highest = std::max({highest[0], highest[1], highest[2], highest[3]});
}

// `count` is a multiple of four.
void widen(const uint8_t* from, size_t size, size_t count, uint32_t offset, uint32_t* to) {
    if (size == 4) {
        for (size_t i = 0; i < count; i += 4) storeFour(to + i, loadFour(from + 4 * i) + offset);
        return;
    }
    for (size_t i = 0; i < count; i += 4) {
        uint16_t __attribute__((vector_size(8))) narrow;
        std::memcpy(&narrow, from + 2 * i, sizeof narrow);
        storeFour(to + i, __builtin_convertvector(narrow, Four) + offset);
    }
}

// Turning a triangle's corners keeps its facing.
void putLastFirst(uint32_t* indices, uint32_t count, uint32_t corners) {
    for (uint32_t* end = indices + count; corners > 1 && indices != end; indices += corners) {
        std::swap(indices[0], indices[corners - 1]);
        if (corners == 3) std::swap(indices[1], indices[2]);
    }
}

size_t indexSize(VkIndexType type) { return type == VK_INDEX_TYPE_UINT16 ? 2 : 4; }

}  // namespace

uint32_t cornersPerPrimitive(VkPrimitiveTopology topology) {
    if (topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST) return 1;
    return topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST || topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ? 2 : 3;
}

bool Assembler::next(CornerList& corners) {
    switch (state_->raster.topology) {
        case VK_PRIMITIVE_TOPOLOGY_LINE_STRIP:
        case VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP:
        case VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN: takeConnected(corners); break;
        default: takeList(corners);
    }
    return corners.count != 0;
}

uint32_t Assembler::indexAt(uint32_t position) const {
    if (!range_->indexed) return range_->first + position;
    const uint64_t at = uint64_t(range_->first) + position;
    const size_t size = indexSize(state_->indexType);
    if ((at + 1) * size > state_->indexBytes) return 0;
    return size == 2 ? readIndex<uint16_t>(state_->indices, at) : readIndex<uint32_t>(state_->indices, at);
}

void Assembler::takeList(CornerList& corners) {
    uint32_t count = std::min(range_->count - taken_, CornerList::kCapacity);
    count -= count % cornersPerPrimitive(state_->raster.topology);
    const uint32_t offset = range_->indexed ? range_->vertexOffset : 0;
    const uint64_t start = uint64_t(range_->first) + taken_;
    const size_t size = indexSize(state_->indexType);
    const bool inBuffer = range_->indexed && (start + count) * size <= state_->indexBytes;
    const uint32_t inFours = inBuffer ? count & ~3U : 0;
    if (inFours) widen(state_->indices + start * size, size, inFours, offset, corners.indices);
    for (uint32_t i = inFours; i < count; ++i) corners.indices[i] = indexAt(taken_ + i) + offset;
    if (state_->raster.lastVertexProvokes)
        putLastFirst(corners.indices, count, cornersPerPrimitive(state_->raster.topology));
    finish(corners, count);
    taken_ += count;
}

void Assembler::takeConnected(CornerList& corners) {
    const VkPrimitiveTopology topology = state_->raster.topology;
    const bool restarts = range_->indexed && state_->raster.primitiveRestart;
    const uint32_t restart = state_->indexType == VK_INDEX_TYPE_UINT16 ? UINT16_MAX : UINT32_MAX;
    const bool lastProvokes = state_->raster.lastVertexProvokes;
    uint32_t count = 0;
    const auto emit = [&](auto... indices) { ((corners.indices[count++] = indices), ...); };

    while (taken_ < range_->count && count + 3 <= CornerList::kCapacity) {
        uint32_t index = indexAt(taken_++);
        if (restarts && index == restart) {
            length_ = 0;
            continue;
        }
        if (range_->indexed) index += range_->vertexOffset;
        if (length_ == 0) {
            first_ = index;
        } else if (topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) {
            lastProvokes ? emit(index, last_) : emit(last_, index);
        } else if (length_ >= 2 && topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN) {
            lastProvokes ? emit(index, first_, last_) : emit(last_, index, first_);
        } else if (length_ >= 2 && lastProvokes) {
            length_ % 2 ? emit(index, last_, beforeLast_) : emit(index, beforeLast_, last_);
        } else if (length_ >= 2) {
            length_ % 2 ? emit(beforeLast_, index, last_) : emit(beforeLast_, last_, index);
        }
        beforeLast_ = std::exchange(last_, index);
        ++length_;
    }
    finish(corners, count);
}

}  // namespace vitrine::raster
