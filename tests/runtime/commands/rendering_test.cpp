// Dynamic rendering and render passes, judged by the pixels that they leave.
#include <algorithm>
#include <cstdint>

#include "swap_input.frag.h"
#include "tests/runtime/fixture.h"
#include "view_colour.frag.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkExtent2D kExtent{16, 16};
constexpr Quad kGreenLeft{{-1, -1, 0, 1}, {0, 1, 0, 1}};
constexpr Quad kWhiteRight{{0, -1, 1, 1}};
constexpr VkClearValue kFarDepth{.depthStencil = {1, 0}};

VkAttachmentDescription describe(VkAttachmentStoreOp store) {
    return {.format = VK_FORMAT_R8G8B8A8_UNORM,
            .samples = VK_SAMPLE_COUNT_1_BIT,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
            .storeOp = store,
            .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
}

constexpr VkAttachmentReference kFirst{0, VK_IMAGE_LAYOUT_GENERAL}, kSecond{1, VK_IMAGE_LAYOUT_GENERAL};

class RenderingTest : public Utest {
public:
    // The left and right halves of a layer each have one value.
    void checkHalves(const TestImage& image, uint32_t left, uint32_t right, uint32_t layer = 0) {
        const std::vector<uint32_t> texels = gpu.read(image, layer);
        for (size_t i = 0; i < texels.size(); ++i) UNSIGNED_LONGS_EQUAL(i % 16 < 8 ? left : right, texels[i]);
    }

    void begin(const VkRenderingInfo& info) {
        vkCmdBeginRenderingKHR(gpu.commands, &info);
        gpu.setViewport(kExtent);
    }

    void end() {
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.finish();
    }

    VkQueryPool occlusionQueries(uint32_t count) {
        VkQueryPool pool =
            gpu.create(vkCreateQueryPool, vkDestroyQueryPool,
                       {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_OCCLUSION, count});
        vkCmdResetQueryPool(gpu.commands, pool, 0, count);
        return pool;
    }

    void beginPass(VkRenderPass pass, const std::vector<VkImageView>& views,
                   const std::vector<VkClearValue>& clears = {kClearRed, kClearBlack}) {
        VkFramebuffer framebuffer = gpu.create(vkCreateFramebuffer, vkDestroyFramebuffer,
                                               {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass,
                                                uint32_t(views.size()), views.data(), 16, 16, 1});
        const VkRenderPassBeginInfo info{
            VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, pass, framebuffer, {{}, kExtent}, 2, clears.data()};
        vkCmdBeginRenderPass(gpu.commands, &info, VK_SUBPASS_CONTENTS_INLINE);
        gpu.setViewport(kExtent);
    }

    void endPass() {
        vkCmdEndRenderPass(gpu.commands);
        gpu.finish();
    }

    Gpu gpu;
    TestImage target = gpu.image();
    VkRenderingAttachmentInfo colour = attachment(target, &kClearRed);
    VkRenderingInfo info = renderingInfo(kExtent, &colour);
};

}  // namespace

TEST_GROUP_BASE(Rendering, RenderingTest){};

TEST(Rendering, ClearsOnlyTheRenderArea) {
    gpu.upload(target, std::vector<uint32_t>(256, kBlue));
    gpu.begin();
    info.renderArea = {{8, 0}, {8, 16}};
    begin(info);
    end();
    checkHalves(target, kBlue, kRed);
}

TEST(Rendering, NoneOperationsLeaveTheImageAlone) {
    gpu.upload(target, std::vector<uint32_t>(256, kBlue));
    gpu.begin();
    colour.loadOp = VK_ATTACHMENT_LOAD_OP_NONE_EXT;
    colour.storeOp = VK_ATTACHMENT_STORE_OP_NONE;
    begin(info);
    end();
    checkHalves(target, kBlue, kBlue);
}

TEST(Rendering, NullColourViewStillCountsSamples) {
    VkQueryPool pool = occlusionQueries(1);
    colour.imageView = VK_NULL_HANDLE;
    begin(info);
    vkCmdBeginQuery(gpu.commands, pool, 0, VK_QUERY_CONTROL_PRECISE_BIT);
    gpu.draw(gpu.pipeline({.colourFormat = VK_FORMAT_UNDEFINED}), kGreenLeft);
    vkCmdEndQuery(gpu.commands, pool, 0);
    end();
    uint32_t samples = 0;
    require(vkGetQueryPoolResults(gpu.device, pool, 0, 1, sizeof samples, &samples, sizeof samples, 0));
    LONGS_EQUAL(128, samples);
}

TEST(Rendering, ResumesInAnotherCommandBufferWithDepthThatIsNotStored) {
    VkPipeline tested = gpu.pipeline({.depthFormat = VK_FORMAT_D16_UNORM});
    VkRenderingAttachmentInfo depth = attachment(gpu.image({.format = VK_FORMAT_D16_UNORM}), &kFarDepth);
    depth.storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    info.pDepthAttachment = &depth;
    const VkCommandBuffer halves[] = {gpu.commands, gpu.newCommands()};
    for (const bool resuming : {false, true}) {
        gpu.commands = halves[resuming];
        info.flags = resuming ? VK_RENDERING_RESUMING_BIT : VK_RENDERING_SUSPENDING_BIT;
        begin(info);
        gpu.draw(tested, resuming ? Quad{.depth = 0.5F} : kGreenLeft);
        vkCmdEndRenderingKHR(gpu.commands);
        require(vkEndCommandBuffer(gpu.commands));
    }
    const VkSubmitInfo both{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 2, .pCommandBuffers = halves};
    require(vkQueueSubmit(gpu.queue, 1, &both, VK_NULL_HANDLE));
    require(vkQueueWaitIdle(gpu.queue));
    checkHalves(target, kGreen, kWhite);
}

TEST(Rendering, ResolvesColourAndDepth) {
    constexpr VkFormat kDepthFormat = VK_FORMAT_D32_SFLOAT;
    const TestImage resolvedDepth = gpu.image({.format = kDepthFormat});
    colour = attachment(gpu.image({.samples = VK_SAMPLE_COUNT_4_BIT}), &kClearRed);
    colour.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
    colour.resolveImageView = target.view;
    VkRenderingAttachmentInfo depth =
        attachment(gpu.image({.format = kDepthFormat, .samples = VK_SAMPLE_COUNT_4_BIT}), &kFarDepth);
    depth.resolveMode = VK_RESOLVE_MODE_MIN_BIT;
    depth.resolveImageView = resolvedDepth.view;
    colour.storeOp = depth.storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    info.pDepthAttachment = &depth;
    begin(info);
    // The right edge halves the first column, so two of its four samples are covered.
    gpu.draw(gpu.pipeline({.depthFormat = kDepthFormat, .samples = VK_SAMPLE_COUNT_4_BIT}),
             {{-1, -1, -0.9375F, 1}, {1, 1, 0, 1}});
    end();
    const std::vector<uint32_t> texels = gpu.read(target),
                                depths = gpu.read(resolvedDepth, 0, VK_IMAGE_ASPECT_DEPTH_BIT);
    DOUBLES_EQUAL(127.5, texels[0] >> 8 & 0xFF, 0.6);
    UNSIGNED_LONGS_EQUAL(kRed, texels[1]);
    UNSIGNED_LONGS_EQUAL(0, depths[0]);
    UNSIGNED_LONGS_EQUAL(0x3F800000, depths[1]);
}

TEST(Rendering, EachViewIsDrawnAndCountedFromASecondary) {
    const TestImage layers = gpu.image({.layers = 3});
    VkQueryPool pool = occlusionQueries(2);
    const VkImageSubresourceRange all{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, VK_REMAINING_ARRAY_LAYERS};
    vkCmdClearColorImage(gpu.commands, layers.image, VK_IMAGE_LAYOUT_GENERAL, &kClearBlue.color, 1, &all);

    const VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
    const VkCommandBufferInheritanceRenderingInfo inherited{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
                                                            nullptr,
                                                            0,
                                                            0b101,
                                                            1,
                                                            &format,
                                                            VK_FORMAT_UNDEFINED,
                                                            VK_FORMAT_UNDEFINED,
                                                            VK_SAMPLE_COUNT_1_BIT};
    const VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, &inherited};
    VkCommandBuffer secondary = gpu.newCommands(&inheritance);
    std::swap(gpu.commands, secondary);
    gpu.setViewport(kExtent);
    vkCmdBeginQuery(gpu.commands, pool, 0, VK_QUERY_CONTROL_PRECISE_BIT);
    gpu.draw(gpu.pipeline({.fragmentShader = view_colour_frag, .viewMask = 0b101}), kGreenLeft);
    vkCmdEndQuery(gpu.commands, pool, 0);
    require(vkEndCommandBuffer(gpu.commands));
    std::swap(gpu.commands, secondary);

    colour = attachment(layers, &kClearBlack);
    info.viewMask = 0b101;
    info.flags = VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
    vkCmdBeginRenderingKHR(gpu.commands, &info);
    vkCmdExecuteCommands(gpu.commands, 1, &secondary);
    end();
    checkHalves(layers, kRed, kBlack, 0);
    checkHalves(layers, kBlue, kBlue, 1);
    checkHalves(layers, kBlue, kBlack, 2);
    uint32_t samples[2] = {};
    require(vkGetQueryPoolResults(gpu.device, pool, 0, 2, sizeof samples, samples, sizeof *samples, 0));
    LONGS_EQUAL(256, samples[0] + samples[1]);
}

TEST(Rendering, EachViewStartsFromTheStateBeforeThePass) {
    const TestImage layers = gpu.image({.layers = 2});
    VkPipeline solid = gpu.pipeline({.viewMask = 0b11});
    vkCmdBindPipeline(gpu.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, solid);
    vkCmdPushConstants(gpu.commands, gpu.pipelineLayout, VK_SHADER_STAGE_ALL, 0, sizeof kGreenLeft, &kGreenLeft);
    colour = attachment(layers, &kClearBlack);
    info.viewMask = 0b11;
    begin(info);
    vkCmdDraw(gpu.commands, 4, 1, 0, 0);
    gpu.draw(solid, kWhiteRight);
    end();
    checkHalves(layers, kGreen, kWhite, 1);
}

TEST(Rendering, LayersAreAllClearedButOnlyTheFirstIsDrawn) {
    const TestImage layers = gpu.image({.layers = 3});
    colour = attachment(layers, &kClearRed);
    info.layerCount = 3;
    begin(info);
    gpu.draw(gpu.pipeline(), kGreenLeft);
    const VkClearAttachment blue{VK_IMAGE_ASPECT_COLOR_BIT, 0, kClearBlue};
    const VkClearRect rightOfSecond{{{8, 0}, {8, 16}}, 1, 1};
    vkCmdClearAttachments(gpu.commands, 1, &blue, 1, &rightOfSecond);
    end();
    checkHalves(layers, kGreen, kRed, 0);
    checkHalves(layers, kRed, kBlue, 1);
    checkHalves(layers, kRed, kRed, 2);
}

TEST(Rendering, DynamicStateOutlivesAPipelineBindAndIndirectDrawsUseIt) {
    const VkDrawIndirectCommand draws[] = {{4, 0}, {4, 1}};
    const TestBuffer parameters = gpu.buffer(sizeof draws, draws);
    begin(info);
    const VkRect2D right{{8, 0}, {8, 16}};
    const Quad everything;
    vkCmdSetScissor(gpu.commands, 0, 1, &right);
    vkCmdBindPipeline(gpu.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, gpu.pipeline());
    vkCmdPushConstants(gpu.commands, gpu.pipelineLayout, VK_SHADER_STAGE_ALL, 0, sizeof everything, &everything);
    vkCmdDrawIndirect(gpu.commands, parameters.buffer, 0, 2, sizeof *draws);
    end();
    checkHalves(target, kRed, kWhite);
}

TEST(Rendering, OnlyAShaderOffTheFastPathIsReported) {
    gpu.pipeline({.textured = true});
    STRCMP_EQUAL("", gpu.messages().c_str());
    gpu.pipeline({.fragmentShader = swap_input_frag});
    STRCMP_CONTAINS("stage program", gpu.messages().c_str());
}

TEST_GROUP_BASE(RenderPass, RenderingTest){};

TEST(RenderPass, LaterSubpassReadsAnAttachmentThatIsNotStored) {
    const TestImage between = gpu.image();
    const VkAttachmentDescription attachments[] = {describe(VK_ATTACHMENT_STORE_OP_DONT_CARE),
                                                   describe(VK_ATTACHMENT_STORE_OP_STORE)};
    const VkSubpassDescription subpasses[] = {{0, VK_PIPELINE_BIND_POINT_GRAPHICS, 0, nullptr, 1, &kFirst},
                                              {0, VK_PIPELINE_BIND_POINT_GRAPHICS, 1, &kFirst, 1, &kSecond}};
    VkRenderPass pass =
        gpu.create(vkCreateRenderPass, vkDestroyRenderPass,
                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 2, attachments, 2, subpasses});
    beginPass(pass, {between.view, target.view});
    gpu.draw(gpu.pipeline({.renderPass = pass}), kGreenLeft);
    vkCmdNextSubpass(gpu.commands, VK_SUBPASS_CONTENTS_INLINE);
    gpu.draw(gpu.pipeline({.fragmentShader = swap_input_frag, .renderPass = pass, .subpass = 1}), {},
             gpu.descriptors({}, {}, between.view));
    endPass();
    checkHalves(target, kGreen, kBlue);
}

TEST(RenderPass, SubpassReadsItsOwnAttachmentAfterABarrier) {
    const VkAttachmentDescription only = describe(VK_ATTACHMENT_STORE_OP_STORE);
    const VkSubpassDescription subpass{0, VK_PIPELINE_BIND_POINT_GRAPHICS, 1, &kFirst, 1, &kFirst};
    VkRenderPass pass = gpu.create(vkCreateRenderPass, vkDestroyRenderPass,
                                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &only, 1, &subpass});
    VkPipeline swapping = gpu.pipeline({.fragmentShader = swap_input_frag, .renderPass = pass});
    beginPass(pass, {target.view});
    gpu.draw(swapping, {}, gpu.descriptors({}, {}, target.view));
    const VkDependencyInfo byRegion{VK_STRUCTURE_TYPE_DEPENDENCY_INFO, nullptr, VK_DEPENDENCY_BY_REGION_BIT};
    vkCmdPipelineBarrier2KHR(gpu.commands, &byRegion);
    gpu.draw(swapping, kWhiteRight);
    endPass();
    checkHalves(target, kBlue, kRed);

    beginPass(pass, {target.view});
    gpu.draw(swapping, kWhiteRight, gpu.descriptors({}, {}, target.view));
    vkCmdPipelineBarrier(gpu.commands, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_DEPENDENCY_BY_REGION_BIT, 0, nullptr, 0, nullptr, 0,
                         nullptr);
    gpu.draw(swapping, {});
    endPass();
    checkHalves(target, kBlue, kRed);
}

TEST(RenderPass, ResolveAttachmentIsClearedInTheAspectThatIsNotResolved) {
    constexpr VkFormat kFormat = VK_FORMAT_D32_SFLOAT_S8_UINT;
    const TestImage samples = gpu.image({.format = kFormat, .samples = VK_SAMPLE_COUNT_4_BIT}),
                    resolved = gpu.image({.format = kFormat});
    const auto cleared = [](VkSampleCountFlagBits count) {
        return VkAttachmentDescription2{.sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
                                        .format = kFormat,
                                        .samples = count,
                                        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                        .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    };
    const VkAttachmentDescription2 attachments[] = {cleared(VK_SAMPLE_COUNT_4_BIT), cleared(VK_SAMPLE_COUNT_1_BIT)};
    const VkAttachmentReference2 first{VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, nullptr, 0, VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference2 second{VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, nullptr, 1, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescriptionDepthStencilResolve onlyStencil{
        VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE, nullptr, VK_RESOLVE_MODE_NONE,
        VK_RESOLVE_MODE_MAX_BIT, &second};
    const VkSubpassDescription2 subpass{
        .sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2, .pNext = &onlyStencil, .pDepthStencilAttachment = &first};
    VkRenderPass pass =
        gpu.create(vkCreateRenderPass2KHR, vkDestroyRenderPass,
                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2, nullptr, 0, 2, attachments, 1, &subpass});
    beginPass(pass, {samples.view, resolved.view}, {{.depthStencil = {0.5F, 7}}, {.depthStencil = {1, 9}}});
    endPass();
    UNSIGNED_LONGS_EQUAL(0x3F800000, gpu.read(resolved, 0, VK_IMAGE_ASPECT_DEPTH_BIT)[0]);
    UNSIGNED_LONGS_EQUAL(0x07070707, gpu.read(resolved, 0, VK_IMAGE_ASPECT_STENCIL_BIT)[0]);
}

TEST(RenderPass, EachViewIsClearedByTheFirstSubpassThatHasIt) {
    const TestImage layers = gpu.image({.layers = 2});
    const VkAttachmentDescription only = describe(VK_ATTACHMENT_STORE_OP_STORE);
    const std::vector<VkSubpassDescription> subpasses(2, {0, VK_PIPELINE_BIND_POINT_GRAPHICS, 0, nullptr, 1, &kFirst});
    const uint32_t masks[] = {0b01, 0b11};
    const VkRenderPassMultiviewCreateInfo multiview{VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, nullptr, 2,
                                                    masks};
    VkRenderPass pass =
        gpu.create(vkCreateRenderPass, vkDestroyRenderPass,
                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, &multiview, 0, 1, &only, 2, subpasses.data()});
    beginPass(pass, {layers.view});
    gpu.draw(gpu.pipeline({.renderPass = pass}), kGreenLeft);
    vkCmdNextSubpass(gpu.commands, VK_SUBPASS_CONTENTS_INLINE);
    gpu.draw(gpu.pipeline({.renderPass = pass, .subpass = 1}), kWhiteRight);
    endPass();
    checkHalves(layers, kGreen, kWhite, 0);
    checkHalves(layers, kRed, kWhite, 1);
}

}  // namespace vitrine::test
