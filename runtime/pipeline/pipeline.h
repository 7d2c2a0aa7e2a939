#pragma once

#include "raster/draw_state.h"
#include "runtime/device/device.h"

namespace vitrine {

// The part of a draw's state that a graphics pipeline decides.
struct GraphicsState {
    raster::VertexAttribute attributes[raster::kMaxVertexAttributes];
    uint32_t strides[raster::kMaxVertexBindings]{};
    uint32_t perInstanceBindings = 0;
    raster::RasterState raster;
    VkRect2D scissor{};
    raster::DepthStencilState depthStencil;
    raster::BlendState blend;
    bool depthBias = false;
    uint32_t dynamicStates = 0;

    static GraphicsState of(const VkGraphicsPipelineCreateInfo& info);
    bool isDynamic(VkDynamicState state) const { return dynamicStates >> state & 1; }
};

class Pipeline : public Object<Pipeline, VkPipeline> {
public:
    template <class CreateInfo>
    Pipeline(const Allocator& allocator, Device&, const CreateInfo&) : allocator_(allocator) {}
    VkResult initialise(Device& device, const VkGraphicsPipelineCreateInfo& info);
    VkResult initialise(Device& device, const VkComputePipelineCreateInfo& info);
    ~Pipeline();

    const GraphicsState& graphics() const { return graphics_; }
    const raster::Program* vertexShader() const { return vertex_; }
    const raster::Program* fragmentShader() const { return fragment_; }
    const raster::Program* computeShader() const { return compute_; }

private:
    VkResult compile(const Device& device, const VkPipelineShaderStageCreateInfo& stage, VkPipelineLayout layout);

    Allocator allocator_;
    raster::Program* vertex_ = nullptr;
    raster::Program* fragment_ = nullptr;
    raster::Program* compute_ = nullptr;
    GraphicsState graphics_;
};

}  // namespace vitrine
