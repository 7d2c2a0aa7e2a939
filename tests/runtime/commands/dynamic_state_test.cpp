// The vkCmdSet commands. Each pipeline holds a value that would give another picture.
#include <bit>

#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkExtent2D kExtent{16, 16};
constexpr VkFormat kDepthStencil = VK_FORMAT_D32_SFLOAT_S8_UINT;
constexpr Quad kLeft{{-1, -1, 0, 1}, {1, 1, 1, 1}, 0.5F}, kRight{{0, -1, 1, 1}, {1, 1, 1, 1}, 0.5F};
// Mirrored, and so facing the other way.
constexpr Quad kRightFacingFront{{1, -1, 0, 1}, {1, 1, 1, 1}, 0.5F};

Words halves(uint32_t left, uint32_t right) {
    return picture(kExtent, [=](uint32_t x, uint32_t) { return x < 8 ? left : right; });
}

}  // namespace

TEST_GROUP(DynamicState) {
    Gpu gpu;
    TestImage colour = gpu.image(), depthStencil = gpu.image({.format = kDepthStencil});

    void begin(float depth = 1, uint32_t stencil = 0) {
        const VkClearValue clear{.depthStencil = {depth, stencil}};
        const VkRenderingAttachmentInfo target = attachment(colour, &kClearBlack),
                                        tests = attachment(depthStencil, &clear);
        VkRenderingInfo info = renderingInfo(kExtent, &target);
        info.pDepthAttachment = info.pStencilAttachment = &tests;
        vkCmdBeginRenderingKHR(gpu.begin(), &info);
        gpu.setViewport(kExtent);
    }

    void end() {
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.finish();
    }

    VkPipeline pipeline(std::vector<VkDynamicState> states, std::function<void(PipelineState&)> adjust = {}) {
        return gpu.pipeline(
            {.depthFormat = kDepthStencil, .dynamicStates = std::move(states), .adjust = std::move(adjust)});
    }

    VkPipeline stencilPipeline(std::vector<VkDynamicState> states, const VkStencilOpState& faces) {
        return pipeline(std::move(states), [&](PipelineState& state) {
            state.depthStencil.stencilTestEnable = VK_TRUE;
            state.depthStencil.front = state.depthStencil.back = faces;
        });
    }

    Words depths() { return gpu.read(depthStencil, 0, VK_IMAGE_ASPECT_DEPTH_BIT); }

    Words stencils() {
        const Words packed = gpu.read(depthStencil, 0, VK_IMAGE_ASPECT_STENCIL_BIT);
        return picture(kExtent, [&](uint32_t x, uint32_t y) { return packed[y * 4 + x / 4] >> x % 4 * 8 & 0xFF; });
    }
};

TEST(DynamicState, StencilReferenceAndWriteMaskAreSetForEachFace) {
    VkPipeline replace = stencilPipeline({VK_DYNAMIC_STATE_STENCIL_REFERENCE, VK_DYNAMIC_STATE_STENCIL_WRITE_MASK},
                                         {.passOp = VK_STENCIL_OP_REPLACE, .compareOp = VK_COMPARE_OP_ALWAYS});
    begin(1, 0x81);
    vkCmdSetStencilReference(gpu.commands, VK_STENCIL_FACE_FRONT_AND_BACK, 0x56);
    vkCmdSetStencilReference(gpu.commands, VK_STENCIL_FACE_FRONT_BIT, 0x34);
    vkCmdSetStencilWriteMask(gpu.commands, VK_STENCIL_FACE_FRONT_BIT, 0xF0);
    vkCmdSetStencilWriteMask(gpu.commands, VK_STENCIL_FACE_BACK_BIT, 0x0F);
    gpu.draw(replace, kLeft);
    gpu.draw(replace, kRightFacingFront);
    end();
    CHECK_WORDS(halves(0x86, 0x31), stencils());
}

TEST(DynamicState, StencilCompareMaskChoosesTheBitsThatCount) {
    VkPipeline equal =
        stencilPipeline({VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK}, {.compareOp = VK_COMPARE_OP_EQUAL, .reference = 0x15});
    begin(1, 0x25);
    vkCmdSetStencilCompareMask(gpu.commands, VK_STENCIL_FACE_FRONT_AND_BACK, 0x0F);
    gpu.draw(equal, kLeft);
    vkCmdSetStencilCompareMask(gpu.commands, VK_STENCIL_FACE_FRONT_AND_BACK, 0xF0);
    gpu.draw(equal, kRight);
    end();
    CHECK_WORDS(halves(kWhite, kBlack), gpu.read(colour));
}

TEST(DynamicState, StaticStateReplacesWhatWasSet) {
    VkPipeline fixed = stencilPipeline(
        {}, {.passOp = VK_STENCIL_OP_REPLACE, .compareOp = VK_COMPARE_OP_ALWAYS, .writeMask = 0xFF, .reference = 9});
    begin();
    vkCmdSetStencilReference(gpu.commands, VK_STENCIL_FACE_FRONT_AND_BACK, 3);
    gpu.draw(fixed, kLeft);
    end();
    CHECK_WORDS(halves(9, 0), stencils());
}

TEST(DynamicState, DepthBiasIsAddedAndClamped) {
    VkPipeline biased =
        pipeline({VK_DYNAMIC_STATE_DEPTH_BIAS}, [](PipelineState& state) { state.raster.depthBiasEnable = VK_TRUE; });
    begin();
    // One unit of a float depth of 0.5 is 2^-24.
    vkCmdSetDepthBias(gpu.commands, 1 << 22, 0, 0);
    gpu.draw(biased, kLeft);
    vkCmdSetDepthBias(gpu.commands, 1 << 22, 0.125F, 0);
    gpu.draw(biased, kRight);
    end();
    CHECK_WORDS(halves(std::bit_cast<uint32_t>(0.75F), std::bit_cast<uint32_t>(0.625F)), depths());
}

TEST(DynamicState, DepthBiasWaitsForAPipelineThatEnablesIt) {
    VkPipeline plain = pipeline({VK_DYNAMIC_STATE_DEPTH_BIAS});
    VkPipeline biased =
        pipeline({VK_DYNAMIC_STATE_DEPTH_BIAS}, [](PipelineState& state) { state.raster.depthBiasEnable = VK_TRUE; });
    begin();
    vkCmdSetDepthBias(gpu.commands, -(1 << 22), 0, 0);
    gpu.draw(plain, kLeft);
    gpu.draw(biased, kRight);
    end();
    CHECK_WORDS(halves(std::bit_cast<uint32_t>(0.5F), std::bit_cast<uint32_t>(0.25F)), depths());
}

TEST(DynamicState, BlendConstantsApplyToTheDrawsThatFollow) {
    VkPipeline tinted = pipeline({VK_DYNAMIC_STATE_BLEND_CONSTANTS}, [](PipelineState& state) {
        state.attachment.blendEnable = VK_TRUE;
        state.attachment.srcColorBlendFactor = VK_BLEND_FACTOR_CONSTANT_COLOR;
    });
    // The second frame differs from the first in the constants alone.
    for (const bool swapped : {false, true}) {
        begin();
        vkCmdSetBlendConstants(gpu.commands, (swapped ? kClearBlue : kClearRed).color.float32);
        gpu.draw(tinted, kLeft);
        vkCmdSetBlendConstants(gpu.commands, (swapped ? kClearRed : kClearBlue).color.float32);
        gpu.draw(tinted, kRight);
        end();
        CHECK_WORDS(swapped ? halves(kBlue, kRed) : halves(kRed, kBlue), gpu.read(colour));
    }
}

TEST(DynamicState, LineOfWidthOneCoversOneRowAndDepthBoundsNeedTheirTest) {
    VkPipeline lines = pipeline({VK_DYNAMIC_STATE_LINE_WIDTH, VK_DYNAMIC_STATE_DEPTH_BOUNDS}, [](PipelineState& state) {
        state.assembly.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
    });
    begin();
    vkCmdSetLineWidth(gpu.commands, 1);
    vkCmdSetDepthBounds(gpu.commands, 0, 0.25F);
    constexpr float kRowEight = 1.0F / 16;
    gpu.draw(lines, {{-1, kRowEight, 1, kRowEight}});
    end();
    CHECK_WORDS(picture(kExtent, [](uint32_t, uint32_t y) { return y == 8 ? kWhite : kBlack; }), gpu.read(colour));
}

TEST(DynamicState, CullModeAndFrontFaceDecideWhatIsDrawn) {
    VkPipeline culling = pipeline({VK_DYNAMIC_STATE_CULL_MODE, VK_DYNAMIC_STATE_FRONT_FACE});
    for (const VkFrontFace front : {VK_FRONT_FACE_COUNTER_CLOCKWISE, VK_FRONT_FACE_CLOCKWISE}) {
        begin();
        vkCmdSetCullModeEXT(gpu.commands, VK_CULL_MODE_BACK_BIT);
        vkCmdSetFrontFaceEXT(gpu.commands, front);
        gpu.draw(culling, kLeft);
        gpu.draw(culling, kRightFacingFront);
        end();
        CHECK_WORDS(front == VK_FRONT_FACE_CLOCKWISE ? halves(kWhite, kBlack) : halves(kBlack, kWhite),
                    gpu.read(colour));
    }
}

TEST(DynamicState, DepthTestWriteCompareAndBiasAreSwitched) {
    VkPipeline tested = pipeline(
        {VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
         VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE, VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE},
        [](PipelineState& state) { state.raster.depthBiasConstantFactor = 1 << 22; });
    for (const bool testsAndWrites : {true, false}) {
        begin(0.25F);
        vkCmdSetDepthBoundsTestEnableEXT(gpu.commands, VK_FALSE);
        vkCmdSetDepthBiasEnableEXT(gpu.commands, VK_TRUE);
        vkCmdSetDepthCompareOpEXT(gpu.commands, testsAndWrites ? VK_COMPARE_OP_GREATER : VK_COMPARE_OP_NEVER);
        vkCmdSetDepthTestEnableEXT(gpu.commands, testsAndWrites);
        vkCmdSetDepthWriteEnableEXT(gpu.commands, VK_TRUE);
        gpu.draw(tested, kLeft);
        vkCmdSetDepthWriteEnableEXT(gpu.commands, VK_FALSE);
        gpu.draw(tested, kRight);
        end();
        CHECK_WORDS(halves(kWhite, kWhite), gpu.read(colour));
        CHECK_WORDS(halves(std::bit_cast<uint32_t>(testsAndWrites ? 0.75F : 0.25F), std::bit_cast<uint32_t>(0.25F)),
                    depths());
    }
}

TEST(DynamicState, StencilOperationsApplyOnceTheTestIsOn) {
    VkPipeline counting =
        pipeline({VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE, VK_DYNAMIC_STATE_STENCIL_OP}, [](PipelineState& state) {
            state.depthStencil.front.writeMask = state.depthStencil.back.writeMask = 0xFF;
            state.depthStencil.depthTestEnable = VK_FALSE;
        });
    constexpr VkStencilOp kKeep = VK_STENCIL_OP_KEEP;
    begin(1, 5);
    vkCmdSetStencilOpEXT(gpu.commands, VK_STENCIL_FACE_BACK_BIT, kKeep, VK_STENCIL_OP_INCREMENT_AND_WRAP, kKeep,
                         VK_COMPARE_OP_ALWAYS);
    vkCmdSetStencilOpEXT(gpu.commands, VK_STENCIL_FACE_FRONT_BIT, VK_STENCIL_OP_INVERT, kKeep, kKeep,
                         VK_COMPARE_OP_NEVER);
    for (const VkBool32 on : {VK_FALSE, VK_TRUE}) {
        vkCmdSetStencilTestEnableEXT(gpu.commands, on);
        gpu.draw(counting, kLeft);
        gpu.draw(counting, kRightFacingFront);
    }
    end();
    CHECK_WORDS(halves(6, 0xFA), stencils());
}

TEST(DynamicState, TopologyRestartAndDiscardOverrideThePipeline) {
    VkPipeline assembling = pipeline({VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY, VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE,
                                      VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE},
                                     [](PipelineState& state) {
                                         state.assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
                                         state.raster.rasterizerDiscardEnable = VK_TRUE;
                                     });
    const uint16_t indices[] = {0, 0xFFFF, 0, 1, 2, 3};
    begin();
    vkCmdSetPrimitiveTopologyEXT(gpu.commands, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
    vkCmdSetPrimitiveRestartEnableEXT(gpu.commands, VK_TRUE);
    vkCmdSetRasterizerDiscardEnableEXT(gpu.commands, VK_TRUE);
    gpu.draw(assembling, kRight);
    // Their features are off, so these change nothing.
    vkCmdSetLogicOpEXT(gpu.commands, VK_LOGIC_OP_CLEAR);
    vkCmdSetPatchControlPointsEXT(gpu.commands, 3);
    vkCmdSetRasterizerDiscardEnableEXT(gpu.commands, VK_FALSE);
    vkCmdPushConstants(gpu.commands, gpu.pipelineLayout, VK_SHADER_STAGE_ALL, 0, sizeof kLeft, &kLeft);
    vkCmdBindIndexBuffer(gpu.commands, gpu.buffer(sizeof indices, indices).buffer, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(gpu.commands, 6, 1, 0, 0, 0);
    end();
    CHECK_WORDS(halves(kWhite, kBlack), gpu.read(colour));
}

TEST(DynamicState, ViewportAndScissorComeWithTheirCounts) {
    const VkDynamicState states[] = {VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT};
    const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0, 2,
                                                   states};
    VkPipeline counted = pipeline({}, [&](PipelineState& state) {
        state.viewport.viewportCount = state.viewport.scissorCount = 0;
        state.info.pDynamicState = &dynamic;
    });
    const VkViewport viewport{4, 0, 4, 16, 0, 1};
    const VkRect2D scissor{{0, 2}, {16, 3}};
    begin();
    vkCmdSetViewportWithCountEXT(gpu.commands, 1, &viewport);
    vkCmdSetScissorWithCountEXT(gpu.commands, 1, &scissor);
    gpu.draw(counted, {});
    end();
    CHECK_WORDS(picture(kExtent, [](uint32_t x, uint32_t y) { return x - 4 < 4 && y - 2 < 3 ? kWhite : kBlack; }),
                gpu.read(colour));
}

}  // namespace vitrine::test
