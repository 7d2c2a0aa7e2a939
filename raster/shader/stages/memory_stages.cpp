// Loads, stores and atomics, a lane at a time. Every address is checked: outside, a read gives zero and a write
// does nothing.
#include <algorithm>
#include <cstring>

#include "raster/shader/stages/stage.h"

namespace vitrine::raster::shader {
namespace {

class Memory {
public:
    Memory(const MemoryAccess& access, const Batch& batch)
        : offsets_(batch.at(access.offsets)), displacement_(access.displacement), size_(access.size) {
        using Space = MemoryAccess::Space;
        if (access.space == Space::Scratch) {
            base_ = batch.workspace + (batch.tables->scratch - batch.workspaceOffset) + access.start;
        } else if (access.space == Space::Allocations) {
            numbers_ = &batch.at(access.allocation);
            allocations_ = batch.tables->allocations;
        } else if (access.space == Space::Bound) {
            base_ = const_cast<uint8_t*>(batch.bound) + access.start;  // only ever loaded from
        } else if (const Descriptor& descriptor = batch.descriptor(access.start); access.space == Space::Buffer) {
            base_ = descriptor.buffer;
            size_ = descriptor.size;
        } else if (descriptor.texture) {
            // SampleKernels::locate checks the offsets, but an invalid module can use one that it never computed.
            const Pixmap& level = descriptor.texture->levels[0];
            base_ = level.data;
            size_ = uint32_t(level.texel(level.width, level.height - 1, level.slices - 1, level.samples - 1) - base_);
        }
        size_ &= ~3U;
    }

    // Null outside.
    uint32_t* word(uint32_t lane) const {
        const uint32_t offset = (offsets_.u[lane] + displacement_) & ~3U;
        if (offset < size_) return reinterpret_cast<uint32_t*>(base_ + offset);
        if (!numbers_ || numbers_->u[lane] >= allocations_.size()) return nullptr;
        const Allocation& allocation = allocations_[numbers_->u[lane]];
        return offset < (allocation.size & ~3U) ? reinterpret_cast<uint32_t*>(allocation.bytes + offset) : nullptr;
    }

private:
    const Register& offsets_;
    uint32_t displacement_;
    uint32_t size_;
    uint8_t* base_ = nullptr;
    // For device addresses, where each lane has memory of its own and `size_` is zero.
    const Register* numbers_ = nullptr;
    std::span<const Allocation> allocations_;
};

const MemoryAccess& accessOf(const Stage* stage, const Batch& batch) {
    return batch.tables->memory[stage->operands[0]];
}

// Other threads may be running the same shader, so even plain accesses are relaxed atomics.
const Stage* load(const Stage* stage, Batch& batch) {
    const Memory memory(accessOf(stage, batch), batch);
    Register& result = batch.at(stage->result);
    for (uint32_t lane = 0, lanes = batch.lanes; lane < lanes; ++lane) {
        const uint32_t* word = memory.word(lane);
        result.u[lane] = word ? __atomic_load_n(word, __ATOMIC_RELAXED) : 0;
    }
    return stage + 1;
}

const Stage* store(const Stage* stage, Batch& batch) {
    const MemoryAccess& access = accessOf(stage, batch);
    const Memory memory(access, batch);
    const Register &mask = batch.at(access.mask), &value = batch.at(access.value);
    for (uint32_t lane = 0, lanes = batch.lanes; lane < lanes; ++lane) {
        uint32_t* word = memory.word(lane);
        if (word && mask.u[lane]) __atomic_store_n(word, value.u[lane], __ATOMIC_RELAXED);
    }
    return stage + 1;
}

uint32_t combine(AtomicKind kind, uint32_t old, uint32_t value, uint32_t comparator) {
    switch (kind) {
        case AtomicKind::Exchange: break;
        case AtomicKind::CompareExchange: return old == comparator ? value : old;
        case AtomicKind::Add: return old + value;
        case AtomicKind::SignedMin: return uint32_t(std::min(int32_t(old), int32_t(value)));
        case AtomicKind::UnsignedMin: return std::min(old, value);
        case AtomicKind::SignedMax: return uint32_t(std::max(int32_t(old), int32_t(value)));
        case AtomicKind::UnsignedMax: return std::max(old, value);
        case AtomicKind::And: return old & value;
        case AtomicKind::Or: return old | value;
        case AtomicKind::Xor: return old ^ value;
    }
    return value;
}

const Stage* atomic(const Stage* stage, Batch& batch) {
    const MemoryAccess& access = accessOf(stage, batch);
    const Memory memory(access, batch);
    const Register &mask = batch.at(access.mask), &value = batch.at(access.value);
    const Register& comparator = batch.at(access.comparator);
    for (uint32_t lane = 0; lane < batch.lanes; ++lane) {
        uint32_t* word = mask.u[lane] ? memory.word(lane) : nullptr;
        uint32_t old = word ? __atomic_load_n(word, __ATOMIC_RELAXED) : 0;
        while (word) {
            const uint32_t next = combine(access.atomic, old, value.u[lane], comparator.u[lane]);
            if (__atomic_compare_exchange_n(word, &old, next, true, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) break;
        }
        batch.at(stage->result).u[lane] = old;
    }
    return stage + 1;
}

const Stage* fill(const Stage* stage, const Batch& batch, uint32_t value, uint32_t step = 0) {
    Register& result = batch.at(stage->result);
    for (uint32_t lane = 0, lanes = batch.lanes; lane < lanes; ++lane) result.u[lane] = value + lane * step;
    return stage + 1;
}

const Stage* laneIndex(const Stage* stage, Batch& batch) { return fill(stage, batch, batch.firstLane, 1); }

const Stage* bufferSize(const Stage* stage, Batch& batch) {
    return fill(stage, batch, batch.descriptor(stage->operands[0]).size);
}

const Stage* levelCount(const Stage* stage, Batch& batch) {
    const Texture* texture = batch.descriptor(stage->operands[0]).texture;
    return fill(stage, batch, texture ? texture->levelCount : 0);
}

const Stage* sampleCount(const Stage* stage, Batch& batch) {
    const Texture* texture = batch.descriptor(stage->operands[0]).texture;
    return fill(stage, batch, texture ? texture->levels[0].samples : 0);
}

}  // namespace

StageFunction memoryStage(Op op) {
    switch (op) {
        case Op::Store: return store;
        case Op::Atomic: return atomic;
        case Op::LaneIndex: return laneIndex;
        case Op::BufferSize: return bufferSize;
        case Op::LevelCount: return levelCount;
        case Op::SampleCount: return sampleCount;
        default: return load;
    }
}

}  // namespace vitrine::raster::shader
