// What is left of a shader once all that a draw and a primitive fix has been worked out: a straight list of nodes.
#pragma once

#include <bit>

#include "raster/base/bounded_list.h"
#include "raster/shader/specialize/row_program.h"

namespace vitrine::raster::shader {

// Node zero stands for none.
using NodeIndex = uint32_t;

// scale * node + offset. Sums and products with constants only change these numbers, and so cost no stage.
// Without a node it is a constant, whose 32 bits of any type lie in `offset`.
struct Term {
    Term() = default;
    Term(NodeIndex itsNode, float itsScale, float itsOffset) : scale(itsScale), offset(itsOffset), node(itsNode) {}
    static Term ofBits(uint32_t bits) { return {0, 0, std::bit_cast<float>(bits)}; }
    static Term ofNumber(float number) { return {0, 0, number}; }
    static Term ofNode(NodeIndex node) { return {node, 1, 0}; }

    bool isConstant() const { return node == 0; }
    bool isPlain() const { return node != 0 && scale == 1 && offset == 0; }
    uint32_t bits() const { return std::bit_cast<uint32_t>(offset); }
    bool hasBits(uint32_t wanted) const { return isConstant() && bits() == wanted; }
    bool isSameAs(const Term& other) const {
        return node == other.node && scale == other.scale && bits() == other.bits();
    }

    // In this order a term is passed in registers as it lies, and is not put together through the stack.
    float scale, offset;
    NodeIndex node;
};

// Besides arithmetic, the nodes are, with their operands and [immediate]:
//   Constant [bits]    Input [index]    Linear(a, b or none), with weights
//   Sample, Fetch [index in `accesses`]    RowSample [index in `rowSamples`]    Channel(one of those) [index]
struct ResidualNode {
    Op op = Op::Undefined;
    // Not zero for an affine value: the directions in which it may change.
    uint8_t axes = 0;
    // Whether it is all ones or zero, and whether it is a number from 0 to 1.
    bool isMask = false, isUnit = false;
    // The lanes for which the result matters.
    NodeIndex guard = 0;
    NodeIndex operands[3]{};
    uint32_t immediate = 0;
    // Those of its two operands, and a constant.
    float weights[3]{};
    // For the primitive at hand.
    Affine affine{};
};

// A sample or a fetch for the general kernels.
struct ResidualAccess {
    SampleMode mode;
    Descriptor descriptor;
    // Without the offsets.
    NodeIndex operands[Offset];
    int32_t offsets[3];
};

// A plain sample for the row sampler, or a weighted sum of two earlier row samples.
struct ResidualRowSample {
    const Pixmap* level;
    const Sampler* sampler;
    bool isLinear;
    // In texels.
    Term coordinates[2];
    // Of a sum: the two nodes, whose shares' magnitudes add up to one.
    NodeIndex parts[2];
    float shares[2];
    // Once it has been aimed one to one: where its taps lie, and at most how many there are.
    Rect reach;
    uint32_t tapCount;
    int32_t rowStep;

    NodeIndex node;
    // By byte of the texel, when they have been asked for.
    NodeIndex channels[4];
};

struct Residual {
    static constexpr uint32_t kMaxNodes = 2048, kMaxAccesses = 64, kMaxRowSamples = 256;

    bool overflowed() const { return nodes.overflowed() || accesses.overflowed() || rowSamples.overflowed(); }
    Affine affineOf(const Term& term) const {
        return term.isConstant() ? Affine{term.offset, 0, 0} : nodes[term.node].affine.scaled(term.scale, term.offset);
    }

    BoundedList<ResidualNode, kMaxNodes> nodes;
    BoundedList<ResidualAccess, kMaxAccesses> accesses;
    BoundedList<ResidualRowSample, kMaxRowSamples> rowSamples;

    ColourForm form;
    NodeIndex colour[4], kept;
    float constants[2][4];
    bool discardsAll;
    // Whether any choice looked at the numbers of an affine value, so that it holds for this primitive alone.
    bool isForOnePrimitive;
};

}  // namespace vitrine::raster::shader
