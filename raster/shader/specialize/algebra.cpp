#include "raster/shader/specialize/algebra.h"

#include <cmath>
#include <utility>

namespace vitrine::raster::shader {
namespace {

constexpr uint32_t kTrue = UINT32_MAX;
// Constants that are larger are left alone, so that no product of two overflows.
constexpr float kLargestFactor = 0x1p60F;
// Of an affine value's change from one pixel to the next: a minimum that is wrong by less makes no visible difference.
constexpr float kUnnoticedShare = 1.0F / 1024;

bool isModerate(Term term) { return std::fabs(term.scale) < kLargestFactor && std::fabs(term.offset) < kLargestFactor; }

Term scaled(Term term, float factor, float offset = 0) {
    const float scale = term.scale * factor;
    return {scale != 0 ? term.node : NodeIndex(0), scale, term.offset * factor + offset};
}

bool isComparison(Op op) {
    return (op >= Op::Equal && op <= Op::LessOrEqual) || (op >= Op::IntEqual && op <= Op::UnsignedLess);
}

}  // namespace

Algebra::Algebra(const Specialization& specialization, Residual& residual)
    : specialization_(specialization), residual_(residual) {
    residual.nodes.clear();
    residual.accesses.clear();
    residual.rowSamples.clear();
    residual.nodes.add({});
    residual.isForOnePrimitive = false;
}

NodeIndex Algebra::add(ResidualNode node) {
    node.guard = guard_;
    return NodeIndex(residual_.nodes.add(node));
}

Term Algebra::input(uint32_t index) {
    const Affine& value = specialization_.inputs[index];
    if (!value.axes()) return Term::ofNumber(value.value);
    return Term::ofNode(add({.op = Op::Input, .axes = uint8_t(value.axes()), .immediate = index, .affine = value}));
}

Affine Algebra::inspect(Term term) {
    residual_.isForOnePrimitive |= !term.isConstant();
    return residual_.affineOf(term);
}

NodeIndex Algebra::materialize(Term term) {
    if (term.isPlain()) return term.node;
    if (term.isConstant()) {
        return add({.op = Op::Constant, .isMask = term.bits() == 0 || term.bits() == kTrue, .immediate = term.bits()});
    }
    Materialized& known = materialized_[term.node % std::size(materialized_)];
    if (known.term.isSameAs(term) && implies(guard_, residual_.nodes[known.node].guard, 4)) return known.node;
    known = {term, add({.op = Op::Linear,
                        .axes = nodeOf(term).axes,
                        .operands = {term.node},
                        .weights = {term.scale, 0, term.offset},
                        .affine = residual_.affineOf(term)})};
    return known.node;
}

Term Algebra::termOf(NodeIndex node) const {
    const ResidualNode& found = residual_.nodes[node];
    return found.op == Op::Constant ? Term::ofBits(found.immediate) : Term::ofNode(node);
}

bool Algebra::isMask(Term term) const {
    return term.isConstant() ? term.bits() == 0 || term.bits() == kTrue : term.isPlain() && nodeOf(term).isMask;
}

bool Algebra::implies(NodeIndex mask, NodeIndex wider, int depth) const {
    if (mask == wider || wider == 0) return true;
    const ResidualNode& node = residual_.nodes[mask];
    return depth && node.op == Op::And &&
           (implies(node.operands[0], wider, depth - 1) || implies(node.operands[1], wider, depth - 1));
}

Term Algebra::underGuard(Term term) const {
    if (!guard_ || !term.isPlain()) return term;
    const ResidualNode& node = nodeOf(term);
    return node.op == Op::Select && implies(guard_, node.operands[0], 4) ? termOf(node.operands[1]) : term;
}

Term Algebra::sum(float aWeight, Term a, float bWeight, Term b) {
    a = scaled(a, aWeight);
    b = scaled(b, bWeight);
    const float offset = a.offset + b.offset;
    if (a.isConstant() || b.isConstant() || a.node == b.node) {
        return scaled({std::max(a.node, b.node), a.scale + b.scale, 0}, 1, offset);
    }
    const ResidualNode &first = nodeOf(a), &second = nodeOf(b);
    const NodeIndex node = add({.op = Op::Linear,
                                .axes = uint8_t(first.axes && second.axes ? first.axes | second.axes : 0),
                                .operands = {a.node, b.node},
                                .weights = {a.scale, b.scale, 0},
                                .affine = first.affine.scaled(a.scale) + second.affine.scaled(b.scale)});
    return {node, 1, offset};
}

Term Algebra::derivative(Op op, Term a) {
    if (!isAffine(a)) return scaled(make(op, Term::ofNode(a.node)), a.scale);
    if (a.isConstant() || !(nodeOf(a).axes & (op == Op::DerivativeX ? kAlongX : kAlongY))) return {};
    return Term::ofNumber(op == Op::DerivativeX ? inspect(a).perX : inspect(a).perY);
}

Term Algebra::apply(Op op, Term a, Term b, Term c, bool isDelicate) {
    if (a.isConstant() && b.isConstant() && c.isConstant()) {
        return Term::ofBits(specialization_.tape->arithmetic->scalar(op)(a.bits(), b.bits(), c.bits()));
    }
    if (op == Op::Copy) return a;
    if (op == Op::DerivativeX || op == Op::DerivativeY) return derivative(op, a);
    Term result{};
    if (op >= Op::And) return simplifyLogic(op, a, b, c, result) ? result : make(op, a, b, c);
    if (op >= Op::IntAdd || !isModerate(a) || !isModerate(b) || !isModerate(c)) return make(op, a, b, c);

    // Interpolation rounds in its own way, so even a delicate value may stay affine, except for a quotient.
    const bool staysAffine = isAffine(a) && isAffine(b) && isAffine(c);
    if (linearize(op, a, b, c, result)) {
        const bool isExact = result.isConstant() || result.isSameAs(a) || result.isSameAs(b) || result.isSameAs(c);
        if (!isDelicate || isExact || (staysAffine && op != Op::Divide)) return result;
    }
    if (staysAffine && simplifyByRange(op, a, b, c, result)) return result;
    if (op == Op::MultiplyAdd && c.hasBits(0)) op = Op::Multiply;
    if (isDelicate) return make(op, a, b, c);

    // Scales and offsets move to where they are free.
    if (op == Op::Multiply && a.offset == 0 && b.offset == 0) {
        return scaled(make(op, Term::ofNode(a.node), Term::ofNode(b.node)), a.scale * b.scale);
    }
    if (op == Op::Smooth && b.isConstant() && c.isConstant()) {
        const Term start = Term::ofNumber((b.offset - a.offset) / a.scale);
        if (isModerate(start)) return make(op, Term::ofNode(a.node), start, scaled(c, a.scale));
    }
    return make(op, a, b, c);
}

bool Algebra::linearize(Op op, Term a, Term b, Term c, Term& result) {
    switch (op) {
        case Op::Add: result = sum(1, a, 1, b); return true;
        case Op::Subtract: result = sum(1, a, -1, b); return true;
        case Op::Negate: result = scaled(a, -1); return true;
        case Op::Multiply:
        case Op::MultiplyAdd:
            if (a.isConstant()) std::swap(a, b);
            if (b.isConstant()) result = sum(b.offset, a, 1, c);
            return b.isConstant();
        case Op::Divide:
            if (!b.isConstant() || std::fabs(b.offset) < 1 / kLargestFactor) return false;
            result = scaled(a, 1 / b.offset);
            return true;
        case Op::Mix:
            if (c.isConstant()) {
                result = sum(1 - c.offset, a, c.offset, b);
            } else if (a.isConstant() && b.isConstant()) {
                result = scaled(c, b.offset - a.offset, a.offset);
            } else {
                return false;
            }
            return true;
        default: return false;
    }
}

bool Algebra::simplifyLogic(Op op, Term a, Term b, Term c, Term& result) {
    if (op == Op::Select) {
        if (a.hasBits(0) || a.hasBits(kTrue) || b.isSameAs(c)) {
            result = a.hasBits(0) ? c : b;
            return true;
        }
        // As logic, a choice between masks can be bounded.
        if (!isMask(a) || !isMask(b) || !isMask(c) || (b.isConstant() && c.isConstant())) return false;
        const Term chosen = apply(Op::And, a, b, {}, true);
        result = apply(Op::Or, chosen, apply(Op::And, make(Op::Not, a), c, {}, true), {}, true);
        return true;
    }
    if (op != Op::And && op != Op::Or) return false;
    if (a.isConstant()) std::swap(a, b);
    const uint32_t neutral = op == Op::And ? kTrue : 0;
    if (b.hasBits(neutral) || b.hasBits(~neutral)) {
        result = b.hasBits(neutral) ? a : b;
        return true;
    }
    if (op == Op::Or || isMask(a) == isMask(b)) return false;
    result = isMask(a) ? make(Op::Select, a, b, {}) : make(Op::Select, b, a, {});
    return true;
}

// Whether `a` stays below `b` throughout the primitive, give or take so many steps of their difference.
bool Algebra::isBelow(Term a, Term b, float tolerance) {
    const Affine gap = inspect(b) + inspect(a).scaled(-1);
    return gap.lowestIn(specialization_.pixels) > -tolerance * (std::fabs(gap.perX) + std::fabs(gap.perY));
}

// Clips and edge coverage that the primitive never reaches drop out, and leave their values affine.
bool Algebra::simplifyByRange(Op op, Term a, Term b, Term c, Term& result) {
    if (!mayInspect() || specialization_.tape->needsNeighbours) return false;
    switch (op) {
        case Op::Abs:
        case Op::AbsDifference:
            if (isBelow(a, b, kUnnoticedShare)) std::swap(a, b);
            if (!isBelow(b, a, -kUnnoticedShare)) return false;
            result = sum(1, a, -1, b);
            return true;
        case Op::Min:
        case Op::Max:
            if (isBelow(b, a, kUnnoticedShare)) {
                std::swap(a, b);
            } else if (!isBelow(a, b, kUnnoticedShare)) {
                return false;
            }
            result = op == Op::Min ? a : b;
            return true;
        case Op::Clamp: result = a; return isBelow(b, a, -kUnnoticedShare) && isBelow(a, c, -kUnnoticedShare);
        case Op::Less:
        case Op::LessOrEqual: {
            const bool holds = isBelow(a, b, -kUnnoticedShare);
            result = Term::ofBits(holds ? kTrue : 0);
            return holds || isBelow(b, a, -kUnnoticedShare);
        }
        default: return false;
    }
}

Term Algebra::make(Op op, Term a, Term b, Term c) {
    if (a.isConstant() && (traitsOf(op).usage == Usage::Commutative || op == Op::MultiplyAdd)) std::swap(a, b);
    const auto isUnit = [&](Term term) {
        return term.isConstant() ? term.offset >= 0 && term.offset <= 1 : term.isPlain() && nodeOf(term).isUnit;
    };
    ResidualNode node{op};
    node.isMask = isComparison(op) || (op >= Op::And && op <= Op::Not && isMask(a) && isMask(b));
    node.isUnit = op == Op::Smooth || (op == Op::Multiply && isUnit(a) && isUnit(b)) ||
                  ((op == Op::Clamp || op == Op::Select) && isUnit(b) && isUnit(c));
    const Term operands[3]{a, b, c};
    for (uint32_t i = 0; i < traitsOf(op).operands; ++i) node.operands[i] = materialize(operands[i]);
    return Term::ofNode(add(node));
}

}  // namespace vitrine::raster::shader
