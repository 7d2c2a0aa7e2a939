#include "runtime/pipeline/dynamic_state.h"

#include <bit>
#include <cstddef>
#include <cstring>
#include <iterator>
#include <span>

namespace vitrine {
namespace {

#define FIELD(name, member) \
    { VK_DYNAMIC_STATE_##name, offsetof(DynamicValues, member), sizeof(DynamicValues::member) }

// In the order of DynamicState.
constexpr DynamicField kFields[] = {
    FIELD(VIEWPORT, viewport),
    FIELD(SCISSOR, scissor),
    FIELD(LINE_WIDTH, lineWidth),
    FIELD(DEPTH_BIAS, depthBias),
    FIELD(BLEND_CONSTANTS, blendConstants),
    FIELD(STENCIL_COMPARE_MASK, stencilCompareMask),
    FIELD(STENCIL_WRITE_MASK, stencilWriteMask),
    FIELD(STENCIL_REFERENCE, stencilReference),
    FIELD(VERTEX_INPUT_BINDING_STRIDE, vertexStrides),
    FIELD(VIEWPORT_WITH_COUNT, viewport),
    FIELD(SCISSOR_WITH_COUNT, scissor),
    FIELD(STENCIL_OP, stencilOps),
    FIELD(PRIMITIVE_TOPOLOGY, topology),
    FIELD(PRIMITIVE_RESTART_ENABLE, primitiveRestart),
    FIELD(RASTERIZER_DISCARD_ENABLE, rasterizerDiscard),
    FIELD(CULL_MODE, cullMode),
    FIELD(FRONT_FACE, frontFace),
    FIELD(DEPTH_BIAS_ENABLE, depthBiasEnabled),
    FIELD(DEPTH_TEST_ENABLE, depthTest),
    FIELD(DEPTH_WRITE_ENABLE, depthWrite),
    FIELD(DEPTH_COMPARE_OP, depthCompare),
    FIELD(STENCIL_TEST_ENABLE, stencilTest),
};
static_assert(std::size(kFields) == size_t(DynamicState::Count));

#undef FIELD

}  // namespace

const DynamicField& fieldOf(DynamicState state) { return kFields[size_t(state)]; }

DynamicStateSet::DynamicStateSet(const VkPipelineDynamicStateCreateInfo& info) {
    for (const VkDynamicState name : std::span(info.pDynamicStates, info.dynamicStateCount)) {
        for (uint32_t state = 0; state < std::size(kFields); ++state) {
            if (kFields[state].name == name) bits_ |= 1U << state;
        }
    }
}

void DynamicStateSet::copy(const DynamicValues& from, DynamicValues& to) const {
    for (uint32_t left = bits_; left; left &= left - 1) {
        const DynamicField& field = kFields[std::countr_zero(left)];
        std::memcpy(reinterpret_cast<uint8_t*>(&to) + field.offset,
                    reinterpret_cast<const uint8_t*>(&from) + field.offset, field.size);
    }
}

}  // namespace vitrine
