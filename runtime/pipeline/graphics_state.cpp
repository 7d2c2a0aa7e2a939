// Reads VkGraphicsPipelineCreateInfo. A pointer that the specification says "is ignored" may hold anything, so state
// that does not apply is never looked at.
#include "runtime/pipeline/graphics_state.h"

#include <algorithm>

#include "runtime/api/structures.h"
#include "runtime/pipeline/render_pass.h"

namespace vitrine {
namespace {

// One bit for each slot in which the pipeline has an attachment.
uint32_t slotsDrawn(const VkGraphicsPipelineCreateInfo& info) {
    if (info.renderPass) return RenderPass::from(info.renderPass)->subpasses()[info.subpass].slots();
    const auto* formats =
        findInput<VkPipelineRenderingCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    if (!formats) return 0;
    uint32_t slots = 0;
    for (uint32_t slot = 0; slot < std::min(formats->colorAttachmentCount, raster::kMaxColourAttachments); ++slot) {
        if (formats->pColorAttachmentFormats[slot] != VK_FORMAT_UNDEFINED) slots |= 1U << slot;
    }
    if (formats->depthAttachmentFormat != VK_FORMAT_UNDEFINED) slots |= 1U << kDepthSlot;
    if (formats->stencilAttachmentFormat != VK_FORMAT_UNDEFINED) slots |= 1U << kStencilSlot;
    return slots;
}

bool usesSecondSource(const VkPipelineColorBlendAttachmentState& blend) {
    return blend.blendEnable &&
           std::max({blend.srcColorBlendFactor, blend.dstColorBlendFactor, blend.srcAlphaBlendFactor,
                     blend.dstAlphaBlendFactor}) >= VK_BLEND_FACTOR_SRC1_COLOR;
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
    const auto* provoking = findInput<VkPipelineRasterizationProvokingVertexStateCreateInfoEXT>(
        info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT);
    state.raster.lastVertexProvokes =
        provoking && provoking->provokingVertexMode == VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT;
    state.raster.depthClamp = info.depthClampEnable;
    state.raster.polygonMode = uint16_t(info.polygonMode);
    state.values.lineWidth = info.lineWidth;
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
    state.raster.sampleShading =
        info.sampleShadingEnable && info.minSampleShading * float(info.rasterizationSamples) > 1;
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
    if (!info.logicOpEnable) return;
    state.logicOp = info.logicOp;
    for (VkPipelineColorBlendAttachmentState& blend : state.blends) blend.blendEnable = VK_FALSE;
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
    const uint32_t slots = slotsDrawn(info);
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) state.aspects |= slots >> slot & 1 ? aspectOfSlot(slot) : 0;
    if ((state.aspects & ~VK_IMAGE_ASPECT_COLOR_BIT) && info.pDepthStencilState) read(state, *info.pDepthStencilState);
    if ((state.aspects & VK_IMAGE_ASPECT_COLOR_BIT) && info.pColorBlendState) read(state, *info.pColorBlendState);
    for (uint32_t slot = 0; slot < raster::kMaxColourAttachments; ++slot) {
        if (state.blends[slot].colorWriteMask) state.usedColours |= slots & 1U << slot;
    }
    if (usesSecondSource(state.blends[0])) state.usedColours |= 1U << raster::kSecondSourceLocation;
    return state;
}

}  // namespace vitrine
