// A function's blocks, in the order in which they are lowered.
#pragma once

#include "raster/shader/spirv/module.h"

namespace vitrine::raster::shader {

struct Block {
    Instruction label, afterPhis, terminator;
    // An OpSelectionMerge, an OpLoopMerge, or neither.
    Instruction merge;
    // Within the function's frame: the lanes that wait to enter, then the block's phis and escaping values.
    uint32_t firstCell = 0, firstEscapeCell = 0;
    bool resistsUnrolling = false;

    uint32_t id() const { return label[1]; }
    bool isLoop() const { return merge.op() == spv::OpLoopMerge; }
};

// The reachable blocks, each after all that can branch to it other than by a back edge. A construct is a run of them
// that ends before its merge block. `indices`, by slot, receives each label's position. Empty on failure.
std::span<Block> orderBlocks(Compilation& compilation, const Module& module, Instruction function,
                             std::span<uint32_t> indices);

}  // namespace vitrine::raster::shader
