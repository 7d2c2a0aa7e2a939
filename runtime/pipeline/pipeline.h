#pragma once

#include "runtime/device/device.h"
#include "runtime/pipeline/graphics_state.h"

namespace vitrine {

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
    VkResult compile(Device& device, const VkPipelineShaderStageCreateInfo& stage, VkPipelineLayout layout);

    Allocator allocator_;
    raster::Program* vertex_ = nullptr;
    raster::Program* fragment_ = nullptr;
    raster::Program* compute_ = nullptr;
    GraphicsState graphics_;
};

}  // namespace vitrine
