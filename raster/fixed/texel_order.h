#pragma once

#include "raster/fixed/fixed_state.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// Turns texels into pixels of the target.
class TexelOrder {
public:
    VITRINE_INLINE explicit TexelOrder(const TexelLayout& layout)
        : shuffle_(layout.pattern), setBits_(splat(layout.setBits)) {}
    VITRINE_INLINE Pixels operator()(Pixels texels) const { return shuffle_(texels) | setBits_; }

private:
    Shuffle shuffle_;
    Pixels setBits_;
};

}  // namespace vitrine::raster::VITRINE_ISA
