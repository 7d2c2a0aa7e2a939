// Arithmetic on terms, which adds nodes to a residual only where it cannot do without.
//
// Vulkan lets an implementation rearrange sums and products, unless they are decorated NoContraction ("Precision and
// Operation of SPIR-V Instructions"). Shaders that are, never come here.
#pragma once

#include "raster/shader/specialize/residual.h"

namespace vitrine::raster::shader {

class Algebra {
public:
    Algebra(const Specialization& specialization, Residual& residual);

    // Whether it pays to make a program that serves no other primitive.
    static bool isLarge(const Rect& pixels) { return pixels.area() >= 1024; }

    Term input(uint32_t index);
    // With `isDelicate`, nothing is rearranged.
    Term apply(Op op, Term a, Term b, Term c, bool isDelicate);
    // aWeight * a + bWeight * b
    Term sum(float aWeight, Term a, float bWeight, Term b);
    Term derivative(Op op, Term a);

    // For the nodes made from now on.
    void setGuard(NodeIndex guard) { guard_ = guard; }
    NodeIndex guard() const { return guard_; }
    // What the lanes of the guard see of it: a select on a mask that they are all in is its first choice.
    Term underGuard(Term term) const;

    NodeIndex add(ResidualNode node);
    // A node that holds the term's value.
    NodeIndex materialize(Term term);
    const ResidualNode& nodeOf(Term term) const { return residual_.nodes[term.node]; }
    bool isAffine(Term term) const { return term.isConstant() || nodeOf(term).axes; }
    // The numbers of an affine term. From here on, the program is for this primitive alone.
    Affine inspect(Term term);
    bool mayInspect() const { return residual_.isForOnePrimitive || isLarge(specialization_.pixels); }

private:
    // These return false when they do not apply.
    bool linearize(Op op, Term a, Term b, Term c, Term& result);
    bool simplifyLogic(Op op, Term a, Term b, Term c, Term& result);
    bool simplifyByRange(Op op, Term a, Term b, Term c, Term& result);
    bool isBelow(Term a, Term b, float tolerance);

    Term make(Op op, Term a, Term b = {}, Term c = {});
    Term termOf(NodeIndex node) const;
    bool isMask(Term term) const;
    bool implies(NodeIndex mask, NodeIndex wider, int depth) const;

    const Specialization& specialization_;
    Residual& residual_;
    NodeIndex guard_ = 0;
    // Where recent terms were materialized, by their node.
    struct Materialized {
        Term term;
        NodeIndex node;
    } materialized_[16]{};
};

}  // namespace vitrine::raster::shader
