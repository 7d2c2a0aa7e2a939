// Reads VkGraphicsPipelineCreateInfo. A pointer that the specification says "is ignored" may hold anything, so state
// that does not apply is never looked at.
#include "runtime/pipeline/graphics_state.h"

#include <algorithm>

#include "runtime/api/structures.h"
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
        state.values.vertexStrides[binding.binding] = binding.stride;
        if (binding.inputRate == VK_VERTEX_INPUT_RATE_INSTANCE) state.perInstanceBindings |= 1U << binding.binding;
    }
    for (const auto& attribute : std::span(input.pVertexAttributeDescriptions, input.vertexAttributeDescriptionCount)) {
        state.attributes[attribute.location] = {attribute.format, attribute.binding, attribute.offset};
    }
}

void read(GraphicsState& state, const VkPipelineInputAssemblyStateCreateInfo& info) {
    state.values.topology = info.topology;
    state.values.primitiveRestart = info.primitiveRestartEnable;
}

void read(GraphicsState& state, const VkPipelineRasterizationStateCreateInfo& info) {
    state.raster.depthClamp = info.depthClampEnable;
    state.values.rasterizerDiscard = info.rasterizerDiscardEnable;
    state.values.cullMode = info.cullMode;
    state.values.frontFace = info.frontFace;
    state.values.depthBiasEnabled = info.depthBiasEnable;
    state.values.depthBias = {info.depthBiasConstantFactor, info.depthBiasClamp, info.depthBiasSlopeFactor};
}

void read(GraphicsState& state, const VkPipelineViewportStateCreateInfo& info) {
    const DynamicStateSet& dynamic = state.dynamic;
    if (!dynamic.has(DynamicState::Viewport) && !dynamic.has(DynamicState::ViewportWithCount))
        state.values.viewport = info.pViewports[0];
    if (!dynamic.has(DynamicState::Scissor) && !dynamic.has(DynamicState::ScissorWithCount))
        state.values.scissor = info.pScissors[0];
}

void read(GraphicsState& state, const VkPipelineMultisampleStateCreateInfo& info) {
    state.raster.samples = info.rasterizationSamples;
    if (info.pSampleMask) state.raster.sampleMask = info.pSampleMask[0];
    state.raster.alphaToCoverage = info.alphaToCoverageEnable;
    state.raster.alphaToOne = info.alphaToOneEnable;
}

void read(GraphicsState& state, const VkPipelineDepthStencilStateCreateInfo& info) {
    DynamicValues& values = state.values;
    values.depthTest = info.depthTestEnable;
    values.depthWrite = info.depthWriteEnable;
    values.depthCompare = info.depthCompareOp;
    values.stencilTest = info.stencilTestEnable;
    for (const int face : {0, 1}) {
        const VkStencilOpState& stencil = face == 0 ? info.front : info.back;
        values.stencilOps[face] = {stencil.failOp, stencil.passOp, stencil.depthFailOp, stencil.compareOp};
        values.stencilCompareMask[face] = stencil.compareMask;
        values.stencilWriteMask[face] = stencil.writeMask;
        values.stencilReference[face] = stencil.reference;
    }
}

void read(GraphicsState& state, const VkPipelineColorBlendStateCreateInfo& info) {
    std::copy_n(info.pAttachments, std::min(info.attachmentCount, raster::kMaxColourAttachments), state.blends);
    std::copy_n(info.blendConstants, 4, state.values.blendConstants);
}

}  // namespace

GraphicsState GraphicsState::of(const VkGraphicsPipelineCreateInfo& info) {
    GraphicsState state;
    if (info.pDynamicState) state.dynamic = DynamicStateSet(*info.pDynamicState);
    read(state, *info.pVertexInputState);
    read(state, *info.pInputAssemblyState);
    read(state, *info.pRasterizationState);
    if (!state.rasterizes()) return state;

    if (info.pViewportState) read(state, *info.pViewportState);
    if (info.pMultisampleState) read(state, *info.pMultisampleState);
    state.aspects = aspectsDrawn(info);
    if ((state.aspects & ~VK_IMAGE_ASPECT_COLOR_BIT) && info.pDepthStencilState) read(state, *info.pDepthStencilState);
    if ((state.aspects & VK_IMAGE_ASPECT_COLOR_BIT) && info.pColorBlendState) read(state, *info.pColorBlendState);
    return state;
}

}  // namespace vitrine
