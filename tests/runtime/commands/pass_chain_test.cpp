// A rendering is drawn late, in case the next one continues it. Nothing may be able to tell.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(PassChains) {
    Gpu gpu;
    TestImage target = gpu.image();
    VkPipeline solid = gpu.pipeline();

    void drawLeftHalfGreen() {
        gpu.begin();
        gpu.beginRendering(target, &kClearRed.color);
        gpu.draw(solid, {{-1, -1, 0, 1}, {0, 1, 0, 1}});
        vkCmdEndRenderingKHR(gpu.commands);
    }

    Words halves(uint32_t left, uint32_t right) const {
        return picture(target.extent, [=](uint32_t x, uint32_t) { return x < 8 ? left : right; });
    }
};

TEST(PassChains, TheSecondRenderingLoadsOrClearsWhatTheFirstDrew) {
    for (const VkClearColorValue* clear : {&kClearBlue.color, static_cast<const VkClearColorValue*>(nullptr)}) {
        drawLeftHalfGreen();
        gpu.beginRendering(target, clear);
        gpu.draw(solid, {{0, -1, 1, 1}});
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.finish();
        CHECK_WORDS(halves(clear ? kBlue : kGreen, kWhite), gpu.read(target));
    }
}

TEST(PassChains, ACopyBetweenTwoRenderingsSeesTheFirstAlone) {
    const TestBuffer copy = gpu.buffer(sizeof(uint32_t) * 256);
    drawLeftHalfGreen();
    const VkBufferImageCopy region{0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {}, {16, 16, 1}};
    vkCmdCopyImageToBuffer(gpu.commands, target.image, VK_IMAGE_LAYOUT_GENERAL, copy.buffer, 1, &region);
    gpu.beginRendering(target, &kClearBlue.color);
    vkCmdEndRenderingKHR(gpu.commands);
    gpu.finish();
    CHECK_WORDS(halves(kGreen, kRed), copy.words(256));
}

TEST(PassChains, ARenderingThatSamplesTheTargetSeesTheOneBefore) {
    VkPipeline textured = gpu.pipeline({.textured = true});
    VkDescriptorSet set = gpu.descriptors(target.view);
    const TestImage other = gpu.image();
    drawLeftHalfGreen();
    gpu.beginRendering(other, &kClearBlue.color);
    gpu.draw(textured, {}, set);
    vkCmdEndRenderingKHR(gpu.commands);
    gpu.finish();
    CHECK_WORDS(halves(kGreen, kRed), gpu.read(other));
}

TEST_GROUP(SlowDraws){};

TEST(SlowDraws, AreReportedOnceWithTheirCause) {
    Gpu gpu;
    const TestImage target = gpu.image();
    VkPipeline redOnly = gpu.pipeline({.adjust = [](PipelineState& state) { state.attachment.colorWriteMask = 1; }});
    for (const VkClearValue& clear : {kClearRed, kClearBlue}) {
        gpu.begin();
        gpu.beginRendering(target, &clear.color);
        gpu.draw(redOnly, {});
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.finish();
    }
    const std::string messages = gpu.messages();
    STRCMP_CONTAINS("write mask", messages.c_str());
    LONGS_EQUAL(messages.find("write mask"), messages.rfind("write mask"));
}

}  // namespace vitrine::test
