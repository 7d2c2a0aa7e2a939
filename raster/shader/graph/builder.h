// Formulas over the graph's operations.
#pragma once

#include "raster/shader/graph/graph.h"

namespace vitrine::raster::shader {

// The scalars of a value, in order. A lone scalar repeats, and past the end of a longer value they are undefined:
// an invalid module gets a wrong picture and nothing worse.
class Scalars {
public:
    Scalars() = default;
    Scalars(const Value* values, size_t count) : values_(values), count_(uint32_t(count)) {}

    uint32_t size() const { return count_; }
    Value operator[](uint32_t index) const {
        return count_ == 1 ? values_[0] : index < count_ ? values_[index] : Value::Undefined;
    }

private:
    const Value* values_ = nullptr;
    uint32_t count_ = 0;
};

// Where the scalars of a result go. Those past the end are dropped.
class Results {
public:
    explicit Results(std::span<Value> values) : values_(values) {}

    uint32_t size() const { return uint32_t(values_.size()); }
    void set(uint32_t index, Value value) const {
        if (index < values_.size()) values_[index] = value;
    }
    template <class Function>
    void fill(Function function) const {
        for (uint32_t index = 0; index < size(); ++index) values_[index] = function(index);
    }

private:
    std::span<Value> values_;
};

class Builder : public Graph {
public:
    using Graph::Graph;

    // These fuse a product among their operands.
    Value add(Value a, Value b);
    Value subtract(Value a, Value b);

    Value multiply(Value a, Value b) { return make(Op::Multiply, a, b); }
    // No sum will fuse this product.
    Value multiplyPrecisely(Value a, Value b);
    Value divide(Value a, Value b) { return make(Op::Divide, a, b); }
    Value select(Value mask, Value a, Value b) { return make(Op::Select, mask, a, b); }
    Value both(Value a, Value b) { return make(Op::And, a, b); }
    Value either(Value a, Value b) { return make(Op::Or, a, b); }
    Value opposite(Value a) { return make(Op::Not, a); }
    // With a constant as the second operand.
    Value withNumber(Op op, Value a, float b) { return make(op, a, number(b)); }
    Value withBits(Op op, Value a, uint32_t b) { return make(op, a, constant(b)); }

    // Of at most four terms.
    Value dot(Scalars a, Scalars b);
};

}  // namespace vitrine::raster::shader
