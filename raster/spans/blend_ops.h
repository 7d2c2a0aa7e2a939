// The arithmetic that the row and strip kernels share.
#pragma once

#include "raster/simd/simd.h"
#include "raster/spans/fixed_state.h"

namespace vitrine::raster::VITRINE_ISA {

// Turns texels into pixels of the target.
class TexelOrder {
public:
    VITRINE_INLINE explicit TexelOrder(const FixedTexture& texture)
        : shuffle_(texture.pattern), setBits_(splat(texture.setBits)) {}
    VITRINE_INLINE Pixels operator()(Pixels texels) const { return shuffle_(texels) | setBits_; }

private:
    Shuffle shuffle_;
    Pixels setBits_;
};

template <Blend Mode>
class Blender {
public:
    VITRINE_INLINE explicit Blender(const FixedState& fixed)
        : weights_(fixed.weightPattern), fullAlpha_(splat(fixed.fullAlpha)) {}

    VITRINE_INLINE Pixels operator()(Pixels source, Pixels target) const {
        if constexpr (Mode == Blend::Over) return mix(target, source | fullAlpha_, weights_(source));
        if constexpr (Mode == Blend::Premultiplied)
            return addSaturated(source, multiply(target, ~spreadByte<3>(source)));
        if constexpr (Mode == Blend::Add) return addSaturated(source, target);
        return source;
    }

private:
    Shuffle weights_;
    Pixels fullAlpha_;
};

}  // namespace vitrine::raster::VITRINE_ISA
