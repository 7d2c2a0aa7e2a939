// Loops. One whose trip count folds to a small constant is unrolled; any other gets a phi for each cell it changes.
#include <algorithm>

#include "raster/shader/lowering.h"

namespace vitrine::raster::shader {
namespace {

constexpr uint32_t kMaxUnrolledIterations = 64;
constexpr uint32_t kMaxUnrolledNodes = 4096;
constexpr size_t kMaxUnrollingWork = 1 << 17;

}  // namespace

void Lowering::lowerLoop(uint32_t header, uint32_t merge, Value mask) {
    Block& block = frame_.function->blocks[header];
    compilation_.setPosition(block.merge);
    if (loopDepth_ == kMaxLoopDepth) compilation_.failLimit("nested loops", kMaxLoopDepth);
    openConstruct(merge, mask);
    if (!ok()) return;

    const uint32_t outerBegin = std::exchange(frame_.loopBegin, header),
                   outerEnd = std::exchange(frame_.loopEnd, merge);
    ++loopDepth_;
    waitingAt(header) = mask;
    // Unrolling is optional, so it must never be what exhausts a limit.
    const bool hasRoom = compilation_.work() < kMaxWork / 4 && graph_.size() < kMaxNodes / 4;
    if (isProbing_ || block.resistsUnrolling || !hasRoom) {
        lowerRepeatingLoop();
    } else if (!unroll()) {
        block.resistsUnrolling = true;
        lowerRepeatingLoop();
    }
    --loopDepth_;
    frame_.loopBegin = outerBegin;
    frame_.loopEnd = outerEnd;
}

// Afterwards, the lanes that go round again wait at the header.
void Lowering::lowerIteration() {
    const uint32_t header = frame_.loopBegin, merge = frame_.loopEnd;
    for (uint32_t index = header + 1; index < merge && ok(); ++index) {
        const Block& block = frame_.function->blocks[index];
        compilation_.charge(block.firstEscapeCell - block.firstCell);
        for (uint32_t i = block.firstCell; i < block.firstEscapeCell; ++i)
            cell(frame_.firstCell + i) = Value::Undefined;
        waitingAt(index) = Value::Zero;
    }
    const size_t openConstructs = constructs_.size();
    lowerBlock(header, std::exchange(waitingAt(header), Value::Zero));
    lowerBlocks(header + 1, merge);
    while (constructs_.size() > openConstructs) constructs_.pop();
    graph_.setGuard(Value::True);
    compilation_.setPosition(frame_.function->blocks[header].merge);
}

std::span<Value> Lowering::saveCells() {
    const std::span<Value> saved = compilation_.array<Value>(cells_.size());
    std::copy_n(cells_.begin(), saved.size(), saved.begin());
    return saved;
}

void Lowering::rollBack(std::span<const Value> cells, uint32_t graphSize) {
    std::copy(cells.begin(), cells.end(), cells_.begin());
    graph_.truncate(graphSize);
    for (Value& value : dataflow_.inputs) {
        if (uint32_t(value) >= graphSize) value = Value::Undefined;
    }
}

bool Lowering::unroll() {
    const std::span<const Value> before = saveCells();
    const uint32_t graphSize = graph_.size();
    const size_t work = compilation_.work();
    const Value mask = waitingAt(frame_.loopBegin);
    for (uint32_t i = 0; i <= kMaxUnrolledIterations && ok(); ++i) {
        lowerIteration();
        const Value repeating = waitingAt(frame_.loopBegin);
        if (repeating == Value::Zero) return true;
        if (repeating != mask || graph_.size() - graphSize > kMaxUnrolledNodes) break;
        if (compilation_.work() - work > kMaxUnrollingWork) break;
    }
    rollBack(before, graphSize);
    return false;
}

// A first run, with a phi for every cell, shows which cells change. The others then keep their values, and so stay
// constant or uniform within the loop.
void Lowering::lowerRepeatingLoop() {
    const std::span<const Value> before = saveCells();
    const std::span<bool> changes = compilation_.array<bool>(before.size());
    const uint32_t graphSize = graph_.size();
    std::fill(changes.begin(), changes.end(), true);
    const bool wasProbing = std::exchange(isProbing_, true);
    lowerWithPhis(before, changes);
    isProbing_ = wasProbing;
    if (!isProbing_ && ok()) {
        for (size_t i = 0; i < before.size(); ++i) changes[i] = cells_[i] != before[i];
        rollBack(before, graphSize);
        lowerWithPhis(before, changes);
    }
    restoreEscaped();
}

void Lowering::lowerWithPhis(std::span<const Value> before, std::span<const bool> changes) {
    if (!ok()) return;
    graph_.setGuard(Value::True);
    const uint32_t firstPhi = graph_.size();
    for (size_t i = 0; i < before.size(); ++i) {
        if (changes[i]) cells_[i] = graph_.node(Op::Phi, {before[i], Value::Undefined});
    }
    const Value begin = graph_.node(Op::LoopBegin, {}, graph_.size() - firstPhi);
    lowerIteration();

    // Discarded lanes came back as helpers, but nothing makes sure that the loop ends for them.
    Value& repeating = waitingAt(frame_.loopBegin);
    repeating = graph_.both(repeating, graph_.opposite(cell(kDiscardedCell)));
    const Value mask = repeating;
    for (uint32_t i = 0, phi = firstPhi; i < before.size() && ok(); ++i) {
        Value& next = cells_[i];
        if (changes[i]) {
            // Phis take their next values one after another, so none may read another.
            const bool isOtherPhi = graph_[next].op == Op::Phi && next != Value(phi);
            graph_.setNext(Value(phi), isOtherPhi ? graph_.node(Op::Copy, {next}) : next);
        }
        if (!changes[i] || next == Value(phi++)) next = before[i];
    }
    graph_.node(Op::LoopEnd, {mask}, uint32_t(begin));
    waitingAt(frame_.loopBegin) = Value::Zero;
}

void Lowering::restoreEscaped() {
    for (uint32_t index = frame_.loopBegin; index < frame_.loopEnd; ++index) {
        const Block& block = frame_.function->blocks[index];
        for (Instruction at = block.label; at != block.terminator && compilation_.charge(1); at = at.next()) {
            if (at.resultWord() != 2 || id(at[2]).escapeCell == kNoCell) continue;
            Id& escaped = id(at[2]);
            const std::span<Value> values = compilation_.array<Value>(escaped.values.size());
            Results(values).fill([&](uint32_t i) {
                const Value last = escaped.values[i];
                return graph_.isVarying(last) ? cell(frame_.firstCell + escaped.escapeCell + i) : last;
            });
            escaped.values = values;
        }
    }
}

}  // namespace vitrine::raster::shader
