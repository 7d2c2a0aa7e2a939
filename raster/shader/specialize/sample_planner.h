// Decides how each image access of a specialised program is done: not at all when its result is known, by the row
// sampler when its texture lies square to the target, and otherwise by the general kernels.
#pragma once

#include "raster/shader/specialize/algebra.h"

namespace vitrine::raster::shader {

class SamplePlanner {
public:
    SamplePlanner(const Specialization& specialization, Residual& residual, Algebra& algebra)
        : specialization_(specialization), residual_(residual), algebra_(algebra) {}

    // Gives the channels whose bits are in `wanted`. False for an access that only quads can do.
    [[nodiscard]] bool plan(Op op, const TapeImage& image, Term (&operands)[ImageOperandCount], uint32_t wanted,
                            Term (&channels)[4]);

    // A weighted sum of two row samples of one texture, both one to one, is a convolution. Any other term comes back
    // as it is.
    Term convolve(Term term);

private:
    struct Levels {
        uint32_t first = 0;
        // Of the level after it.
        float share = 0;
        bool isLinear = false;
    };

    void planYcbcr(const YcbcrTexture& video, const ResidualAccess& access, const Term* operands, Term (&channels)[4]);
    bool planAccess(Op op, ResidualAccess& access, Term (&operands)[ImageOperandCount], uint32_t wanted,
                    Term (&channels)[4]);
    void evaluate(Op op, const ResidualAccess& access, const Term* operands, Term (&channels)[4]) const;
    bool planFetchedRows(const ResidualAccess& access, const Term* operands, uint32_t wanted, Term (&channels)[4]);
    bool planSampledRows(const ResidualAccess& access, const Term* operands, uint32_t wanted, Term (&channels)[4]);
    bool chooseLevels(const ResidualAccess& access, const Term* operands, Levels& levels);
    bool liesSquare(Term u, Term v) const;
    void addRowSample(const Texture& texture, const ResidualRowSample& sample, uint32_t wanted, Term (&channels)[4]);
    NodeIndex channelOf(uint32_t rowSample, uint32_t byte);
    bool findTaps(ResidualRowSample& sample);

    const Specialization& specialization_;
    Residual& residual_;
    Algebra& algebra_;
};

}  // namespace vitrine::raster::shader
