#include "runtime/pipeline/pipeline.h"

#include "runtime/pipeline/shader_module.h"
#include "runtime/resources/descriptor_layout.h"
#include "runtime/settings/renderer_options.h"

namespace vitrine {
namespace {

// One failure does not stop the others: each pipeline that can be made is ("Multiple Pipeline Creation").
template <class CreateInfo>
VkResult createPipelines(VkDevice device, std::span<const CreateInfo> infos, const VkAllocationCallbacks* callbacks,
                         VkPipeline* pipelines) {
    VkResult outcome = VK_SUCCESS;
    for (const CreateInfo& info : infos) {
        const VkResult result =
            createObject<Pipeline>(childAllocator(device, callbacks), pipelines++, *Device::from(device), info);
        if (outcome == VK_SUCCESS) outcome = result;
    }
    return outcome;
}

}  // namespace

VkResult Pipeline::initialise(Device& device, const VkGraphicsPipelineCreateInfo& info) {
    graphics_ = GraphicsState::of(info);
    for (const VkPipelineShaderStageCreateInfo& stage : std::span(info.pStages, info.stageCount)) {
        if (stage.stage == VK_SHADER_STAGE_FRAGMENT_BIT && !graphics_.rasterizes()) continue;
        if (const VkResult result = compile(device, stage, info.layout); result != VK_SUCCESS) return result;
    }
    if (vertex_) return VK_SUCCESS;
    return fail(device.instance(), VK_ERROR_UNKNOWN, "a graphics pipeline has no vertex shader; add one to pStages");
}

VkResult Pipeline::initialise(Device& device, const VkComputePipelineCreateInfo& info) {
    return compile(device, info.stage, info.layout);
}

Pipeline::~Pipeline() {
    for (raster::Program* program : {vertex_, fragment_, compute_}) {
        if (program) raster::Program::destroy(allocator_, program);
    }
}

VkResult Pipeline::compile(const Device& device, const VkPipelineShaderStageCreateInfo& stage,
                           VkPipelineLayout layout) {
    const Instance& instance = device.instance();
    raster::Program** program;
    const char* kind;
    switch (stage.stage) {
        case VK_SHADER_STAGE_VERTEX_BIT: program = &vertex_, kind = "vertex"; break;
        case VK_SHADER_STAGE_FRAGMENT_BIT: program = &fragment_, kind = "fragment"; break;
        case VK_SHADER_STAGE_COMPUTE_BIT: program = &compute_, kind = "compute"; break;
        default:
            return fail(instance, VK_ERROR_FEATURE_NOT_PRESENT,
                        "shader stage 0x%x is not supported; use only vertex, fragment and compute shaders",
                        stage.stage);
    }
    const raster::CompileRequest request{ShaderModule::from(stage.module)->code(),
                                         stage.pName,
                                         stage.stage,
                                         stage.pSpecializationInfo,
                                         PipelineLayout::from(layout)->bindings(),
                                         chosenIsa(instance.settings())};
    raster::Diagnostic diagnostic;
    const VkResult result = raster::Program::compile(allocator_, request, *program, diagnostic);
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY) return result;
    if (result != VK_SUCCESS) {
        return fail(instance, result, "the %s shader cannot run: %s; check it with vitrine-shader", kind,
                    diagnostic.text);
    }
    if (program == &fragment_ && !fragment_->fixedFunction()) {
        log(instance, Severity::Performance, "a fragment shader runs as a stage program, not as fixed function: %s",
            diagnostic.text);
    }
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkCreateGraphicsPipelines(VkDevice device, VkPipelineCache, uint32_t count,
                                                 const VkGraphicsPipelineCreateInfo* infos,
                                                 const VkAllocationCallbacks* callbacks, VkPipeline* pipelines) {
    return createPipelines(device, std::span(infos, count), callbacks, pipelines);
}

VITRINE_ENTRY VkResult vkCreateComputePipelines(VkDevice device, VkPipelineCache, uint32_t count,
                                                const VkComputePipelineCreateInfo* infos,
                                                const VkAllocationCallbacks* callbacks, VkPipeline* pipelines) {
    return createPipelines(device, std::span(infos, count), callbacks, pipelines);
}

VITRINE_ENTRY void vkDestroyPipeline(VkDevice device, VkPipeline pipeline, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Pipeline::from(pipeline));
}

}  // namespace vitrine
