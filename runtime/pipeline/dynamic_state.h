// The state that either a pipeline or a command can give. One table ties each state to its name and its value.
#pragma once

#include <vulkan/vulkan_core.h>

#include "raster/base/limits.h"

namespace vitrine {

enum class DynamicState : uint8_t {
    Viewport,
    Scissor,
    LineWidth,
    DepthBias,
    BlendConstants,
    StencilCompareMask,
    StencilWriteMask,
    StencilReference,
    VertexStrides,
    ViewportWithCount,
    ScissorWithCount,
    StencilOps,
    Topology,
    PrimitiveRestart,
    RasterizerDiscard,
    CullMode,
    FrontFace,
    DepthBiasEnabled,
    DepthTest,
    DepthWrite,
    DepthCompare,
    StencilTest,
    Count
};

struct DynamicValues {
    struct DepthBias {
        float constant, clamp, slope;
    };
    struct StencilOps {
        VkStencilOp fail, pass, depthFail;
        VkCompareOp compare;
    };

    uint32_t vertexStrides[raster::kMaxVertexBindings];
    VkPrimitiveTopology topology;
    VkBool32 primitiveRestart;
    VkViewport viewport;
    VkRect2D scissor;
    VkBool32 rasterizerDiscard;
    float lineWidth;
    VkCullModeFlags cullMode;
    VkFrontFace frontFace;
    VkBool32 depthBiasEnabled;
    DepthBias depthBias;
    VkBool32 depthTest, depthWrite;
    VkCompareOp depthCompare;
    VkBool32 stencilTest;
    // For the front face and the back face.
    StencilOps stencilOps[2];
    uint32_t stencilCompareMask[2], stencilWriteMask[2], stencilReference[2];
    float blendConstants[4];
};

// Where a state lies in DynamicValues.
struct DynamicField {
    VkDynamicState name;
    uint16_t offset, size;
};
const DynamicField& fieldOf(DynamicState state);

// The states that a pipeline leaves to commands.
class DynamicStateSet {
public:
    DynamicStateSet() = default;
    // Passes over the states of features that are absent, since those change nothing.
    explicit DynamicStateSet(const VkPipelineDynamicStateCreateInfo& info);

    bool has(DynamicState state) const { return bits_ >> uint32_t(state) & 1; }
    // Copies the values of these states, and no others.
    void copy(const DynamicValues& from, DynamicValues& to) const;

private:
    static_assert(uint32_t(DynamicState::Count) <= 32);
    uint32_t bits_ = 0;
};

}  // namespace vitrine
