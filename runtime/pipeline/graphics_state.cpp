// Reads VkGraphicsPipelineCreateInfo. State that does not apply may hold wild pointers, so it is never looked at.
#include <algorithm>

#include "runtime/api/structures.h"
#include "runtime/pipeline/pipeline.h"
#include "runtime/pipeline/render_pass.h"

namespace vitrine {
namespace {

// The aspects of the attachments that the pipeline draws to.
VkImageAspectFlags aspectsDrawn(const VkGraphicsPipelineCreateInfo& info) {
    if (info.renderPass) return RenderPass::from(info.renderPass)->subpasses()[info.subpass].aspects();
    const auto* formats =
        findInput<VkPipelineRenderingCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    if (!formats) return 0;
    VkImageAspectFlags aspects = 0;
    for (const VkFormat format : std::span(formats->pColorAttachmentFormats, formats->colorAttachmentCount)) {
        if (format != VK_FORMAT_UNDEFINED) aspects |= VK_IMAGE_ASPECT_COLOR_BIT;
    }
    if (formats->depthAttachmentFormat != VK_FORMAT_UNDEFINED) aspects |= VK_IMAGE_ASPECT_DEPTH_BIT;
    if (formats->stencilAttachmentFormat != VK_FORMAT_UNDEFINED) aspects |= VK_IMAGE_ASPECT_STENCIL_BIT;
    return aspects;
}

void read(GraphicsState& state, const VkPipelineVertexInputStateCreateInfo& input) {
    for (const auto& binding : std::span(input.pVertexBindingDescriptions, input.vertexBindingDescriptionCount)) {
        state.strides[binding.binding] = binding.stride;
        if (binding.inputRate == VK_VERTEX_INPUT_RATE_INSTANCE) state.perInstanceBindings |= 1U << binding.binding;
    }
    for (const auto& attribute : std::span(input.pVertexAttributeDescriptions, input.vertexAttributeDescriptionCount)) {
        state.attributes[attribute.location] = {attribute.format, attribute.binding, attribute.offset};
    }
}

void read(GraphicsState& state, const VkPipelineRasterizationStateCreateInfo& info) {
    state.raster.discard = info.rasterizerDiscardEnable;
    state.raster.cullMode = info.cullMode;
    state.raster.frontFace = info.frontFace;
    state.raster.depthClamp = info.depthClampEnable;
    state.depthBias = info.depthBiasEnable;
    state.raster.depthBiasConstant = info.depthBiasConstantFactor;
    state.raster.depthBiasSlope = info.depthBiasSlopeFactor;
    state.raster.depthBiasClamp = info.depthBiasClamp;
}

void read(GraphicsState& state, const VkPipelineViewportStateCreateInfo& info) {
    if (!state.isDynamic(VK_DYNAMIC_STATE_VIEWPORT)) state.raster.viewport = info.pViewports[0];
    if (!state.isDynamic(VK_DYNAMIC_STATE_SCISSOR)) state.scissor = info.pScissors[0];
}

void read(GraphicsState& state, const VkPipelineMultisampleStateCreateInfo& info) {
    state.raster.samples = info.rasterizationSamples;
    if (info.pSampleMask) state.raster.sampleMask = info.pSampleMask[0];
    state.raster.alphaToCoverage = info.alphaToCoverageEnable;
    state.raster.alphaToOne = info.alphaToOneEnable;
}

void read(GraphicsState& state, const VkPipelineDepthStencilStateCreateInfo& info, VkImageAspectFlags aspects) {
    raster::DepthStencilState& tests = state.depthStencil;
    if (info.depthTestEnable && (aspects & VK_IMAGE_ASPECT_DEPTH_BIT))
        tests = {VK_TRUE, info.depthWriteEnable, info.depthCompareOp};
    tests.stencilTest = info.stencilTestEnable && (aspects & VK_IMAGE_ASPECT_STENCIL_BIT);
    tests.front = info.front;
    tests.back = info.back;
}

void read(GraphicsState& state, const VkPipelineColorBlendStateCreateInfo& info) {
    std::copy_n(info.pAttachments, std::min(info.attachmentCount, raster::kMaxColourAttachments),
                state.blend.attachments);
    std::copy_n(info.blendConstants, 4, state.blend.constants);
}

}  // namespace

GraphicsState GraphicsState::of(const VkGraphicsPipelineCreateInfo& info) {
    GraphicsState state;
    if (const auto* dynamic = info.pDynamicState) {
        for (const VkDynamicState which : std::span(dynamic->pDynamicStates, dynamic->dynamicStateCount)) {
            if (which <= VK_DYNAMIC_STATE_STENCIL_REFERENCE) state.dynamicStates |= 1U << which;
        }
    }
    read(state, *info.pVertexInputState);
    state.raster.topology = info.pInputAssemblyState->topology;
    state.raster.primitiveRestart = info.pInputAssemblyState->primitiveRestartEnable;
    read(state, *info.pRasterizationState);
    if (state.raster.discard) return state;

    read(state, *info.pViewportState);
    if (info.pMultisampleState) read(state, *info.pMultisampleState);
    const VkImageAspectFlags aspects = aspectsDrawn(info);
    if ((aspects & ~VK_IMAGE_ASPECT_COLOR_BIT) && info.pDepthStencilState)
        read(state, *info.pDepthStencilState, aspects);
    if ((aspects & VK_IMAGE_ASPECT_COLOR_BIT) && info.pColorBlendState) read(state, *info.pColorBlendState);
    return state;
}

}  // namespace vitrine
