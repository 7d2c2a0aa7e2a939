#include "raster/shader/program/register_allocator.h"

#include <algorithm>

namespace vitrine::raster::shader {

RegisterAllocator::RegisterAllocator(Compilation& compilation, const Dataflow& dataflow, std::span<const bool> live)
    : compilation_(compilation),
      graph_(dataflow.graph),
      lives_(compilation.array<Life>(graph_.size())),
      free_(compilation.allocator()),
      temporaries_(compilation.allocator()) {
    if (!compilation.ok()) return;
    findLastUses(live);
    for (const Value output : dataflow.outputs) lives_[uint32_t(output)].lastUse = UINT32_MAX;
    for (uint32_t index = 1; index < lives_.size(); ++index) {
        Life& life = lives_[index];
        const uint32_t last = std::max(life.lastUse, index + 1);
        if (live[index] && last < lives_.size()) life.nextExpiring = std::exchange(lives_[last].firstExpiring, index);
    }
}

void RegisterAllocator::findLastUses(std::span<const bool> live) {
    for (uint32_t index = 0; index < lives_.size(); ++index) {
        if (graph_[Value(index)].op == Op::LoopEnd) lives_[graph_[Value(index)].immediate].loopEnd = index;
    }
    uint32_t loops[kMaxLoopDepth], depth = 0, index = 0;
    // What comes into a loop from outside is needed again by its next iteration.
    const auto use = [&](Value value) {
        const uint32_t* entered = std::upper_bound(loops, loops + depth, uint32_t(value));
        uint32_t& last = lives_[uint32_t(value)].lastUse;
        last = std::max(last, entered == loops + depth ? index : lives_[*entered].loopEnd);
    };
    for (; index < lives_.size(); ++index) {
        const Node& node = graph_[Value(index)];
        if (!live[index] || node.rate != Rate::Varying) continue;
        use(node.guard);
        const std::span<const Value> operands = graph_.operands(Value(index));
        for (const Value operand : node.op == Op::Phi ? operands.first(1) : operands) use(operand);
        if (node.op == Op::LoopBegin) loops[depth++] = index;
        if (node.op != Op::LoopEnd) continue;
        for (uint32_t phi = node.immediate - graph_[Value(node.immediate)].immediate; phi < node.immediate; ++phi) {
            if (!live[phi]) continue;
            use(Value(phi));
            use(graph_.operand(Value(phi), 1));
        }
        --depth;
    }
}

uint32_t RegisterAllocator::take() {
    if (free_.empty()) {
        if (count_ == kMaxRegisters) compilation_.failLimit("values alive at once", kMaxRegisters);
        return count_++ * uint32_t(sizeof(Register));
    }
    const uint32_t offset = free_.back();
    free_.pop();
    return offset;
}

uint32_t RegisterAllocator::assign(Value value) { return lives_[uint32_t(value)].offset = take(); }

uint32_t RegisterAllocator::of(Value value) {
    const uint32_t offset = lives_[uint32_t(value)].offset;
    return offset != kAbsent ? offset
                             : compilation_.fail("an operand is not a number; check the module with spirv-val");
}

uint32_t RegisterAllocator::temporary() {
    const uint32_t offset = take();
    compilation_.push(temporaries_, offset);
    return offset;
}

void RegisterAllocator::release(uint32_t index) {
    for (; !temporaries_.empty(); temporaries_.pop()) compilation_.push(free_, temporaries_.back());
    for (uint32_t at = std::exchange(lives_[index].firstExpiring, 0); at; at = lives_[at].nextExpiring) {
        if (lives_[at].offset != kAbsent) compilation_.push(free_, lives_[at].offset);
    }
}

}  // namespace vitrine::raster::shader
