// The second version of the render pass commands, and pipeline caches.
#include <cstdint>

#include "show_input.frag.h"
#include "swap_input.frag.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(RenderPass2) { Gpu gpu; };

TEST(RenderPass2, SecondSubpassReadsTheFirstWithinAnAreaOfAnySize) {
    const TestImage first = gpu.image(), second = gpu.image();
    gpu.upload(second, Words(256, kGreen));
    const VkAttachmentDescription2 cleared{.sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
                                           .format = VK_FORMAT_R8G8B8A8_UNORM,
                                           .samples = VK_SAMPLE_COUNT_1_BIT,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                           .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentDescription2 attachments[] = {cleared, cleared};
    const auto reference = [](uint32_t index) {
        return VkAttachmentReference2{VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, nullptr, index, VK_IMAGE_LAYOUT_GENERAL,
                                      VK_IMAGE_ASPECT_COLOR_BIT};
    };
    const VkAttachmentReference2 references[] = {reference(0), reference(1)};
    const VkSubpassDescription2 subpasses[] = {
        {.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2, .colorAttachmentCount = 1, .pColorAttachments = references},
        {.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
         .inputAttachmentCount = 1,
         .pInputAttachments = references,
         .colorAttachmentCount = 1,
         .pColorAttachments = references + 1}};
    VkRenderPass pass =
        gpu.create(vkCreateRenderPass2KHR, vkDestroyRenderPass,
                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2, nullptr, 0, 2, attachments, 2, subpasses});
    const VkImageView views[] = {first.view, second.view};
    VkFramebuffer framebuffer =
        gpu.create(vkCreateFramebuffer, vkDestroyFramebuffer,
                   {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass, 2, views, 16, 16, 1});
    VkExtent2D granularity{};
    vkGetRenderAreaGranularity(gpu.device, pass, &granularity);
    CHECK(granularity.width == 1 && granularity.height == 1);

    const VkClearValue clears[] = {kClearRed, kClearBlack};
    const VkRect2D area{{3, 5}, {7, 1}};
    const VkRenderPassBeginInfo begin{
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, pass, framebuffer, area, 2, clears};
    const VkSubpassBeginInfo subpassBegin{VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO};
    const VkSubpassEndInfo subpassEnd{VK_STRUCTURE_TYPE_SUBPASS_END_INFO};
    vkCmdBeginRenderPass2KHR(gpu.begin(), &begin, &subpassBegin);
    vkCmdNextSubpass2KHR(gpu.commands, &subpassBegin, &subpassEnd);
    gpu.setViewport(first.extent);
    vkCmdSetScissor(gpu.commands, 0, 1, &area);
    gpu.draw(gpu.pipeline({.fragmentShader = swap_input_frag, .renderPass = pass, .subpass = 1}), {},
             gpu.descriptors({}, {}, first.view));
    vkCmdEndRenderPass2KHR(gpu.commands, &subpassEnd);
    gpu.finish();
    CHECK_WORDS(picture(first.extent, [](uint32_t x, uint32_t y) { return x - 3 < 7 && y == 5 ? kBlue : kGreen; }),
                gpu.read(second));
}

TEST(RenderPass2, ShaderSeesTheDepthFromBeforeItsOwnWrite) {
    constexpr VkImageLayout kGeneral = VK_IMAGE_LAYOUT_GENERAL;
    const TestImage colour = gpu.image(), depth = gpu.image({.format = VK_FORMAT_D16_UNORM});
    const auto cleared = [](VkFormat format) {
        return VkAttachmentDescription{.format = format,
                                       .samples = VK_SAMPLE_COUNT_1_BIT,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                       .finalLayout = kGeneral};
    };
    const VkAttachmentDescription both[]{cleared(VK_FORMAT_R8G8B8A8_UNORM), cleared(VK_FORMAT_D16_UNORM)};
    const VkAttachmentReference first{0, kGeneral}, second{1, kGeneral};
    const VkSubpassDescription subpass{0, VK_PIPELINE_BIND_POINT_GRAPHICS, 1, &second, 1, &first, nullptr, &second};
    VkRenderPass pass = gpu.create(vkCreateRenderPass, vkDestroyRenderPass,
                                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 2, both, 1, &subpass});
    const VkImageView views[]{colour.view, depth.view};
    VkFramebuffer framebuffer =
        gpu.create(vkCreateFramebuffer, vkDestroyFramebuffer,
                   {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass, 2, views, 16, 16, 1});
    const VkClearValue clears[]{kClearBlue, {.depthStencil = {0.8F}}};
    const VkRenderPassBeginInfo begin{
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, pass, framebuffer, {{}, {16, 16}}, 2, clears};
    vkCmdBeginRenderPass(gpu.begin(), &begin, VK_SUBPASS_CONTENTS_INLINE);
    gpu.setViewport(colour.extent);
    gpu.draw(gpu.pipeline({.fragmentShader = show_input_frag, .depthFormat = VK_FORMAT_D16_UNORM, .renderPass = pass}),
             {.depth = 0.2F}, gpu.descriptors({}, {}, depth.view));
    vkCmdEndRenderPass(gpu.commands);
    gpu.finish();
    CHECK_WORDS(Words(256, kBlack | 204), gpu.read(colour));
}

TEST(RenderPass2, ImagelessFramebufferTakesItsViewsWhenThePassBegins) {
    const VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
    const VkAttachmentDescription cleared{.format = format,
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                          .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference first{0, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &first};
    VkRenderPass pass = gpu.create(vkCreateRenderPass, vkDestroyRenderPass,
                                   {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &cleared, 1, &subpass});
    const VkFramebufferAttachmentImageInfo shape{VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO,
                                                 nullptr,
                                                 0,
                                                 VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                                 16,
                                                 16,
                                                 1,
                                                 1,
                                                 &format};
    const VkFramebufferAttachmentsCreateInfo shapes{VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, nullptr, 1,
                                                    &shape};
    VkFramebuffer framebuffer = gpu.create(vkCreateFramebuffer, vkDestroyFramebuffer,
                                           {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, &shapes,
                                            VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT, pass, 1, nullptr, 16, 16, 1});
    const TestImage red = gpu.image(), blue = gpu.image();
    gpu.begin();
    for (const auto& [view, clear] : {std::pair(red.view, kClearRed), std::pair(blue.view, kClearBlue)}) {
        const VkRenderPassAttachmentBeginInfo views{VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, nullptr, 1,
                                                    &view};
        const VkRenderPassBeginInfo begin{
            VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, &views, pass, framebuffer, {{}, {16, 16}}, 1, &clear};
        vkCmdBeginRenderPass(gpu.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdEndRenderPass(gpu.commands);
    }
    gpu.finish();
    CHECK_WORDS(Words(256, kRed), gpu.read(red));
    CHECK_WORDS(Words(256, kBlue), gpu.read(blue));
}

TEST(RenderPass2, DynamicRenderingTakesAnAreaOfAnySize) {
    const VkRenderingAreaInfoKHR info{VK_STRUCTURE_TYPE_RENDERING_AREA_INFO_KHR};
    VkExtent2D granularity{};
    vkGetRenderingAreaGranularityKHR(gpu.device, &info, &granularity);
    CHECK(granularity.width == 1 && granularity.height == 1);
}

TEST_GROUP(PipelineCache) { Gpu gpu; };

TEST(PipelineCache, MergingStoredDataLeavesAValidHeader) {
    VkPipelineCacheCreateInfo info{VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
    VkPipelineCache cache = gpu.create(vkCreatePipelineCache, vkDestroyPipelineCache, info);
    VkPipelineCacheHeaderVersionOne stored{}, merged{};
    size_t size = sizeof stored;
    require(vkGetPipelineCacheData(gpu.device, cache, &size, &stored));
    info.initialDataSize = size;
    info.pInitialData = &stored;
    VkPipelineCache loaded = gpu.create(vkCreatePipelineCache, vkDestroyPipelineCache, info);
    require(vkMergePipelineCaches(gpu.device, cache, 1, &loaded));
    require(vkGetPipelineCacheData(gpu.device, cache, &size, &merged));
    MEMCMP_EQUAL(&stored, &merged, sizeof stored);
}

}  // namespace vitrine::test
