#include "raster/shader/spirv/blocks.h"

namespace vitrine::raster::shader {
namespace {

bool isTerminator(spv::Op op) {
    return (op >= spv::OpBranch && op <= spv::OpUnreachable) || op == spv::OpTerminateInvocation;
}

bool findBlocks(Compilation& compilation, const Module& module, Instruction function, Vector<Block>& blocks) {
    bool isOpen = false;
    for (Instruction at = function; at != module.end() && compilation.charge(1); at = at.next()) {
        if (at.op() == spv::OpFunctionEnd && !isOpen && !blocks.empty()) return true;
        if (at.op() == spv::OpFunctionEnd || (at.op() == spv::OpLabel && isOpen)) break;
        if (at.op() == spv::OpLabel) isOpen = compilation.push(blocks, {at, at});
        if (!isOpen) continue;
        if (at.op() == spv::OpPhi) blocks.back().afterPhis = at.next();
        if (at.op() == spv::OpSelectionMerge || at.op() == spv::OpLoopMerge) blocks.back().merge = at;
        if (isTerminator(at.op())) blocks.back().terminator = at;
        isOpen = !isTerminator(at.op());
    }
    return compilation.fail("a function or one of its blocks has no end; check the module with spirv-val");
}

// What is visited first ends up last: the merge block, the continue target, then the branch targets backwards.
// Zero where a block has no such successor; false after the last.
bool successor(const Block& block, uint32_t index, uint32_t& label) {
    const Instruction branch = block.terminator;
    const uint32_t targets = branch.op() == spv::OpBranch              ? 1
                             : branch.op() == spv::OpBranchConditional ? 2
                             : branch.op() == spv::OpSwitch            ? (branch.size() - 1) / 2
                                                                       : 0;
    if (index >= 2 + targets) return false;
    const uint32_t target = targets + 1 - index;
    label = index == 0                     ? block.merge[1]
            : index == 1                   ? (block.isLoop() ? block.merge[2] : 0)
            : branch.op() == spv::OpSwitch ? branch[2 + 2 * target]
                                           : branch[targets + target];
    return true;
}

}  // namespace

std::span<Block> orderBlocks(Compilation& compilation, const Module& module, Instruction function,
                             std::span<uint32_t> indices) {
    Vector<Block> found(compilation.allocator());
    if (!findBlocks(compilation, module, function, found)) return {};
    for (uint32_t i = 0; i < found.size(); ++i) indices[module.slotOf(found[i].id())] = i;

    struct Visit {
        bool seen;
        uint32_t parent, nextSuccessor;
    };
    const std::span<Visit> visits = compilation.array<Visit>(found.size());
    const std::span<Block> ordered = compilation.array<Block>(found.size());
    if (!compilation.ok()) return {};

    // Reverse post-order, filled from the back.
    size_t first = ordered.size();
    visits[0] = {true, UINT32_MAX, 0};
    for (uint32_t at = 0; at != UINT32_MAX;) {
        uint32_t label = 0;
        if (!successor(found[at], visits[at].nextSuccessor++, label)) {
            ordered[--first] = found[at];
            at = visits[at].parent;
        } else if (label) {
            const uint32_t next = indices[module.slotOf(label)];
            if (next >= found.size() || found[next].id() != label) {
                compilation.pointAt(found[at].terminator.words());
                compilation.fail("id %u is not a block of this function; check the module with spirv-val", label);
                return {};
            }
            if (!visits[next].seen) visits[next] = {true, std::exchange(at, next), 0};
        }
    }
    for (size_t i = first; i < ordered.size(); ++i) indices[module.slotOf(ordered[i].id())] = uint32_t(i - first);
    return ordered.subspan(first);
}

}  // namespace vitrine::raster::shader
