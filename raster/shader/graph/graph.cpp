#include "raster/shader/graph/graph.h"

#include <algorithm>

#include "raster/base/assert.h"

namespace vitrine::raster::shader {

Graph::Graph(Compilation& compilation, ScalarLookup scalarOf)
    : compilation_(compilation),
      scalarOf_(scalarOf),
      nodes_(compilation.allocator()),
      operands_(compilation.allocator()),
      buckets_(compilation.allocator()) {
    if (!nodes_.reserve(128) || !operands_.reserve(256) || !nodes_.push({}) || !growBuckets()) compilation.failMemory();
    // These become Value::Zero and Value::True.
    constant(0);
    constant(UINT32_MAX);
}

const Node& Graph::operator[](Value value) const {
    static constexpr Node kUndefined;
    return uint32_t(value) < size() ? nodes_[uint32_t(value)] : kUndefined;
}

std::span<const Value> Graph::operands(Value value) const {
    const Node& node = (*this)[value];
    return {operands_.data() + node.firstOperand, node.operandCount};
}

Value Graph::operand(Value value, uint32_t index) const {
    const Node& node = (*this)[value];
    return index < node.operandCount ? operands_[node.firstOperand + index] : Value::Undefined;
}

bool Graph::implies(Value mask, Value wider, int depth) const {
    // A mask narrows by one condition at a time, so only one operand of each And leads further.
    for (; mask != wider && wider != Value::True; --depth) {
        if (depth == 0 || !is(mask, Op::And)) return false;
        const Value first = operand(mask, 0), second = operand(mask, 1);
        if (second == wider) return true;
        mask = first == wider || is(first, Op::And) ? first : second;
    }
    return true;
}

Value Graph::constant(uint32_t bits) { return node(Op::Constant, {}, bits); }

uint32_t& Graph::bucket(Op op, std::span<const Value> operands, uint32_t immediate) {
    Signature hash;
    hash.add(uint32_t(op), immediate);
    for (const Value operand : operands) hash.add(uint32_t(operand));
    return buckets_[hash.value() & (buckets_.size() - 1)];
}

void Graph::insert(Value value) {
    Node& node = nodes_[uint32_t(value)];
    if (traitsOf(node.op).effect == Effect::Pure) node.nextInBucket = std::exchange(bucket(value), uint32_t(value));
}

bool Graph::growBuckets() {
    // A power of two, since `bucket` masks the hash.
    const size_t count = std::max<size_t>(256, buckets_.size() * 4);
    if (!buckets_.resize(count)) return compilation_.failMemory();
    std::fill(buckets_.begin(), buckets_.end(), 0);
    for (uint32_t index = 1; index < size(); ++index) insert(Value(index));
    return true;
}

Value Graph::node(Op op, std::span<const Value> operands, uint32_t immediate) {
    if (!compilation_.charge(1 + operands.size())) return Value::Undefined;
    VITRINE_ASSERT(operands.size() <= ImageOperandCount);
    Value checked[ImageOperandCount];
    Rate rate = traitsOf(op).leastRate;
    for (size_t i = 0; i < operands.size(); ++i) {
        checked[i] = existing(operands[i]);
        rate = std::max(rate, (*this)[checked[i]].rate);
    }
    operands = {checked, operands.size()};

    const bool isPure = traitsOf(op).effect == Effect::Pure;
    for (uint32_t index = isPure ? bucket(op, operands, immediate) : 0; index; index = nodes_[index].nextInBucket) {
        Node& old = nodes_[index];
        compilation_.charge(1);
        if (old.op != op || old.immediate != immediate || old.operandCount != operands.size()) continue;
        if (!std::equal(operands.begin(), operands.end(), operands_.data() + old.firstOperand)) continue;
        if (!implies(guard_, old.guard)) old.guard = Value::True;
        return Value(index);
    }

    if (size() == kMaxNodes) compilation_.failLimit("operations after inlining", kMaxNodes);
    if (size() == buckets_.size()) growBuckets();
    const auto first = uint32_t(operands_.size());
    for (const Value operand : operands) compilation_.push(operands_, operand);
    const Node made{op, rate, uint8_t(operands.size()), first, immediate, guard_, compilation_.position()};
    if (!compilation_.ok() || !compilation_.push(nodes_, made)) return Value::Undefined;
    insert(Value(size() - 1));
    return Value(size() - 1);
}

void Graph::setNext(Value phi, Value next) {
    if (is(phi, Op::Phi)) operands_[(*this)[phi].firstOperand + 1] = existing(next);
}

Value Graph::setGuard(Value guard) { return std::exchange(guard_, isConstant(guard) ? Value::True : guard); }

void Graph::truncate(uint32_t count) {
    for (; size() > count; nodes_.pop()) {
        const Node& last = nodes_.back();
        if (traitsOf(last.op).effect == Effect::Pure) bucket(Value(size() - 1)) = last.nextInBucket;
        while (operands_.size() > last.firstOperand) operands_.pop();
    }
    guard_ = Value::True;
}

}  // namespace vitrine::raster::shader
