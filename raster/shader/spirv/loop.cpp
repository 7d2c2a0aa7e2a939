#include "raster/shader/spirv/loop.h"

#include <algorithm>

namespace vitrine::raster::shader {
namespace {

// Past any of these, the stages saved are not worth the compiler's time and the program's size.
constexpr uint32_t kMaxUnrolledIterations = 64;
constexpr uint32_t kMaxUnrolledNodes = 4096;
constexpr size_t kMaxUnrollingWork = 1 << 17;

}  // namespace

void Loop::lower(bool& isProbing) {
    bool& resistsUnrolling = flow_.block(header_).resistsUnrolling;
    // Unrolling is optional, so it must never be what exhausts a limit.
    const bool hasRoom = compilation_.work() < kMaxWork / 4 && graph_.size() < kMaxNodes / 4;
    if (!isProbing && !resistsUnrolling && hasRoom) {
        if (unroll()) return;
        resistsUnrolling = true;
    }
    lowerRepeating(isProbing);
}

void Loop::rollBack(std::span<const Value> cells, uint32_t graphSize) {
    cells_.restore(cells);
    graph_.truncate(graphSize);
    for (Value& value : context_.dataflow.inputs) {
        if (uint32_t(value) >= graphSize) value = Value::Undefined;
    }
}

bool Loop::unroll() {
    const std::span<const Value> before = cells_.save();
    const uint32_t graphSize = graph_.size();
    const size_t work = compilation_.work();
    const Value mask = flow_.waitingAt(header_);
    for (uint32_t i = 0; i <= kMaxUnrolledIterations && compilation_.ok(); ++i) {
        flow_.lowerIteration();
        const Value repeating = flow_.waitingAt(header_);
        if (repeating == Value::Zero) return true;
        if (repeating != mask || graph_.size() - graphSize > kMaxUnrolledNodes) break;
        if (compilation_.work() - work > kMaxUnrollingWork) break;
    }
    rollBack(before, graphSize);
    return false;
}

// A first run, with a phi for every cell, shows which cells change. The others then keep their values, and so stay
// constant or uniform within the loop.
void Loop::lowerRepeating(bool& isProbing) {
    const std::span<const Value> before = cells_.save();
    const std::span<bool> changes = compilation_.array<bool>(before.size());
    const uint32_t graphSize = graph_.size();
    std::fill(changes.begin(), changes.end(), true);
    const bool wasProbing = std::exchange(isProbing, true);
    lowerWithPhis(before, changes);
    isProbing = wasProbing;
    if (!isProbing && compilation_.ok()) {
        for (size_t i = 0; i < before.size(); ++i) changes[i] = cells_.at(i) != before[i];
        rollBack(before, graphSize);
        lowerWithPhis(before, changes);
    }
    restoreEscaped();
}

void Loop::lowerWithPhis(std::span<const Value> before, std::span<const bool> changes) {
    if (!compilation_.ok()) return;
    graph_.setGuard(Value::True);
    const uint32_t firstPhi = graph_.size();
    for (size_t i = 0; i < before.size(); ++i) {
        if (changes[i]) cells_.at(i) = graph_.node(Op::Phi, {before[i], Value::Undefined});
    }
    const Value begin = graph_.node(Op::LoopBegin, {}, graph_.size() - firstPhi);
    flow_.lowerIteration();

    // Discarded lanes came back as helpers, but nothing makes sure that the loop ends for them.
    Value& repeating = flow_.waitingAt(header_);
    repeating = graph_.both(repeating, graph_.opposite(cells_.discarded()));
    const Value mask = repeating;
    for (uint32_t i = 0, phi = firstPhi; i < before.size() && compilation_.ok(); ++i) {
        Value& next = cells_.at(i);
        if (changes[i]) {
            // Phis take their next values one after another, so none may read another.
            const bool isOtherPhi = graph_[next].op == Op::Phi && next != Value(phi);
            graph_.setNext(Value(phi), isOtherPhi ? graph_.node(Op::Copy, {next}) : next);
        }
        if (!changes[i] || next == Value(phi++)) next = before[i];
    }
    graph_.node(Op::LoopEnd, {mask}, uint32_t(begin));
    flow_.waitingAt(header_) = Value::Zero;
}

// From here on, an id that is used after the loop stands for each lane's own last value of it.
void Loop::restoreEscaped() {
    for (uint32_t index = header_; index < merge_; ++index) {
        const Block& block = flow_.block(index);
        for (Instruction at = block.label; at != block.terminator && compilation_.charge(1); at = at.next()) {
            if (at.resultWord() != 2 || ids_.at(at[2]).escapeCell == Id::kNoCell) continue;
            Id& escaped = ids_.at(at[2]);
            const std::span<Value> values = compilation_.array<Value>(escaped.values.size());
            Results(values).fill([&](uint32_t i) {
                const Value last = escaped.values[i];
                return graph_.isVarying(last) ? flow_.localCell(escaped.escapeCell + i) : last;
            });
            escaped.values = values;
        }
    }
}

}  // namespace vitrine::raster::shader
