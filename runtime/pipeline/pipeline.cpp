#include "runtime/pipeline/pipeline.h"

#include <algorithm>

#include "runtime/api/structures.h"
#include "runtime/pipeline/pipeline_layout.h"
#include "runtime/pipeline/shader_module.h"
#include "runtime/settings/renderer_options.h"

namespace vitrine {
namespace {

// The 64-bit flags take the place of the others, and have the same bits.
VkPipelineCreateFlags2KHR flagsOf(const void* next, VkPipelineCreateFlags flags) {
    const auto* wide =
        findInput<VkPipelineCreateFlags2CreateInfoKHR>(next, VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR);
    return wide ? wide->flags : flags;
}

// Stages are not timed apart, which the specification allows.
void giveFeedback(const void* next, VkResult result, uint64_t began) {
    const auto* feedback =
        findInput<VkPipelineCreationFeedbackCreateInfo>(next, VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO);
    if (!feedback) return;
    *feedback->pPipelineCreationFeedback = {};
    if (result == VK_SUCCESS)
        *feedback->pPipelineCreationFeedback = {VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT, monotonicNow() - began};
    std::fill_n(feedback->pPipelineStageCreationFeedbacks, feedback->pipelineStageCreationFeedbackCount,
                VkPipelineCreationFeedback{});
}

// Unless it asks to, one failure does not stop the others ("Multiple Pipeline Creation").
template <class CreateInfo>
VkResult createPipelines(VkDevice device, std::span<const CreateInfo> infos, const VkAllocationCallbacks* callbacks,
                         VkPipeline* pipelines) {
    std::fill_n(pipelines, infos.size(), VkPipeline{});
    VkResult outcome = VK_SUCCESS;
    for (const CreateInfo& info : infos) {
        const VkPipelineCreateFlags2KHR flags = flagsOf(info.pNext, info.flags);
        const uint64_t began = monotonicNow();
        // Caches hold no entries, so every pipeline has to be compiled.
        const VkResult result =
            flags & VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT
                ? VK_PIPELINE_COMPILE_REQUIRED
                : createObject<Pipeline>(childAllocator(device, callbacks), pipelines, *Device::from(device), info);
        ++pipelines;
        giveFeedback(info.pNext, result, began);
        if (result == VK_SUCCESS) continue;
        if (outcome >= VK_SUCCESS) outcome = result;
        if (flags & VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT) break;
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

VkResult Pipeline::compile(Device& device, const VkPipelineShaderStageCreateInfo& stage, VkPipelineLayout layout) {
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
    std::span<const uint32_t> code;
    if (const VkResult result = codeOf(instance, stage, code); result != VK_SUCCESS) return result;
    const raster::CompileRequest request{code,
                                         stage.pName,
                                         stage.stage,
                                         stage.pSpecializationInfo,
                                         PipelineLayout::from(layout)->bindings(),
                                         chosenIsa(instance.settings()),
                                         device.addresses().allocations(),
                                         program == &fragment_ ? graphics_.usedColours : UINT32_MAX};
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
