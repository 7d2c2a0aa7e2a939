// Variables, pointers, loads and stores. Small variables live in cells, and so become plain values; large and shared
// ones live in scratch memory; buffers and images are reached through their descriptors.
#pragma once

#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

class Variables {
public:
    explicit Variables(Context& context) : context_(context) {}

    // `scope` is the lanes for which it exists.
    void declareLocal(Instruction variable, Value scope, bool mayUseScratch);
    void declareScratch(Instruction variable, bool isPerLane);
    void declareResource(Instruction variable);

    // Scratch memory is a stack: a call gives back what it took.
    uint32_t scratchTop() const { return scratchTop_; }
    void releaseScratch(uint32_t top) { scratchTop_ = top; }

    void load(const Id& source, Results results);
    void store(const Id& target, Scalars values);
    void lowerAccessChain(Instruction instruction);
    void lowerCopyMemory(Instruction instruction);
    void lowerAtomic(Instruction instruction);
    void lowerArrayLength(Instruction instruction);

private:
    void zeroShared(Value memory, uint32_t scalars);
    // The operands are those that follow the memory and the offset.
    Value access(const Id& pointer, Op op, Value offset, std::initializer_list<Value> operands, uint32_t immediate);
    std::span<uint32_t> scalarOffsets(const Place& place);
    void appendOffsets(const Place& place, std::span<uint32_t>& rest);

    Context& context_;
    Compilation& compilation_ = context_.compilation;
    Builder& graph_ = context_.graph;
    IdTable& ids_ = context_.ids;
    Cells& cells_ = context_.cells;
    uint32_t scratchTop_ = 0;
};

}  // namespace vitrine::raster::shader
