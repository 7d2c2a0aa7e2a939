// Vulkan, "Stencil Test", with one stencil value a lane.
#pragma once

#include "raster/blend/stencil_rule.h"
#include "raster/image/codec.h"

namespace vitrine::raster::VITRINE_ISA {

class StencilFace {
public:
    explicit StencilFace(const VkStencilOpState& state)
        : state_(state),
          compare_(state.compareOp),
          compareMask_(splat(int32_t(state.compareMask & 0xff))),
          reference_(compareMask_ & int32_t(state.reference)) {}

    bool writes() const { return (state_.writeMask & 0xff) && (state_.failOp | state_.passOp | state_.depthFailOp); }
    bool dependsOnDepth() const { return writes() && state_.passOp != state_.depthFailOp; }

    VITRINE_INLINE I32 test(I32 stored) const { return compare_(reference_, stored & compareMask_); }

    [[gnu::noinline]] I32 updated(I32 stored, I32 stencilPassed, I32 bothPassed) const {
        const auto after = [&](VkStencilOp op) { return applyStencilOp(op, stored, uint8_t(state_.reference)); };
        const I32 result = select(bothPassed, after(state_.passOp),
                                  select(stencilPassed, after(state_.depthFailOp), after(state_.failOp)));
        return select(splat(int32_t(state_.writeMask & 0xff)), result, stored);
    }

private:
    const VkStencilOpState& state_;
    Comparison compare_;
    I32 compareMask_, reference_;
};

}  // namespace vitrine::raster::VITRINE_ISA
