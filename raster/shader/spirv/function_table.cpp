#include "raster/shader/spirv/function_table.h"

#include <algorithm>

namespace vitrine::raster::shader {

Function* FunctionTable::find(uint32_t function) {
    const Instruction definition = module_.definition(function);
    if (definition.op() != spv::OpFunction) compilation_.failInvalid("an operand is not a function");
    if (!compilation_.ok()) return nullptr;
    if (Function* known = ids_.at(function).function) return known;
    Function made{orderBlocks(compilation_, module_, definition, blockIndices_)};
    findLastUses(made.blocks);
    assignCells(made);
    return ids_.at(function).function = compilation_.copy(made);
}

// A literal may be taken for an id. That only keeps a value that nothing needs, which is then dead code.
void FunctionTable::findLastUses(std::span<const Block> blocks) {
    for (uint32_t index = 0; index < blocks.size() && compilation_.ok(); ++index) {
        const uint32_t *begin = blocks[index].label.words(), *end = blocks[index].terminator.next().words();
        compilation_.charge(end - begin);
        for (const uint32_t word : std::span(begin, end)) {
            ids_.atOrSpare(word).lastUsingBlock = index;
        }
    }
    // A phi uses each operand at the end of the block that it comes from, which for a back edge lies further on.
    for (const Block& block : blocks) {
        for (Instruction at = block.label; at != block.afterPhis && compilation_.ok(); at = at.next()) {
            for (uint32_t word = 3; at.op() == spv::OpPhi && word + 1 < at.size(); word += 2) {
                uint32_t& last = ids_.at(at[word]).lastUsingBlock;
                last = std::max(last, blockIndex(at[word + 1]));
            }
        }
    }
}

void FunctionTable::assignCells(Function& function) {
    const auto count = uint32_t(function.blocks.size());
    uint32_t loopEnds[kMaxLoopDepth + 1]{UINT32_MAX}, depth = 0;
    const auto take = [&](Instruction instruction) {
        const uint32_t size = ids_.type(instruction[1]).scalars;
        return compilation_.charge(size) ? std::exchange(function.cellCount, function.cellCount + size) : 0;
    };
    for (uint32_t index = 0; index < count && compilation_.ok(); ++index) {
        Block& block = function.blocks[index];
        while (index >= loopEnds[depth]) --depth;
        if (block.isLoop() && depth < kMaxLoopDepth) loopEnds[++depth] = blockIndex(block.merge[1]);
        block.firstCell = function.cellCount++;
        for (Instruction at = block.label; at != block.afterPhis; at = at.next()) {
            if (at.op() == spv::OpPhi) ids_.at(at[2]).phiCell = take(at);
        }
        block.firstEscapeCell = function.cellCount;
        for (Instruction at = block.label; depth && at != block.terminator; at = at.next()) {
            if (at.resultWord() == 2 && ids_.at(at[2]).lastUsingBlock >= loopEnds[depth])
                ids_.at(at[2]).escapeCell = take(at);
        }
    }
}

}  // namespace vitrine::raster::shader
