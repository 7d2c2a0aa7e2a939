#include "raster/shader/spirv/cells.h"

#include <algorithm>

#include "raster/base/assert.h"

namespace vitrine::raster::shader {

Cells::Cells(Compilation& compilation, Builder& graph)
    : compilation_(compilation), graph_(graph), cells_(compilation.allocator()) {
    add(2);
    discarded() = demoted() = Value::Zero;
}

void Cells::setMask(Value mask) {
    mask_ = mask;
    graph_.setGuard(mask);
}

uint32_t Cells::add(uint32_t count) {
    const auto first = uint32_t(cells_.size());
    if (compilation_.charge(count) && !cells_.resize(first + count)) compilation_.failMemory();
    return first;
}

// Only the active lanes matter, so a store that covered all of them hides what was there before.
Value Cells::read(uint32_t index) {
    const Value value = at(index);
    return graph_[value].op == Op::Select && graph_.implies(mask_, graph_.operand(value, 0)) ? graph_.operand(value, 1)
                                                                                             : value;
}

void Cells::write(uint32_t index, Value value, Value mask) {
    const Unguarded unguarded(graph_);
    at(index) = graph_.select(mask, value, at(index));
}

std::span<const Value> Cells::save() {
    const std::span<Value> saved = compilation_.array<Value>(cells_.size());
    std::copy_n(cells_.begin(), saved.size(), saved.begin());
    return saved;
}

void Cells::restore(std::span<const Value> saved) {
    VITRINE_ASSERT(saved.size() <= cells_.size());
    std::copy(saved.begin(), saved.end(), cells_.begin());
}

void Cells::truncate(uint32_t size) {
    while (cells_.size() > size) cells_.pop();
}

}  // namespace vitrine::raster::shader
