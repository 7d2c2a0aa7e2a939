// The state of the symbolic run. All that changes as a shader runs is kept in cells, each of which holds one value of
// the graph: the scalars of variables, phis and return values, the lanes that wait at each block, and the lanes that
// were discarded. A write under a mask becomes a select, so cells are what turns memory into SSA form.
#pragma once

#include "raster/shader/graph/builder.h"

namespace vitrine::raster::shader {

class Cells {
public:
    Cells(Compilation& compilation, Builder& graph);

    // The lanes that run the current block.
    Value mask() const { return mask_; }
    void setMask(Value mask);

    // Cells are a stack: a call adds its own, and drops them when it returns.
    uint32_t size() const { return uint32_t(cells_.size()); }
    uint32_t add(uint32_t count);
    void truncate(uint32_t size);

    // An index out of range, which only an invalid module can cause, gives a spare cell.
    Value& at(uint32_t index) { return index < cells_.size() ? cells_[index] : spare_ = Value::Undefined; }
    Value& discarded() { return at(0); }
    // Unlike discarded lanes, these must go on through loops too.
    Value& demoted() { return at(1); }
    Value withoutOutput() { return graph_.either(discarded(), demoted()); }
    // As the active lanes see it.
    Value read(uint32_t index);
    void write(uint32_t index, Value value, Value mask);

    std::span<const Value> save();
    void restore(std::span<const Value> saved);

private:
    Compilation& compilation_;
    Builder& graph_;
    Vector<Value> cells_;
    Value mask_ = Value::True;
    Value spare_{};
};

}  // namespace vitrine::raster::shader
