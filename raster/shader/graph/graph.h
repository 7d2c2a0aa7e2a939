// The dataflow form: one list of scalar operations, each after its operands.
//
// There are no branches. Every lane computes every node, and selects on lane masks choose among the results.
// Besides arithmetic, the nodes are, with their operands and [immediate]:
//   Multiply(a, b) [1 if it must round by itself, and not be fused into a sum]
//   Input [slot and how it is interpolated]    Descriptor(set, binding, element)
//   Scratch(bytes) [start]                     Texels(descriptor): an image as memory
//   LoadConstant, Load(memory, offset) [displacement]
//   Store(memory, offset, mask, value) [displacement]
//   Atomic(memory, offset, mask, value, comparator) [kind]
//   Allocations: the memory of device addresses. An access to it has the address's high word as one more operand.
//   DrawValue [offset in DrawValues]
//   an image access(ImageOperand...) [SampleMode], followed by its four Channel(access) [index]
//   Phi(first, next)..., LoopBegin [count of phis], ..., LoopEnd(mask) [its LoopBegin]
// At LoopEnd the loop is left if the mask is empty; otherwise each phi takes its next value.
#pragma once

#include <bit>
#include <initializer_list>

#include "raster/shader/compilation.h"
#include "raster/shader/graph/ops.h"

namespace vitrine::raster::shader {

// The index of a node. These three are in every graph; Undefined counts as zero where a number is needed.
enum class Value : uint32_t { Undefined, Zero, True };

struct Node {
    Op op = Op::Undefined;
    Rate rate = Rate::Constant;
    uint8_t operandCount = 0;
    uint32_t firstOperand = 0;
    uint32_t immediate = 0;
    // The result matters only in the lanes of this mask, so the node may be skipped when it is empty.
    Value guard = Value::True;
    // The word offset of the instruction that it came from.
    uint32_t origin = 0;
    uint32_t nextInBucket = 0;

    bool hasStage() const { return rate == Rate::Varying && op != Op::Input && op != Op::Channel && !isResource(op); }
};

// Nodes are folded as they are made, and equal computations are one value: value numbering, through a hash table.
class Graph {
public:
    Graph(Compilation& compilation, ScalarLookup scalarOf);

    uint32_t size() const { return uint32_t(nodes_.size()); }
    // A value that does not exist, which only an invalid module can name, is undefined.
    const Node& operator[](Value value) const;
    std::span<const Value> operands(Value value) const;
    Value operand(Value value, uint32_t index) const;
    bool isConstant(Value value) const { return (*this)[value].rate == Rate::Constant; }
    bool isVarying(Value value) const { return (*this)[value].rate == Rate::Varying; }
    bool isFusableProduct(Value value) const {
        return is(value, Op::Multiply) && isVarying(value) && !(*this)[value].immediate;
    }
    // Whether every lane of `mask` is known to be in `wider`.
    bool implies(Value mask, Value wider, int depth = 8) const;

    Value constant(uint32_t bits);
    Value number(float value) { return constant(std::bit_cast<uint32_t>(value)); }
    // An arithmetic operation, simplified.
    Value make(Op op, Value a, Value b = Value::Undefined, Value c = Value::Undefined);
    // Any operation, as it is.
    Value node(Op op, std::span<const Value> operands, uint32_t immediate = 0);
    Value node(Op op, std::initializer_list<Value> operands, uint32_t immediate = 0) {
        return node(op, std::span(operands.begin(), operands.size()), immediate);
    }
    void setNext(Value phi, Value next);

    // For the nodes made from now on. Returns the guard before.
    Value setGuard(Value guard);
    void removeGuard(Value value) { nodes_[uint32_t(value)].guard = Value::True; }
    // Forgets the newest nodes.
    void truncate(uint32_t size);

private:
    Value existing(Value value) const { return uint32_t(value) < size() ? value : Value::Undefined; }
    uint32_t& bucket(Op op, std::span<const Value> operands, uint32_t immediate);
    uint32_t& bucket(Value value) { return bucket((*this)[value].op, operands(value), (*this)[value].immediate); }
    void insert(Value value);
    bool growBuckets();

    // Each returns Undefined when it finds nothing simpler.
    Value simplifyFloat(Op op, Value a, Value b, Value c);
    Value simplifyInteger(Op op, Value a, Value b);
    Value simplifyLogic(Op op, Value a, Value b);
    Value simplifySelect(Value mask, Value a, Value b);
    bool is(Value value, Op op) const { return (*this)[value].op == op; }
    bool isNumber(Value value, float number) const;
    bool areOpposite(Value a, Value b) const;

    Compilation& compilation_;
    ScalarLookup scalarOf_;
    Vector<Node> nodes_;
    Vector<Value> operands_;
    // Each is a chain from the newest node to the oldest, so that `truncate` can unwind it.
    Vector<uint32_t> buckets_;
    Value guard_ = Value::True;
};

// The nodes made in its lifetime are computed whether or not any lane is active, as masks and merges must be.
class Unguarded {
public:
    explicit Unguarded(Graph& graph) : graph_(graph), before_(graph.setGuard(Value::True)) {}
    Unguarded(const Unguarded&) = delete;
    ~Unguarded() { graph_.setGuard(before_); }

private:
    Graph& graph_;
    Value before_;
};

}  // namespace vitrine::raster::shader
