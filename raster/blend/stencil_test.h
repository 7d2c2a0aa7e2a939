// Vulkan, "Stencil Test", with one stencil value a lane.
#pragma once

#include "raster/image/codec.h"

namespace vitrine::raster::VITRINE_ISA {

inline I32 applyStencilOp(VkStencilOp op, I32 value, uint32_t reference) {
    switch (op) {
        case VK_STENCIL_OP_ZERO: return I32{};
        case VK_STENCIL_OP_REPLACE: return splat(int32_t(reference));
        case VK_STENCIL_OP_INCREMENT_AND_CLAMP: return min(value + 1, splat(255));
        case VK_STENCIL_OP_DECREMENT_AND_CLAMP: return max(value - 1, I32{});
        case VK_STENCIL_OP_INVERT: return ~value;
        case VK_STENCIL_OP_INCREMENT_AND_WRAP: return value + 1;
        case VK_STENCIL_OP_DECREMENT_AND_WRAP: return value - 1;
        default: return value;
    }
}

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
        const auto after = [&](VkStencilOp op) { return applyStencilOp(op, stored, state_.reference); };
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
