// Copies, fills, clears, blits and resolves, judged by the bytes that they write and those that they leave.
#include <bit>
#include <numeric>

#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkExtent2D kExtent{16, 16};
constexpr VkImageLayout kGeneral = VK_IMAGE_LAYOUT_GENERAL;
constexpr VkImageSubresourceLayers kFirstLayer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};

// Even steps, so that the mean of two neighbours is exact.
uint32_t ramp(uint32_t x, uint32_t y) { return 0xFF000000 | y * 16 << 8 | x * 16; }

}  // namespace

TEST_GROUP(Transfer) {
    Gpu gpu;

    TestImage rampImage(const ImageOptions& options = {}) {
        const TestImage image = gpu.image(options);
        gpu.upload(image, picture(options.extent, ramp));
        return image;
    }

    TestImage blueImage(const ImageOptions& options = {}) {
        const TestImage image = gpu.image(options);
        const VkImageSubresourceRange all{VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0,
                                          VK_REMAINING_ARRAY_LAYERS};
        vkCmdClearColorImage(gpu.begin(), image.image, kGeneral, &kClearBlue.color, 1, &all);
        gpu.finish();
        return image;
    }

    void blit(const TestImage& from, const TestImage& to, const VkImageBlit& region, VkFilter filter) {
        vkCmdBlitImage(gpu.begin(), from.image, kGeneral, to.image, kGeneral, 1, &region, filter);
        gpu.finish();
    }
};

TEST(Transfer, CopyBufferWritesEachRegionAndNothingElse) {
    const uint32_t numbers[] = {1, 2, 3, 4, 5, 6};
    const TestBuffer from = gpu.buffer(sizeof numbers, numbers), to = gpu.buffer(sizeof numbers);
    const VkBufferCopy regions[] = {{16, 0, 8}, {0, 13, 5}};
    vkCmdCopyBuffer(gpu.begin(), from.buffer, to.buffer, 2, regions);
    gpu.finish();
    CHECK_WORDS(Words({5, 6, 0, 0x100, 0x200, 0}), to.words(6));
}

TEST(Transfer, UpdateKeepsTheDataOfTheCallAndFillStopsAtTheLastWholeWord) {
    const TestBuffer buffer = gpu.buffer(22);
    uint32_t data[] = {7, 8};
    vkCmdUpdateBuffer(gpu.begin(), buffer.buffer, 4, sizeof data, data);
    data[0] = 0;
    vkCmdFillBuffer(gpu.commands, buffer.buffer, 12, VK_WHOLE_SIZE, kWhite);
    gpu.finish();
    CHECK_WORDS(Words({0, 7, 8, kWhite, kWhite}), buffer.words(5));
    LONGS_EQUAL(0, buffer.as<uint16_t>()[10]);
}

TEST(Transfer, BufferRowsMayBeLongerThanTheRegion) {
    Words numbers(12);
    std::iota(numbers.begin(), numbers.end(), 0);
    const TestBuffer from = gpu.buffer(48, numbers.data()), back = gpu.buffer(32);
    const TestImage image = blueImage();
    const VkBufferImageCopy in{4, 5, 0, kFirstLayer, {3, 9, 0}, {2, 2, 1}},
        out{0, 4, 0, kFirstLayer, {3, 9, 0}, {3, 2, 1}};
    vkCmdCopyBufferToImage(gpu.begin(), from.buffer, image.image, kGeneral, 1, &in);
    vkCmdCopyImageToBuffer(gpu.commands, image.image, kGeneral, back.buffer, 1, &out);
    gpu.finish();
    CHECK_WORDS(Words({1, 2, kBlue, 0, 6, 7, kBlue, 0}), back.words(8));
}

TEST(Transfer, CopyImageMovesBitsBetweenLayersAndFormats) {
    const TestImage from = rampImage(), to = blueImage({.format = VK_FORMAT_B8G8R8A8_UNORM, .layers = 2});
    const VkImageCopy region{kFirstLayer, {2, 3, 0}, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 1}, {8, 4, 0}, {5, 6, 1}};
    vkCmdCopyImage(gpu.begin(), from.image, kGeneral, to.image, kGeneral, 1, &region);
    gpu.finish();
    constexpr uint32_t kBlueInBgra = 0xFF0000FF;
    CHECK_WORDS(Words(256, kBlueInBgra), gpu.read(to, 0));
    const auto expected = [](uint32_t x, uint32_t y) {
        return x - 8 < 5 && y - 4 < 6 ? ramp(x - 6, y - 1) : kBlueInBgra;
    };
    CHECK_WORDS(picture(kExtent, expected), gpu.read(to, 1));
}

TEST(Transfer, NearestBlitMirrorsEnlargesAndConverts) {
    const TestImage from = rampImage({.format = VK_FORMAT_B8G8R8A8_UNORM}), to = blueImage();
    blit(from, to, {kFirstLayer, {{0, 0, 0}, {4, 8, 1}}, kFirstLayer, {{8, 0, 0}, {0, 16, 1}}}, VK_FILTER_NEAREST);
    const auto expected = [](uint32_t x, uint32_t y) {
        return x < 8 ? 0xFF000000 | (7 - x) / 2 * 16 << 16 | y / 2 * 16 << 8 : kBlue;
    };
    CHECK_WORDS(picture(kExtent, expected), gpu.read(to));
}

TEST(Transfer, LinearBlitMakesTheNextMipLevel) {
    const TestImage image = rampImage({.levels = 2}), level = gpu.image({.extent = {8, 8}});
    const VkImageSubresourceLayers second{VK_IMAGE_ASPECT_COLOR_BIT, 1, 0, 1};
    blit(image, image, {kFirstLayer, {{}, {16, 16, 1}}, second, {{}, {8, 8, 1}}}, VK_FILTER_LINEAR);
    const VkImageCopy region{second, {}, kFirstLayer, {}, {8, 8, 1}};
    vkCmdCopyImage(gpu.begin(), image.image, kGeneral, level.image, kGeneral, 1, &region);
    gpu.finish();
    CHECK_WORDS(picture({8, 8}, [](uint32_t x, uint32_t y) { return ramp(2 * x, 2 * y) + 0x0808; }), gpu.read(level));
    CHECK_WORDS(picture(kExtent, ramp), gpu.read(image));
}

TEST(Transfer, ResolveAveragesTheSamplesOfItsRegion) {
    const TestImage samples = gpu.image({.samples = VK_SAMPLE_COUNT_4_BIT}), to = blueImage();
    const VkSampleMask oneOfFour = 0b0100;
    VkPipeline pipeline = gpu.pipeline({.samples = VK_SAMPLE_COUNT_4_BIT, .adjust = [&](PipelineState& state) {
                                            state.samples.pSampleMask = &oneOfFour;
                                        }});
    gpu.begin();
    gpu.beginRendering(samples, &kClearBlack.color);
    gpu.draw(pipeline, {{-1, -1, 0, 1}, {0, 200 / 255.0F, 0, 1}});
    vkCmdEndRenderingKHR(gpu.commands);
    const VkImageResolve region{kFirstLayer, {6, 0, 0}, kFirstLayer, {0, 2, 0}, {4, 3, 1}};
    vkCmdResolveImage(gpu.commands, samples.image, kGeneral, to.image, kGeneral, 1, &region);
    gpu.finish();
    const auto expected = [](uint32_t x, uint32_t y) {
        return x >= 4 || y - 2 >= 3 ? kBlue : x < 2 ? kBlack | 50 << 8 : kBlack;
    };
    CHECK_WORDS(picture(kExtent, expected), gpu.read(to));
}

TEST(Transfer, DepthAndStencilAreClearedApart) {
    const TestImage image = gpu.image({.format = VK_FORMAT_D32_SFLOAT_S8_UINT, .layers = 2});
    const auto clear = [&](VkClearDepthStencilValue value, VkImageSubresourceRange range) {
        vkCmdClearDepthStencilImage(gpu.commands, image.image, kGeneral, &value, 1, &range);
    };
    gpu.begin();
    clear({0.25F, 0x11}, {VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT, 0, 1, 0, 2});
    clear({0.75F, 0x22}, {VK_IMAGE_ASPECT_STENCIL_BIT, 0, 1, 0, 1});
    clear({0.5F, 0x33}, {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, 1, 1});
    gpu.finish();
    CHECK_WORDS(Words(256, std::bit_cast<uint32_t>(0.25F)), gpu.read(image, 0, VK_IMAGE_ASPECT_DEPTH_BIT));
    CHECK_WORDS(Words(256, std::bit_cast<uint32_t>(0.5F)), gpu.read(image, 1, VK_IMAGE_ASPECT_DEPTH_BIT));
    UNSIGNED_LONGS_EQUAL(0x22222222, gpu.read(image, 0, VK_IMAGE_ASPECT_STENCIL_BIT)[63]);
    UNSIGNED_LONGS_EQUAL(0x11111111, gpu.read(image, 1, VK_IMAGE_ASPECT_STENCIL_BIT)[63]);
}

// A frame that repeats the last one is skipped tile by tile, unless its texture or its target was written meanwhile.
TEST(Transfer, EveryKindOfWriteIsSeenByARepeatedFrame) {
    const TestImage blue = blueImage(), blueSamples = blueImage({.samples = VK_SAMPLE_COUNT_4_BIT});
    const VkImageCopy copy{kFirstLayer, {}, kFirstLayer, {}, {16, 16, 1}};
    const VkImageResolve resolve{kFirstLayer, {}, kFirstLayer, {}, {16, 16, 1}};
    const VkImageBlit stretch{kFirstLayer, {{}, {1, 1, 1}}, kFirstLayer, {{16, 16, 0}, {0, 0, 1}}};
    const std::function<void(VkImage)> writes[] = {
        [&](VkImage to) { vkCmdCopyImage(gpu.commands, blue.image, kGeneral, to, kGeneral, 1, &copy); },
        [&](VkImage to) { vkCmdResolveImage(gpu.commands, blueSamples.image, kGeneral, to, kGeneral, 1, &resolve); },
        [&](VkImage to) {
            vkCmdBlitImage(gpu.commands, blue.image, kGeneral, to, kGeneral, 1, &stretch, VK_FILTER_NEAREST);
        }};
    VkPipeline pipeline = gpu.pipeline({.textured = true, .blended = true});
    for (const auto& write : writes) {
        const TestImage texture = gpu.image(), target = gpu.image();
        gpu.upload(texture, Words(256, 0));
        VkDescriptorSet set = gpu.descriptors(texture.view);
        const auto frameAfterWriting = [&](VkImage written) {
            gpu.begin();
            if (written) write(written);
            gpu.beginRendering(target, &kClearRed.color);
            gpu.draw(pipeline, {}, set);
            vkCmdEndRenderingKHR(gpu.commands);
            gpu.finish();
            return gpu.read(target);
        };
        CHECK_WORDS(Words(256, kRed), frameAfterWriting({}));
        CHECK_WORDS(Words(256, kRed), frameAfterWriting(target.image));
        CHECK_WORDS(Words(256, kBlue), frameAfterWriting(texture.image));
    }
}

// Each command's result is the next one's source.
TEST(Transfer, SecondFormsDoWhatTheFirstDo) {
    const uint32_t texels[] = {0, kRed, kGreen};
    const TestBuffer first = gpu.buffer(12, texels), second = gpu.buffer(16), last = gpu.buffer(16);
    const TestImage samples = blueImage({.samples = VK_SAMPLE_COUNT_4_BIT}), one = gpu.image(), two = gpu.image();
    const VkBufferCopy2 bytes{VK_STRUCTURE_TYPE_BUFFER_COPY_2, nullptr, 4, 8, 8};
    const VkCopyBufferInfo2 copyBuffer{
        VK_STRUCTURE_TYPE_COPY_BUFFER_INFO_2, nullptr, first.buffer, second.buffer, 1, &bytes};
    vkCmdCopyBuffer2KHR(gpu.begin(), &copyBuffer);
    const VkBufferImageCopy2 in{
        VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2, nullptr, 8, 0, 0, kFirstLayer, {1, 2, 0}, {2, 1, 1}};
    const VkCopyBufferToImageInfo2 upload{
        VK_STRUCTURE_TYPE_COPY_BUFFER_TO_IMAGE_INFO_2, nullptr, second.buffer, one.image, kGeneral, 1, &in};
    vkCmdCopyBufferToImage2KHR(gpu.commands, &upload);
    const VkImageResolve2 blue{
        VK_STRUCTURE_TYPE_IMAGE_RESOLVE_2, nullptr, kFirstLayer, {}, kFirstLayer, {3, 2, 0}, {1, 1, 1}};
    const VkResolveImageInfo2 resolve{
        VK_STRUCTURE_TYPE_RESOLVE_IMAGE_INFO_2, nullptr, samples.image, kGeneral, one.image, kGeneral, 1, &blue};
    vkCmdResolveImage2KHR(gpu.commands, &resolve);
    const VkImageSubresourceLayers allLayers{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, VK_REMAINING_ARRAY_LAYERS};
    const VkImageCopy2 moved{
        VK_STRUCTURE_TYPE_IMAGE_COPY_2, nullptr, allLayers, {1, 2, 0}, allLayers, {5, 6, 0}, {3, 1, 1}};
    const VkCopyImageInfo2 copyImage{
        VK_STRUCTURE_TYPE_COPY_IMAGE_INFO_2, nullptr, one.image, kGeneral, two.image, kGeneral, 1, &moved};
    vkCmdCopyImage2KHR(gpu.commands, &copyImage);
    const VkImageBlit2 mirrored{VK_STRUCTURE_TYPE_IMAGE_BLIT_2, nullptr,   allLayers,
                                {{5, 6, 0}, {8, 7, 1}},         allLayers, {{3, 0, 0}, {0, 1, 1}}};
    const VkBlitImageInfo2 blitImage{VK_STRUCTURE_TYPE_BLIT_IMAGE_INFO_2,
                                     nullptr,
                                     two.image,
                                     kGeneral,
                                     one.image,
                                     kGeneral,
                                     1,
                                     &mirrored,
                                     VK_FILTER_NEAREST};
    vkCmdBlitImage2KHR(gpu.commands, &blitImage);
    const VkBufferImageCopy2 out{VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2, nullptr, 4, 0, 0, allLayers, {}, {3, 1, 1}};
    const VkCopyImageToBufferInfo2 download{
        VK_STRUCTURE_TYPE_COPY_IMAGE_TO_BUFFER_INFO_2, nullptr, one.image, kGeneral, last.buffer, 1, &out};
    vkCmdCopyImageToBuffer2KHR(gpu.commands, &download);
    gpu.finish();
    CHECK_WORDS(Words({0, kBlue, kGreen, kRed}), last.words(4));
}

}  // namespace vitrine::test
