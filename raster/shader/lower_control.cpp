// Calls, blocks and branches. A branch adds the lanes that take it to those that wait at its target.
#include <algorithm>

#include "raster/shader/lowering.h"

namespace vitrine::raster::shader {

Lowering::Function* Lowering::analyse(uint32_t function) {
    const Instruction definition = module_.definition(function);
    if (definition.op() != spv::OpFunction) failInvalid("an operand is not a function");
    if (!ok()) return nullptr;
    if (Function* known = id(function).function) return known;
    Function made{orderBlocks(compilation_, module_, definition, blockIndices_)};
    findLastUses(made.blocks);
    assignCells(made);
    return id(function).function = compilation_.copy(made);
}

// A literal may be taken for an id. That only keeps a value that nothing needs, which is then dead code.
void Lowering::findLastUses(std::span<const Block> blocks) {
    for (uint32_t index = 0; index < blocks.size() && ok(); ++index) {
        const uint32_t *begin = blocks[index].label.words(), *end = blocks[index].terminator.next().words();
        compilation_.charge(end - begin);
        for (const uint32_t word : std::span(begin, end)) {
            ids_[module_.slotOf(word)].lastUsingBlock = index;
        }
    }
    // A phi uses each operand at the end of the block that it comes from, which for a back edge lies further on.
    for (const Block& block : blocks) {
        for (Instruction at = block.label; at != block.afterPhis && ok(); at = at.next()) {
            for (uint32_t word = 3; at.op() == spv::OpPhi && word + 1 < at.size(); word += 2) {
                uint32_t& last = id(at[word]).lastUsingBlock;
                last = std::max(last, blockIndex(at[word + 1]));
            }
        }
    }
}

void Lowering::assignCells(Function& function) {
    const auto count = uint32_t(function.blocks.size());
    uint32_t loopEnds[kMaxLoopDepth + 1]{UINT32_MAX}, depth = 0;
    const auto take = [&](Instruction instruction) {
        const uint32_t size = type(instruction[1]).scalars;
        return compilation_.charge(size) ? std::exchange(function.cellCount, function.cellCount + size) : 0;
    };
    for (uint32_t index = 0; index < count && ok(); ++index) {
        Block& block = function.blocks[index];
        while (index >= loopEnds[depth]) --depth;
        if (block.isLoop() && depth < kMaxLoopDepth) loopEnds[++depth] = blockIndex(block.merge[1]);
        block.firstCell = function.cellCount++;
        for (Instruction at = block.label; at != block.afterPhis; at = at.next()) {
            if (at.op() == spv::OpPhi) id(at[2]).phiCell = take(at);
        }
        block.firstEscapeCell = function.cellCount;
        for (Instruction at = block.label; depth && at != block.terminator; at = at.next()) {
            if (at.resultWord() == 2 && id(at[2]).lastUsingBlock >= loopEnds[depth]) id(at[2]).escapeCell = take(at);
        }
    }
}

void Lowering::call(uint32_t callee, Instruction site) {
    Function* function = analyse(callee);
    if (!function) return;
    if (function->isRunning) failInvalid("the function calls itself");
    if (callDepth_ > kMaxCallDepth) compilation_.failLimit("nested calls", kMaxCallDepth);
    uint32_t argument = 4;
    for (Instruction at = module_.definition(callee); at.op() != spv::OpLabel && compilation_.charge(1);
         at = at.next()) {
        if (at.op() == spv::OpFunctionParameter) defineAs(at, valueId(site[argument++]));
    }
    const Results results = site.op() == spv::OpFunctionCall ? define(site) : Results({});
    const uint32_t returnCell = addCells(results.size());
    const Frame caller = frame_;
    const uint32_t callersScratch = scratchTop_;
    frame_ = {function, mask_, addCells(function->cellCount), returnCell, results.size(), constructs_.size()};
    if (ok()) {
        for (uint32_t block = 0; block < function->blocks.size(); ++block) waitingAt(block) = Value::Zero;
        waitingAt(0) = mask_;
        function->isRunning = true;
        ++callDepth_;
        lowerBlocks(0, uint32_t(function->blocks.size()));
        --callDepth_;
        function->isRunning = false;
    }
    results.fill([&](uint32_t i) { return cell(returnCell + i); });
    while (cells_.size() > returnCell) cells_.pop();
    while (constructs_.size() > frame_.firstConstruct) constructs_.pop();
    setMask(frame_.mask);
    frame_ = caller;
    scratchTop_ = callersScratch;
}

void Lowering::setMask(Value mask) {
    mask_ = mask;
    graph_.setGuard(mask);
}

uint32_t Lowering::blockIndex(uint32_t label) { return blockIndices_[module_.slotOf(label)]; }

Value& Lowering::waitingAt(uint32_t block) { return cell(frame_.firstCell + frame_.function->blocks[block].firstCell); }

// Getting the header's mask back, in place of a union of its parts, is what keeps code after a branch unconditional.
// It also brings discarded lanes back, as helpers.
Value Lowering::enter(uint32_t block) {
    Value mask = std::exchange(waitingAt(block), Value::Zero);
    for (; constructs_.size() > frame_.firstConstruct && constructs_.back().merge <= block; constructs_.pop()) {
        const Construct& construct = constructs_.back();
        if (construct.merge == block && construct.isIntact && mask != Value::Zero) mask = construct.mask;
    }
    return mask;
}

void Lowering::lowerBlocks(uint32_t begin, uint32_t end) {
    for (uint32_t index = begin; index < end && compilation_.charge(1);) {
        const Block& block = frame_.function->blocks[index];
        const Value mask = enter(index);
        const uint32_t next = block.isLoop() ? blockIndex(block.merge[1]) : index + 1;
        if (next <= index || next > end) {
            compilation_.setPosition(block.merge);
            failInvalid("the control flow is not structured");
        } else if (mask != Value::Zero) {
            block.isLoop() ? lowerLoop(index, next, mask) : lowerBlock(index, mask);
        }
        index = next;
    }
}

void Lowering::lowerBlock(uint32_t index, Value mask) {
    const Block& block = frame_.function->blocks[index];
    frame_.block = index;
    setMask(mask);
    for (Instruction at = block.label.next(); at != block.terminator && compilation_.charge(at.size());
         at = at.next()) {
        compilation_.setPosition(at);
        lowerInstruction(at);
        if (frame_.loopEnd != UINT32_MAX) keepIfEscaping(at);
    }
    compilation_.setPosition(block.terminator);
    if (block.merge.op() == spv::OpSelectionMerge) openConstruct(blockIndex(block.merge[1]), mask);
    graph_.setGuard(Value::True);
    if (compilation_.charge(block.terminator.size())) lowerTerminator(block.terminator);
}

void Lowering::lowerPhi(Instruction instruction) {
    const uint32_t first = frame_.firstCell + id(instruction[2]).phiCell;
    define(instruction).fill([&](uint32_t i) { return std::exchange(cell(first + i), Value::Undefined); });
}

// Lanes that leave a loop early must keep the value of their own last iteration.
void Lowering::keepIfEscaping(Instruction instruction) {
    if (instruction.resultWord() != 2) return;
    const Id& result = id(instruction[2]);
    for (uint32_t i = 0; result.escapeCell != kNoCell && i < result.values.size(); ++i) {
        const Value value = result.values[i];
        if (graph_.isVarying(value)) writeCell(frame_.firstCell + result.escapeCell + i, value, mask_);
    }
}

void Lowering::lowerTerminator(Instruction instruction) {
    switch (instruction.op()) {
        case spv::OpBranch: branch(instruction[1], mask_); break;
        case spv::OpBranchConditional: {
            const Value condition = scalars(instruction[1])[0];
            branch(instruction[2], graph_.both(mask_, condition));
            branch(instruction[3], graph_.both(mask_, graph_.opposite(condition)));
            break;
        }
        case spv::OpSwitch: {
            const Value selector = scalars(instruction[1])[0];
            Value matched = Value::Zero;
            for (uint32_t word = 3; word + 1 < instruction.size(); word += 2) {
                const Value matches = graph_.withBits(Op::IntEqual, selector, instruction[word]);
                branch(instruction[word + 1], graph_.both(mask_, matches));
                matched = graph_.either(matched, matches);
            }
            branch(instruction[2], graph_.both(mask_, graph_.opposite(matched)));
            break;
        }
        case spv::OpReturnValue: {
            const Scalars values = scalars(instruction[1]);
            for (uint32_t i = 0; i < frame_.returnScalars && ok(); ++i)
                writeCell(frame_.returnCell + i, values[i], mask_);
            leaveConstructsBefore(UINT32_MAX);
            break;
        }
        case spv::OpReturn: leaveConstructsBefore(UINT32_MAX); break;
        case spv::OpKill:
        case spv::OpTerminateInvocation: cell(kDiscardedCell) = graph_.either(cell(kDiscardedCell), mask_); break;
        default: break;
    }
}

void Lowering::branch(uint32_t label, Value mask) {
    if (mask == Value::Zero || !ok()) return;
    const std::span<const Block> blocks = frame_.function->blocks;
    const uint32_t target = blockIndex(label);
    if (target >= blocks.size() || blocks[target].id() != label ||
        (target <= frame_.block && target != frame_.loopBegin)) {
        failInvalid("the control flow is not structured");
        return;
    }
    waitingAt(target) = graph_.either(waitingAt(target), mask);
    leaveConstructsBefore(target == frame_.loopBegin ? frame_.loopEnd : target);

    const Block& block = blocks[target];
    for (Instruction at = block.label; at != block.afterPhis && compilation_.charge(at.size()); at = at.next()) {
        for (uint32_t word = 3; at.op() == spv::OpPhi && word + 1 < at.size(); word += 2) {
            if (at[word + 1] != blocks[frame_.block].id()) continue;
            const Scalars values = scalars(at[word]);
            const uint32_t first = frame_.firstCell + id(at[2]).phiCell, count = type(at[1]).scalars;
            for (uint32_t i = 0; i < count && compilation_.charge(1); ++i) writeCell(first + i, values[i], mask);
        }
    }
}

void Lowering::openConstruct(uint32_t merge, Value mask) {
    if (constructs_.size() >= kMaxNesting) compilation_.failLimit("nested branches", kMaxNesting);
    compilation_.push(constructs_, {merge, mask, true});
}

void Lowering::leaveConstructsBefore(uint32_t block) {
    for (size_t i = constructs_.size(); i > frame_.firstConstruct && constructs_[i - 1].merge < block; --i) {
        constructs_[i - 1].isIntact = false;
        compilation_.charge(1);
    }
}

}  // namespace vitrine::raster::shader
