#include "raster/shader/spirv/control_flow.h"

#include <algorithm>

#include "raster/shader/spirv/instructions.h"
#include "raster/shader/spirv/loop.h"

namespace vitrine::raster::shader {

void ControlFlow::call(uint32_t callee, Instruction site) {
    Function* function = functions_.find(callee);
    if (!function) return;
    if (function->isRunning) compilation_.failInvalid("the function calls itself");
    if (callDepth_ > kMaxCallDepth) compilation_.failLimit("nested calls", kMaxCallDepth);
    uint32_t argument = 4;
    for (Instruction at = context_.module.definition(callee); at.op() != spv::OpLabel && compilation_.charge(1);
         at = at.next()) {
        if (at.op() == spv::OpFunctionParameter) ids_.defineAs(at, ids_.value(site[argument++]));
    }
    const Results results = site.op() == spv::OpFunctionCall ? ids_.define(site) : Results({});
    const uint32_t returnCell = cells_.add(results.size());
    const Frame caller = frame_;
    const uint32_t callersScratch = variables_.scratchTop();
    frame_ = {function, cells_.mask(), cells_.add(function->cellCount), returnCell, results.size(), constructs_.size()};
    if (compilation_.ok()) {
        for (uint32_t block = 0; block < function->blocks.size(); ++block) waitingAt(block) = Value::Zero;
        waitingAt(0) = cells_.mask();
        function->isRunning = true;
        ++callDepth_;
        lowerBlocks(0, uint32_t(function->blocks.size()));
        --callDepth_;
        function->isRunning = false;
    }
    results.fill([&](uint32_t i) { return cells_.at(returnCell + i); });
    cells_.truncate(returnCell);
    while (constructs_.size() > frame_.firstConstruct) constructs_.pop();
    cells_.setMask(frame_.mask);
    frame_ = caller;
    variables_.releaseScratch(callersScratch);
}

// Getting the header's mask back, in place of a union of its parts, is what keeps code after a branch unconditional.
// It also brings discarded lanes back, as helpers.
Value ControlFlow::enter(uint32_t block) {
    Value mask = std::exchange(waitingAt(block), Value::Zero);
    for (; constructs_.size() > frame_.firstConstruct && constructs_.back().merge <= block; constructs_.pop()) {
        const Construct& construct = constructs_.back();
        if (construct.merge == block && construct.isIntact && mask != Value::Zero) mask = construct.mask;
    }
    return mask;
}

void ControlFlow::lowerBlocks(uint32_t begin, uint32_t end) {
    for (uint32_t index = begin; index < end && compilation_.charge(1);) {
        const Block& block = frame_.function->blocks[index];
        const Value mask = enter(index);
        const uint32_t next = block.isLoop() ? functions_.blockIndex(block.merge[1]) : index + 1;
        if (next <= index || next > end) {
            compilation_.pointAt(block.merge.words());
            compilation_.failInvalid("the control flow is not structured");
        } else if (mask != Value::Zero) {
            block.isLoop() ? lowerLoop(index, next, mask) : lowerBlock(index, mask);
        }
        index = next;
    }
}

void ControlFlow::lowerBlock(uint32_t index, Value mask) {
    const Block& block = frame_.function->blocks[index];
    frame_.block = index;
    cells_.setMask(mask);
    for (Instruction at = block.label.next(); at != block.terminator && compilation_.charge(at.size());
         at = at.next()) {
        compilation_.pointAt(at.words());
        switch (at.op()) {
            case spv::OpPhi: lowerPhi(at); break;
            case spv::OpFunctionCall: call(at[3], at); break;
            case spv::OpVariable: variables_.declareLocal(at, frame_.mask, true); break;
            default: lowerInstruction(context_, variables_, at);
        }
        if (frame_.loopEnd != UINT32_MAX) keepIfEscaping(at);
    }
    compilation_.pointAt(block.terminator.words());
    if (block.merge.op() == spv::OpSelectionMerge) openConstruct(functions_.blockIndex(block.merge[1]), mask);
    graph_.setGuard(Value::True);
    if (compilation_.charge(block.terminator.size())) lowerTerminator(block.terminator);
}

void ControlFlow::lowerLoop(uint32_t header, uint32_t merge, Value mask) {
    compilation_.pointAt(block(header).merge.words());
    if (loopDepth_ == kMaxLoopDepth) compilation_.failLimit("nested loops", kMaxLoopDepth);
    openConstruct(merge, mask);
    if (!compilation_.ok()) return;

    const uint32_t outerBegin = std::exchange(frame_.loopBegin, header),
                   outerEnd = std::exchange(frame_.loopEnd, merge);
    ++loopDepth_;
    waitingAt(header) = mask;
    Loop(context_, *this, header, merge).lower(isProbing_);
    --loopDepth_;
    frame_.loopBegin = outerBegin;
    frame_.loopEnd = outerEnd;
}

void ControlFlow::lowerIteration() {
    const uint32_t header = frame_.loopBegin, merge = frame_.loopEnd;
    for (uint32_t index = header + 1; index < merge && compilation_.ok(); ++index) {
        const Block& block = frame_.function->blocks[index];
        compilation_.charge(block.firstEscapeCell - block.firstCell);
        for (uint32_t i = block.firstCell; i < block.firstEscapeCell; ++i) localCell(i) = Value::Undefined;
        waitingAt(index) = Value::Zero;
    }
    const size_t openConstructs = constructs_.size();
    lowerBlock(header, std::exchange(waitingAt(header), Value::Zero));
    lowerBlocks(header + 1, merge);
    while (constructs_.size() > openConstructs) constructs_.pop();
    graph_.setGuard(Value::True);
    compilation_.pointAt(frame_.function->blocks[header].merge.words());
}

void ControlFlow::lowerPhi(Instruction instruction) {
    const uint32_t first = frame_.firstCell + ids_.at(instruction[2]).phiCell;
    ids_.define(instruction).fill([&](uint32_t i) { return std::exchange(cells_.at(first + i), Value::Undefined); });
}

// Lanes that leave a loop early must keep the value of their own last iteration.
void ControlFlow::keepIfEscaping(Instruction instruction) {
    if (instruction.resultWord() != 2) return;
    const Id& result = ids_.at(instruction[2]);
    for (uint32_t i = 0; result.escapeCell != Id::kNoCell && i < result.values.size(); ++i) {
        const Value value = result.values[i];
        if (graph_.isVarying(value)) cells_.write(frame_.firstCell + result.escapeCell + i, value, cells_.mask());
    }
}

void ControlFlow::lowerTerminator(Instruction instruction) {
    switch (instruction.op()) {
        case spv::OpBranch: branch(instruction[1], cells_.mask()); break;
        case spv::OpBranchConditional: {
            const Value condition = ids_.scalars(instruction[1])[0];
            branch(instruction[2], graph_.both(cells_.mask(), condition));
            branch(instruction[3], graph_.both(cells_.mask(), graph_.opposite(condition)));
            break;
        }
        case spv::OpSwitch: {
            const Value selector = ids_.scalars(instruction[1])[0];
            Value matched = Value::Zero;
            for (uint32_t word = 3; word + 1 < instruction.size(); word += 2) {
                const Value matches = graph_.withBits(Op::IntEqual, selector, instruction[word]);
                branch(instruction[word + 1], graph_.both(cells_.mask(), matches));
                matched = graph_.either(matched, matches);
            }
            branch(instruction[2], graph_.both(cells_.mask(), graph_.opposite(matched)));
            break;
        }
        case spv::OpReturnValue: {
            const Scalars values = ids_.scalars(instruction[1]);
            for (uint32_t i = 0; i < frame_.returnScalars && compilation_.ok(); ++i)
                cells_.write(frame_.returnCell + i, values[i], cells_.mask());
            leaveConstructsBefore(UINT32_MAX);
            break;
        }
        case spv::OpReturn: leaveConstructsBefore(UINT32_MAX); break;
        case spv::OpKill:
        case spv::OpTerminateInvocation: cells_.discarded() = graph_.either(cells_.discarded(), cells_.mask()); break;
        default: break;
    }
}

void ControlFlow::branch(uint32_t label, Value mask) {
    if (mask == Value::Zero || !compilation_.ok()) return;
    const std::span<const Block> blocks = frame_.function->blocks;
    const uint32_t target = functions_.blockIndex(label);
    if (target >= blocks.size() || blocks[target].id() != label ||
        (target <= frame_.block && target != frame_.loopBegin)) {
        compilation_.failInvalid("the control flow is not structured");
        return;
    }
    waitingAt(target) = graph_.either(waitingAt(target), mask);
    leaveConstructsBefore(target == frame_.loopBegin ? frame_.loopEnd : target);

    const Block& block = blocks[target];
    for (Instruction at = block.label; at != block.afterPhis && compilation_.charge(at.size()); at = at.next()) {
        for (uint32_t word = 3; at.op() == spv::OpPhi && word + 1 < at.size(); word += 2) {
            if (at[word + 1] != blocks[frame_.block].id()) continue;
            const Scalars values = ids_.scalars(at[word]);
            const uint32_t first = frame_.firstCell + ids_.at(at[2]).phiCell, count = ids_.type(at[1]).scalars;
            for (uint32_t i = 0; i < count && compilation_.charge(1); ++i) cells_.write(first + i, values[i], mask);
        }
    }
}

void ControlFlow::openConstruct(uint32_t merge, Value mask) {
    if (constructs_.size() >= kMaxNesting) compilation_.failLimit("nested branches", kMaxNesting);
    compilation_.push(constructs_, {merge, mask, true});
}

void ControlFlow::leaveConstructsBefore(uint32_t block) {
    for (size_t i = constructs_.size(); i > frame_.firstConstruct && constructs_[i - 1].merge < block; --i) {
        constructs_[i - 1].isIntact = false;
        compilation_.charge(1);
    }
}

}  // namespace vitrine::raster::shader
