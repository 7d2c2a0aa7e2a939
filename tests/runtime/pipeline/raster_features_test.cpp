// The optional features of rasterization and blending, judged by the pixels that they leave.
#include <cstdint>

#include "distances.vert.h"
#include "each_sample.frag.h"
#include "eight_targets.frag.h"
#include "interpolate_at.frag.h"
#include "number.comp.h"
#include "numbered.frag.h"
#include "numbered.vert.h"
#include "second_source.frag.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkExtent2D kExtent{16, 16};
constexpr VkPipelineRasterizationProvokingVertexStateCreateInfoEXT kLastProvokes{
    VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT, nullptr,
    VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT};

}  // namespace

TEST_GROUP(RasterFeatures) {
    Gpu gpu{{.apiVersion = VK_API_VERSION_1_3}};
    TestImage target = gpu.image();

    Words frame(const PipelineOptions& options, const Quad& quad = {}, const VkClearValue& clear = kClearBlack,
                VkDescriptorSet set = {}) {
        const bool resolves = options.samples != VK_SAMPLE_COUNT_1_BIT;
        VkRenderingAttachmentInfo colour =
            attachment(resolves ? gpu.image({.samples = options.samples}) : target, &clear);
        colour.resolveMode = resolves ? VK_RESOLVE_MODE_AVERAGE_BIT : VK_RESOLVE_MODE_NONE;
        colour.resolveImageView = target.view;
        const VkRenderingInfo info = renderingInfo(kExtent, &colour);
        vkCmdBeginRendering(gpu.begin(), &info);
        gpu.setViewport(kExtent);
        gpu.draw(gpu.pipeline(options), quad, set);
        vkCmdEndRendering(gpu.commands);
        gpu.finish();
        return gpu.read(target);
    }

    // The number of the vertex that coloured each pixel, from 1, or zero.
    Words numbers(const std::function<void(PipelineState&)>& adjust) {
        Words texels = frame({.vertexShader = numbered_vert, .fragmentShader = numbered_frag, .adjust = adjust});
        for (uint32_t& texel : texels) texel &= 0xFF;
        return texels;
    }
};

TEST(RasterFeatures, FirstOrLastVertexProvokesInEachTopology) {
    // A pixel of each of the two primitives, and their provoking vertices in the two modes.
    const struct {
        VkPrimitiveTopology topology;
        uint32_t pixels[2];
        Words first, last;
    } cases[] = {{VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, {4 * 16 + 4, 11 * 16 + 11}, {1, 0}, {3, 0}},
                 {VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP, {4 * 16 + 4, 11 * 16 + 11}, {1, 2}, {3, 4}},
                 {VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN, {3 * 16 + 8, 12 * 16 + 8}, {2, 3}, {3, 4}},
                 {VK_PRIMITIVE_TOPOLOGY_LINE_LIST, {2 * 16 + 8, 13 * 16 + 8}, {1, 3}, {2, 4}},
                 {VK_PRIMITIVE_TOPOLOGY_LINE_STRIP, {2 * 16 + 8, 7 * 16 + 8}, {1, 2}, {2, 3}}};
    for (const auto& each : cases) {
        for (const bool last : {false, true}) {
            const Words drawn = numbers([&](PipelineState& state) {
                state.assembly.topology = each.topology;
                if (last) state.raster.pNext = &kLastProvokes;
                // The strip must keep the facing of both of its triangles.
                if (each.topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP)
                    state.raster.cullMode = VK_CULL_MODE_FRONT_BIT;
            });
            CHECK_WORDS(last ? each.last : each.first, Words({drawn[each.pixels[0]], drawn[each.pixels[1]]}));
        }
    }
}

TEST(RasterFeatures, OutlineIsCulledAndColouredAsItsTriangle) {
    const auto outline = [&](VkPolygonMode mode, VkCullModeFlags culled) {
        return numbers([=](PipelineState& state) {
            state.assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
            state.raster.polygonMode = mode;
            state.raster.cullMode = culled;
        });
    };
    const auto isCorner = [](uint32_t x, uint32_t y) { return (x == 2 && (y == 2 || y == 13)) || (x == 13 && y == 2); };
    CHECK_WORDS(picture(kExtent, isCorner), outline(VK_POLYGON_MODE_POINT, VK_CULL_MODE_FRONT_BIT));
    const Words lines = outline(VK_POLYGON_MODE_LINE, VK_CULL_MODE_FRONT_BIT);
    // Which line owns a corner is left open.
    const auto isEdge = [&](uint32_t x, uint32_t y) -> uint32_t {
        return isCorner(x, y) ? lines[y * 16 + x]
                              : x >= 2 && y >= 2 && x + y <= 15 && (x == 2 || y == 2 || x + y == 15);
    };
    CHECK_WORDS(picture(kExtent, isEdge), lines);
    CHECK_WORDS(Words(256, 0), outline(VK_POLYGON_MODE_LINE, VK_CULL_MODE_BACK_BIT));
}

TEST(RasterFeatures, LinesAreAsWideAsTheyAreSet) {
    const auto lines = [](PipelineState& state) { state.assembly.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST; };
    VkPipeline pipeline = gpu.pipeline({.dynamicStates = {VK_DYNAMIC_STATE_LINE_WIDTH}, .adjust = lines});
    for (const uint32_t width : {4, 6}) {
        gpu.begin();
        gpu.beginRendering(target, &kClearBlack.color);
        vkCmdSetLineWidth(gpu.commands, float(width));
        gpu.draw(pipeline, {{-1, 0, 1, 0}});
        vkCmdEndRendering(gpu.commands);
        gpu.finish();
        CHECK_WORDS(
            picture(kExtent, [=](uint32_t, uint32_t y) { return y - (8 - width / 2) < width ? kWhite : kBlack; }),
            gpu.read(target));
    }
}

TEST(RasterFeatures, ClipDistancesCutAndCullDistancesDropWholePrimitives) {
    const Words cut = picture(kExtent, [](uint32_t x, uint32_t y) { return x >= 8 && y < 12 ? kWhite : kBlack; });
    // The shader takes the quad's depth as what to add to its cull distances.
    CHECK_WORDS(cut, frame({.vertexShader = distances_vert}, {.depth = -0.75F}));
    CHECK_WORDS(Words(256, kBlack), frame({.vertexShader = distances_vert}, {.depth = -1.25F}));
    STRCMP_EQUAL("", gpu.messages().c_str());
}

TEST(RasterFeatures, LogicOperationsCombineBits) {
    constexpr uint32_t kSource = 0xFF00FF33, kTarget = 0xFFFF0055;
    const std::pair<VkLogicOp, uint32_t> cases[] = {{VK_LOGIC_OP_CLEAR, 0},
                                                    {VK_LOGIC_OP_AND_REVERSE, kSource & ~kTarget},
                                                    {VK_LOGIC_OP_COPY, kSource},
                                                    {VK_LOGIC_OP_XOR, kSource ^ kTarget},
                                                    {VK_LOGIC_OP_INVERT, ~kTarget},
                                                    {VK_LOGIC_OP_OR_INVERTED, ~kSource | kTarget},
                                                    {VK_LOGIC_OP_NAND, ~(kSource & kTarget)}};
    for (const auto& each : cases) {
        const auto logic = [&](PipelineState& state) {
            state.blend.logicOpEnable = VK_TRUE;
            state.blend.logicOp = each.first;
        };
        CHECK_WORDS(Words(256, each.second),
                    frame({.blended = true, .adjust = logic}, {.colour = {0.2F, 1, 0, 1}}, {{{1.0F / 3, 0, 1, 1}}}));
    }
}

TEST(RasterFeatures, SecondSourceWeighsEachChannel) {
    const auto weighted = [](PipelineState& state) {
        state.attachment.srcColorBlendFactor = VK_BLEND_FACTOR_SRC1_COLOR;
        state.attachment.dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC1_COLOR;
    };
    CHECK_WORDS(Words(256, 0xFF33FFFF),
                frame({.fragmentShader = second_source_frag, .blended = true, .adjust = weighted}, {}, kClearRed));
}

TEST(RasterFeatures, EachSampleIsShadedAtItsOwnPlace) {
    const TestBuffer seen = gpu.buffer(64);
    const Words resolved = frame({.fragmentShader = each_sample_frag, .samples = VK_SAMPLE_COUNT_4_BIT}, {},
                                 kClearBlack, gpu.descriptors({}, seen.buffer));
    CHECK_WORDS(Words({6, 2, 54, 82, 14, 6, 62, 86, 2, 10, 50, 90, 10, 14, 58, 94}), seen.words(16));
    CHECK_WORDS(Words(256, kBlack | 64), resolved);
}

// The texture's first texel ends within the target's column 7, with only the last sample beyond it.
TEST(RasterFeatures, SampleShadingSmoothsATextureToo) {
    const TestImage texture = gpu.image({.extent = {2, 1}});
    gpu.upload(texture, Words{kBlack, 0xFF0000C8});
    for (const float rate : {0.25F, 1.0F}) {
        const auto shading = [=](PipelineState& state) {
            state.samples.sampleShadingEnable = VK_TRUE;
            state.samples.minSampleShading = rate;
        };
        const Words drawn = frame({.textured = true, .samples = VK_SAMPLE_COUNT_4_BIT, .adjust = shading},
                                  {{-1, -1, 0.9375F, 1}}, kClearBlack, gpu.descriptors(texture.view));
        UNSIGNED_LONGS_EQUAL(rate == 1 ? kBlack | 50 : kBlack, drawn[3 * 16 + 7]);
    }
}

TEST(RasterFeatures, InputsAreInterpolatedElsewhereInThePixel) {
    const TestBuffer seen = gpu.buffer(24);
    VkDescriptorSet set = gpu.descriptors({}, seen.buffer);
    frame({.fragmentShader = interpolate_at_frag, .samples = VK_SAMPLE_COUNT_4_BIT}, {}, kClearBlack, set);
    CHECK_WORDS(Words({60, 80, 62, 86, 56, 88}), seen.words(6));
    const VkSampleMask lastTwo = 0b1100;
    const auto masked = [&](PipelineState& state) { state.samples.pSampleMask = &lastTwo; };
    frame({.fragmentShader = interpolate_at_frag, .samples = VK_SAMPLE_COUNT_4_BIT, .adjust = masked}, {}, kClearBlack,
          set);
    CHECK_WORDS(Words({60, 80, 62, 86, 50, 90}), seen.words(6));
    frame({.fragmentShader = interpolate_at_frag}, {}, kClearBlack, set);
    CHECK_WORDS(Words({60, 80, 56, 88, 56, 88}), seen.words(6));
}

TEST(RasterFeatures, EightAttachmentsAreDrawnAtOnce) {
    std::vector<TestImage> images(8);
    std::vector<VkRenderingAttachmentInfo> attachments(8);
    for (uint32_t i = 0; i < 8; ++i) attachments[i] = attachment(images[i] = gpu.image(), &kClearBlue);
    const std::vector<VkFormat> formats(8, VK_FORMAT_R8G8B8A8_UNORM);
    const std::vector<VkPipelineColorBlendAttachmentState> blends(8, {.colorWriteMask = 0xF});
    const auto eight = [&](PipelineState& state) {
        state.formats.colorAttachmentCount = state.blend.attachmentCount = 8;
        state.formats.pColorAttachmentFormats = formats.data();
        state.blend.pAttachments = blends.data();
    };
    VkRenderingInfo info = renderingInfo(kExtent, attachments.data());
    info.colorAttachmentCount = 8;
    vkCmdBeginRendering(gpu.begin(), &info);
    gpu.setViewport(kExtent);
    gpu.draw(gpu.pipeline({.fragmentShader = eight_targets_frag, .adjust = eight}), {});
    vkCmdEndRendering(gpu.commands);
    gpu.finish();
    for (uint32_t i = 0; i < 8; ++i) CHECK_WORDS(Words(256, kBlack | i), gpu.read(images[i]));
}

// The fixture hears of each shader and each draw that leaves the fixed-function kernels.
TEST(RasterFeatures, OutputsThatGoNowhereCostNothing) {
    CHECK_WORDS(Words(256, kBlack), frame({.fragmentShader = eight_targets_frag}, {}, kClearRed));
    CHECK_WORDS(Words(256, kWhite), frame({.fragmentShader = second_source_frag, .blended = true}));

    // An opaque draw to the first attachment must not hide the clear of the second.
    const TestImage second = gpu.image();
    const VkRenderingAttachmentInfo attachments[]{attachment(target, &kClearRed), attachment(second, &kClearBlue)};
    const VkFormat formats[]{VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM};
    const VkPipelineColorBlendAttachmentState blends[]{{.colorWriteMask = 0xF}, {}};
    const auto secondMasked = [&](PipelineState& state) {
        state.formats.colorAttachmentCount = state.blend.attachmentCount = 2;
        state.formats.pColorAttachmentFormats = formats;
        state.blend.pAttachments = blends;
    };
    VkRenderingInfo info = renderingInfo(kExtent, attachments);
    info.colorAttachmentCount = 2;
    vkCmdBeginRendering(gpu.begin(), &info);
    gpu.setViewport(kExtent);
    gpu.draw(gpu.pipeline({.fragmentShader = eight_targets_frag, .adjust = secondMasked}), {});
    vkCmdEndRendering(gpu.commands);
    gpu.finish();
    CHECK_WORDS(Words(256, kBlack), gpu.read(target));
    CHECK_WORDS(Words(256, kBlue), gpu.read(second));
    STRCMP_EQUAL("", gpu.messages().c_str());
}

TEST(RasterFeatures, StatisticsCountEvenARepeatedFrame) {
    constexpr VkQueryPipelineStatisticFlags kCounted = VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT |
                                                       VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT |
                                                       VK_QUERY_PIPELINE_STATISTIC_VERTEX_SHADER_INVOCATIONS_BIT |
                                                       VK_QUERY_PIPELINE_STATISTIC_CLIPPING_PRIMITIVES_BIT |
                                                       VK_QUERY_PIPELINE_STATISTIC_FRAGMENT_SHADER_INVOCATIONS_BIT |
                                                       VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
    VkQueryPool pool = gpu.create(
        vkCreateQueryPool, vkDestroyQueryPool,
        {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_PIPELINE_STATISTICS, 2, kCounted});
    VkDescriptorSet set = gpu.descriptors({}, gpu.buffer(64).buffer);
    VkPipeline pipeline = gpu.pipeline();
    for (int round = 0; round < 2; ++round) {
        vkCmdResetQueryPool(gpu.begin(), pool, 0, 2);
        vkCmdBeginQuery(gpu.commands, pool, 1, 0);
        gpu.beginRendering(target, &kClearBlack.color);
        gpu.draw(pipeline, {{-1, -1, 0, 1}});
        vkCmdEndRendering(gpu.commands);
        vkCmdBindPipeline(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, gpu.computePipeline(number_comp));
        vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, gpu.pipelineLayout, 0, 1, &set, 0,
                                nullptr);
        vkCmdDispatch(gpu.commands, 3, 1, 1);
        vkCmdEndQuery(gpu.commands, pool, 1);
        gpu.finish();
        Words counts(7);
        require(vkGetQueryPoolResults(gpu.device, pool, 1, 1, 28, counts.data(), 28,
                                      VK_QUERY_RESULT_WITH_AVAILABILITY_BIT));
        CHECK_WORDS(Words({4, 2, 4, 2, 128, 6, 1}), counts);
    }
}

// What RmlUi's backend enables, and the limits that wgpu and Godot ask for.
TEST(RasterFeatures, ToolkitsFindWhatTheyAskFor) {
    VkPhysicalDeviceFeatures2 wanted{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    wanted.features = {.sampleRateShading = VK_TRUE,
                       .fillModeNonSolid = VK_TRUE,
                       .wideLines = VK_TRUE,
                       .pipelineStatisticsQuery = VK_TRUE,
                       .shaderImageGatherExtended = VK_TRUE,
                       .shaderClipDistance = VK_TRUE};
    const Gpu toolkit({.deviceExtensions = {VK_EXT_PROVOKING_VERTEX_EXTENSION_NAME}, .deviceNext = &wanted});
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(toolkit.physicalDevice, &properties);
    const VkPhysicalDeviceLimits& limits = properties.limits;
    CHECK(limits.maxComputeWorkGroupInvocations >= 256 && limits.maxComputeWorkGroupSize[1] >= 256 &&
          limits.maxColorAttachments >= 8);
    CHECK(limits.maxVertexOutputComponents >= 128 && limits.maxFragmentInputComponents >= 128);
    VkImageFormatProperties volume;
    require(vkGetPhysicalDeviceImageFormatProperties(toolkit.physicalDevice, VK_FORMAT_R8_UNORM, VK_IMAGE_TYPE_3D,
                                                     VK_IMAGE_TILING_OPTIMAL, VK_IMAGE_USAGE_SAMPLED_BIT, 0, &volume));
    CHECK(volume.maxExtent.depth >= 2048);
}

}  // namespace vitrine::test
