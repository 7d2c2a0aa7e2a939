// The pipelines that a scene draws with.
#pragma once
#include "vulkan_targets.h"

#include "blur.frag.h"
#include "boxes.frag.h"
#include "cutout.frag.h"
#include "mesh.vert.h"
#include "rounded.frag.h"
#include "text.frag.h"
#include "ui.frag.h"
#include "ui.vert.h"
#include "video.frag.h"

struct QuadVertex {
    float x, y, u, v;
    Colour tint;
};

class Pipelines {
public:
    static constexpr uint32_t kFragmentConstants = 80;  // their offset, after the vertex shader's

    Pipelines(VkDevice device, const Options& o, const Targets& targets, VkDescriptorSetLayout textures)
        : device_(device), targets_(targets), mesh_(o.scene == "mesh") {
        const VkPushConstantRange ranges[]{{VK_SHADER_STAGE_VERTEX_BIT, 0, kFragmentConstants},
                                           {VK_SHADER_STAGE_FRAGMENT_BIT, kFragmentConstants, 8}};
        const VkPipelineLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                                .setLayoutCount = 1,
                                                .pSetLayouts = &textures,
                                                .pushConstantRangeCount = 2,
                                                .pPushConstantRanges = ranges};
        CHECK(vkCreatePipelineLayout(device, &layout, nullptr, &layout_));
        const Stencil stencil = o.with(Choice::Stencil) ? Stencil::Test : Stencil::Off;
        opaque_ = create(fragmentShader(o), false, stencil);
        if (!mesh_) blended_ = create(fragmentShader(o), true, stencil);
        if (o.with(Choice::Stencil)) mask_ = create(ui_frag, false, Stencil::Write);
    }

    VkPipelineLayout layout() const { return layout_; }
    VkPipeline painting(bool blend) const { return blend ? blended_ : opaque_; }
    VkPipeline masking() const { return mask_; }

private:
    using Code = std::span<const uint32_t>;
    enum class Stencil { Off, Write, Test };

    static Code fragmentShader(const Options& o) {
        const std::map<std::string, Code> own{{"rounded", rounded_frag},
                                              {"text", text_frag},
                                              {"boxes", boxes_frag},
                                              {"blur", blur_frag},
                                              {"video", video_frag}};
        if (own.contains(o.scene)) return own.at(o.scene);
        return o.with(Choice::Cutout) ? Code(cutout_frag) : Code(ui_frag);
    }

    VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits kind, Code code) const {
        const VkShaderModuleCreateInfo info{
            .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()};
        VkShaderModule module;
        CHECK(vkCreateShaderModule(device_, &info, nullptr, &module));
        return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                .stage = kind,
                .module = module,
                .pName = "main"};
    }

    VkPipelineVertexInputStateCreateInfo vertexInput() const {
        static constexpr VkVertexInputBindingDescription kQuadBinding{0, sizeof(QuadVertex)},
            kMeshBinding{0, sizeof(MeshVertex)};
        static constexpr VkVertexInputAttributeDescription kQuad[]{{0, 0, VK_FORMAT_R32G32_SFLOAT, 0},
                                                                   {1, 0, VK_FORMAT_R32G32_SFLOAT, 8},
                                                                   {2, 0, VK_FORMAT_R8G8B8A8_UNORM, 16}};
        static constexpr VkVertexInputAttributeDescription kMesh[]{{0, 0, VK_FORMAT_R32G32B32_SFLOAT, 0},
                                                                   {1, 0, VK_FORMAT_R32G32_SFLOAT, 12},
                                                                   {2, 0, VK_FORMAT_R32G32B32_SFLOAT, 20}};
        return {.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                .vertexBindingDescriptionCount = 1,
                .pVertexBindingDescriptions = mesh_ ? &kMeshBinding : &kQuadBinding,
                .vertexAttributeDescriptionCount = 3,
                .pVertexAttributeDescriptions = mesh_ ? kMesh : kQuad};
    }

    VkPipelineDepthStencilStateCreateInfo depthAndStencil(Stencil stencil) const {
        const bool writes = stencil == Stencil::Write;
        const VkStencilOpState face{.passOp = writes ? VK_STENCIL_OP_REPLACE : VK_STENCIL_OP_KEEP,
                                    .compareOp = writes ? VK_COMPARE_OP_ALWAYS : VK_COMPARE_OP_EQUAL,
                                    .compareMask = 255,
                                    .writeMask = 255,
                                    .reference = 1};
        return {.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                .depthTestEnable = mesh_,
                .depthWriteEnable = mesh_,
                .depthCompareOp = VK_COMPARE_OP_LESS,
                .stencilTestEnable = stencil != Stencil::Off,
                .front = face,
                .back = face};
    }

    VkPipeline create(Code fragment, bool blend, Stencil stencil) const {
        const VkPipelineShaderStageCreateInfo stages[]{
            stage(VK_SHADER_STAGE_VERTEX_BIT, mesh_ ? Code(mesh_vert) : Code(ui_vert)),
            stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment)};
        const VkPipelineVertexInputStateCreateInfo input = vertexInput();
        const VkPipelineInputAssemblyStateCreateInfo assembly{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
            .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
        const VkRect2D scissor{{0, 0}, targets_.extent()};
        const VkViewport viewport{0, 0, float(scissor.extent.width), float(scissor.extent.height), 0, 1};
        const VkPipelineViewportStateCreateInfo view{
            VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, &viewport, 1, &scissor};
        const VkPipelineRasterizationStateCreateInfo raster{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
            .cullMode = VkCullModeFlags(mesh_ ? VK_CULL_MODE_BACK_BIT : VK_CULL_MODE_NONE),
            .lineWidth = 1};
        const VkPipelineMultisampleStateCreateInfo samples{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
            .rasterizationSamples = targets_.samples()};
        const VkPipelineDepthStencilStateCreateInfo depth = depthAndStencil(stencil);
        const VkPipelineColorBlendAttachmentState over{.blendEnable = blend,
                                                       .srcColorBlendFactor = VK_BLEND_FACTOR_SRC_ALPHA,
                                                       .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                       .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
                                                       .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                       .colorWriteMask = stencil == Stencil::Write ? 0U : 15U};
        const VkPipelineColorBlendStateCreateInfo blending{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
            .attachmentCount = 1,
            .pAttachments = &over};
        const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                                .stageCount = 2,
                                                .pStages = stages,
                                                .pVertexInputState = &input,
                                                .pInputAssemblyState = &assembly,
                                                .pViewportState = &view,
                                                .pRasterizationState = &raster,
                                                .pMultisampleState = &samples,
                                                .pDepthStencilState = &depth,
                                                .pColorBlendState = &blending,
                                                .layout = layout_,
                                                .renderPass = targets_.pass()};
        VkPipeline made;
        CHECK(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &made));
        return made;
    }

    VkDevice device_;
    const Targets& targets_;
    const bool mesh_;
    VkPipelineLayout layout_;
    VkPipeline opaque_, blended_, mask_;
};
