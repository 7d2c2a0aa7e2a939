// Vulkan, "Stencil Test". A value is a byte, a vector of bytes, or a vector of wider lanes that hold a byte each.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>

namespace vitrine::raster {

// Bits above the eighth may be anything afterwards.
template <class Value>
Value applyStencilOp(VkStencilOp op, Value value, uint8_t reference) {
    switch (op) {
        case VK_STENCIL_OP_ZERO: return Value{};
        case VK_STENCIL_OP_REPLACE: return Value(Value{} + reference);
        case VK_STENCIL_OP_INCREMENT_AND_CLAMP: return value == 255 ? value : Value(value + 1);
        case VK_STENCIL_OP_DECREMENT_AND_CLAMP: return value == 0 ? value : Value(value - 1);
        case VK_STENCIL_OP_INVERT: return Value(~value);
        case VK_STENCIL_OP_INCREMENT_AND_WRAP: return Value(value + 1);
        case VK_STENCIL_OP_DECREMENT_AND_WRAP: return Value(value - 1);
        default: return value;
    }
}

// What one face does to bytes. Each comparison is a range of stored values, which may wrap around.
class StencilRule {
public:
    StencilRule() = default;
    explicit StencilRule(const VkStencilOpState& state)
        : operations_{uint8_t(state.failOp), uint8_t(state.depthFailOp), uint8_t(state.passOp)},
          reference_(uint8_t(state.reference)),
          writeMask_(uint8_t(state.writeMask)),
          compareMask_(uint8_t(state.compareMask)) {
        // The three bits of a VkCompareOp: the reference is less than the stored value, equal to it, or greater.
        const bool above = state.compareOp & 1, equal = state.compareOp & 2, below = state.compareOp & 4;
        const int reference = reference_ & compareMask_;
        const int count = (above ? 255 - reference : 0) + equal + (below ? reference : 0);
        lowest_ = uint8_t(below && !above ? 0 : reference + !equal);
        range_ = uint8_t(count - 1);
        if (count > 0) return;
        compareMask_ = range_ = 0;
        lowest_ = 1;
    }

    enum Outcome : uint8_t { Fails, FailsDepth, Passes };

    bool writes(Outcome outcome) const { return writeMask_ && operations_[outcome] != VK_STENCIL_OP_KEEP; }
    bool writes() const { return writes(Fails) || writes(FailsDepth) || writes(Passes); }
    bool dependsOnDepth() const { return writeMask_ && operations_[FailsDepth] != operations_[Passes]; }

    template <class Bytes>
    auto passes(Bytes stored) const {
        return Bytes((stored & compareMask_) - lowest_) <= range_;
    }

    template <class Bytes>
    Bytes updated(Bytes stored, Outcome outcome) const {
        return Bytes(stored ^
                     ((stored ^ applyStencilOp(VkStencilOp(operations_[outcome]), stored, reference_)) & writeMask_));
    }

private:
    uint8_t operations_[3]{};
    uint8_t reference_ = 0, writeMask_ = 0, compareMask_ = 0;
    uint8_t lowest_ = 0, range_ = 0;
};

}  // namespace vitrine::raster
