// What is worked out once for each function, however often it is inlined: the order of its blocks, and its cells.
#pragma once

#include "raster/shader/spirv/blocks.h"
#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

struct Function {
    std::span<Block> blocks;
    uint32_t cellCount = 0;
    bool isRunning = false;
};

class FunctionTable {
public:
    explicit FunctionTable(Context& context)
        : context_(context), blockIndices_(compilation_.array<uint32_t>(module_.slotCount())) {}

    // Analyses it on first use. Null on failure.
    Function* find(uint32_t function);
    // The position of a label among the blocks of its function.
    uint32_t blockIndex(uint32_t label) const { return blockIndices_[module_.slotOf(label)]; }

private:
    void findLastUses(std::span<const Block> blocks);
    void assignCells(Function& function);

    Context& context_;
    Compilation& compilation_ = context_.compilation;
    const Module& module_ = context_.module;
    IdTable& ids_ = context_.ids;
    std::span<uint32_t> blockIndices_;
};

}  // namespace vitrine::raster::shader
