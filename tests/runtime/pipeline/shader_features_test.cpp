// What SPIR-V 1.4 to 1.6 and the optional shader features add, judged by what the shaders write.
#include <cstdint>
#include <numeric>

#include "addresses.comp.h"
#include "demote.frag.h"
#include "dot_product.comp.h"
#include "draw_parameters.vert.h"
#include "gather.comp.h"
#include "indexed.comp.h"
#include "large_group.comp.h"
#include "scalar_layout.comp.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkPhysicalDeviceVulkan12Features kFeatures{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                                     .scalarBlockLayout = VK_TRUE,
                                                     .bufferDeviceAddress = VK_TRUE,
                                                     .vulkanMemoryModel = VK_TRUE};

}  // namespace

TEST_GROUP(ShaderFeatures) {
    Gpu gpu{{.deviceNext = &kFeatures, .apiVersion = VK_API_VERSION_1_3}};

    // What a dispatch makes of the words in its storage buffer.
    Words compute(VkPipeline pipeline, const Words& words, VkImageView texture = {}, uint32_t groups = 1) {
        const TestBuffer buffer = gpu.buffer(words.size() * 4, words.data());
        VkDescriptorSet set = gpu.descriptors(texture, buffer.buffer);
        vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
        vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, gpu.pipelineLayout, 0, 1, &set, 0,
                                nullptr);
        vkCmdDispatch(gpu.commands, groups, 1, 1);
        gpu.finish();
        return buffer.words(words.size());
    }

    // Of 64 bytes, which do not lie at the start of their memory.
    std::pair<uint32_t*, VkDeviceAddress> addressableBuffer() {
        VkBuffer buffer = gpu.create(
            vkCreateBuffer, vkDestroyBuffer,
            {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, 64, VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT});
        const VkMemoryAllocateFlagsInfo flags{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, nullptr,
                                              VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
        VkDeviceMemory memory =
            gpu.create(vkAllocateMemory, vkFreeMemory, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &flags, 128, 1});
        require(vkBindBufferMemory(gpu.device, buffer, memory, 64));
        void* bytes;
        require(vkMapMemory(gpu.device, memory, 64, 64, 0, &bytes));
        const VkBufferDeviceAddressInfo info{VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, nullptr, buffer};
        const VkDeviceMemoryOpaqueCaptureAddressInfo captured{
            VK_STRUCTURE_TYPE_DEVICE_MEMORY_OPAQUE_CAPTURE_ADDRESS_INFO, nullptr, memory};
        LONGS_EQUAL(0, vkGetBufferOpaqueCaptureAddressKHR(gpu.device, &info));
        LONGS_EQUAL(0, vkGetDeviceMemoryOpaqueCaptureAddressKHR(gpu.device, &captured));
        return {static_cast<uint32_t*>(bytes), vkGetBufferDeviceAddressKHR(gpu.device, &info)};
    }
};

TEST(ShaderFeatures, AddressesAreFollowedAcrossAllocationsButNotPastThem) {
    struct Node {
        VkDeviceAddress next;
        uint32_t value, visits;
    };
    const auto [firstWords, first] = addressableBuffer();
    const auto [secondWords, second] = addressableBuffer();
    auto *inFirst = reinterpret_cast<Node*>(firstWords), *inSecond = reinterpret_cast<Node*>(secondWords);
    inFirst[0] = {second + 3 * sizeof(Node), 1, 0};
    inSecond[3] = {first + sizeof(Node), 20, 0};
    // Its successor lies past the end of the memory, and reads as zeros.
    inFirst[1] = {first + 64, 300, 0};
    const VkDeviceAddress other = second + 3 * sizeof(Node);
    const Words sums = compute(gpu.computePipeline(addresses_comp),
                               {uint32_t(first), uint32_t(first >> 32), uint32_t(other), uint32_t(other >> 32), 0, 0});
    CHECK_WORDS(Words({321, 320}), Words(sums.begin() + 4, sums.end()));
    CHECK_WORDS(Words({1, 2, 2}), Words({inFirst[0].visits, inSecond[3].visits, inFirst[1].visits}));
}

TEST(ShaderFeatures, BarriersHoldAcrossAWorkgroupOfAnySize) {
    for (const uint32_t size : {100, 256, 300, 1024}) {
        const VkSpecializationMapEntry entry{0, 0, sizeof size};
        const VkSpecializationInfo specialization{1, &entry, sizeof size, &size};
        // The code is given in place of a module.
        const VkShaderModuleCreateInfo code{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0,
                                            sizeof large_group_comp, large_group_comp};
        const VkComputePipelineCreateInfo info{VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                               nullptr,
                                               0,
                                               {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                &code,
                                                0,
                                                VK_SHADER_STAGE_COMPUTE_BIT,
                                                {},
                                                "main",
                                                &specialization},
                                               gpu.pipelineLayout};
        VkPipeline pipeline;
        require(vkCreateComputePipelines(gpu.device, {}, 1, &info, nullptr, &pipeline));
        Words numbers(2 * size), sums(2 * size);
        std::iota(numbers.begin(), numbers.end(), 1);
        for (const uint32_t first : {0U, size}) std::partial_sum(&numbers[first], &numbers[first] + size, &sums[first]);
        CHECK_WORDS(sums, compute(gpu.own(vkDestroyPipeline, pipeline), numbers, {}, 2));
    }
}

TEST(ShaderFeatures, IntegerDotProductsExtendSignsAndSaturate) {
    // From the lowest byte: 1, 2, 3, -128 and 4, 5, -1, -2.
    const Words results = compute(gpu.computePipeline(dot_product_comp), {0x80030201, 0xFEFF0504, 0, 0, 0, 0, 0});
    CHECK_WORDS(Words({7 - 8 + 5, 14 + 3 * 255 + 128 * 254, uint32_t(14 + 3 * 255 - 128 * 254), INT32_MAX,
                       uint32_t(INT32_MIN), UINT32_MAX, 14 - 3 + 256 + 1}),
                results);
}

TEST(ShaderFeatures, ScalarLayoutPacksVectors) {
    CHECK_WORDS(Words({1, 7, 10, 9, 8, 11, 12, 7, 8, 9, 10, 11, 12}),
                compute(gpu.computePipeline(scalar_layout_comp), {1, 0, 0, 0, 0, 0, 0, 7, 8, 9, 10, 11, 12}));
}

TEST(ShaderFeatures, GatherTakesAVariableOffsetOrFourConstantOnes) {
    const TestImage texture = gpu.image({.format = VK_FORMAT_R32_UINT});
    gpu.upload(texture, picture(texture.extent, [](uint32_t x, uint32_t y) { return 100 * y + x; }));
    Words words(12);
    words[0] = uint32_t(-5);
    words[1] = 3;
    words = compute(gpu.computePipeline(gather_comp), words, texture.view);
    CHECK_WORDS(Words({1203, 1204, 1104, 1103, 800, 915, 508, 1010}), Words(words.begin() + 4, words.end()));
}

TEST(ShaderFeatures, ArraysOfDescriptorsAreIndexedAtRunTime) {
    constexpr VkDescriptorType kTexture = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                               kBuffer = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    VkSampler sampler = gpu.create(vkCreateSampler, vkDestroySampler, {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO});
    const VkDescriptorSetLayoutBinding bindings[] = {{0, kTexture, 3, VK_SHADER_STAGE_ALL},
                                                     {1, kBuffer, 2, VK_SHADER_STAGE_ALL}};
    VkDescriptorSetLayout setLayout =
        gpu.create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                   {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr,
                    VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR, 2, bindings});
    const VkPushConstantRange constants{VK_SHADER_STAGE_ALL, 0, 8};
    VkPipelineLayout layout =
        gpu.create(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                   {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout, 1, &constants});
    VkDescriptorImageInfo images[3];
    for (uint32_t i = 0; i < 3; ++i) {
        const TestImage image = gpu.image({.extent = {1, 1}, .format = VK_FORMAT_R32_UINT});
        gpu.upload(image, Words{10 + i});
        images[i] = {sampler, image.view, VK_IMAGE_LAYOUT_GENERAL};
    }
    const TestBuffer small = gpu.buffer(8), large = gpu.buffer(16);
    const VkDescriptorBufferInfo buffers[] = {{small.buffer, 0, VK_WHOLE_SIZE}, {large.buffer, 0, VK_WHOLE_SIZE}};
    const VkWriteDescriptorSet writes[] = {
        {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, {}, 0, 0, 3, kTexture, images},
        {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, {}, 1, 0, 2, kBuffer, nullptr, buffers}};
    const uint32_t choice[] = {1, 3};
    vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_COMPUTE, gpu.computePipeline(indexed_comp, layout));
    vkCmdPushDescriptorSetKHR(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 2, writes);
    vkCmdPushConstants(gpu.commands, layout, VK_SHADER_STAGE_ALL, 0, sizeof choice, choice);
    vkCmdDispatch(gpu.commands, 1, 1, 1);
    gpu.finish();
    CHECK_WORDS(Words({12, 11, 10, 0}), large.words(4));
    CHECK_WORDS(Words({4, 0}), small.words(2));
}

TEST(ShaderFeatures, DemotedFragmentsLeaveNothingButStillHelp) {
    const uint32_t start[] = {0, 3};
    const TestBuffer counts = gpu.buffer(sizeof start, start);
    const TestImage target = gpu.image();
    gpu.begin();
    gpu.beginRendering(target, &kClearBlack.color);
    gpu.draw(gpu.pipeline({.fragmentShader = demote_frag}), {}, gpu.descriptors({}, counts.buffer));
    vkCmdEndRenderingKHR(gpu.commands);
    gpu.finish();
    CHECK_WORDS(picture(target.extent, [](uint32_t x, uint32_t) { return x % 2 ? kBlack : kWhite; }), gpu.read(target));
    LONGS_EQUAL(128, counts.as<uint32_t>()[0]);
}

TEST(ShaderFeatures, EachDrawSeesItsOwnParameters) {
    const TestBuffer seen = gpu.buffer(48);
    const VkDrawIndirectCommand draws[] = {{1, 1, 5, 0}, {1, 1, 7, 1}};
    const uint32_t index = 9;
    VkDescriptorSet set = gpu.descriptors({}, seen.buffer);
    const auto points = [](PipelineState& state) { state.assembly.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST; };
    vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                      gpu.pipeline({.vertexShader = draw_parameters_vert, .adjust = points}));
    vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, gpu.pipelineLayout, 0, 1, &set, 0, nullptr);
    vkCmdBindIndexBuffer(gpu.commands, gpu.buffer(4, &index).buffer, 0, VK_INDEX_TYPE_UINT32);
    gpu.beginRendering(gpu.image(), &kClearBlack.color);
    vkCmdDrawIndirect(gpu.commands, gpu.buffer(sizeof draws, draws).buffer, 0, 2, sizeof draws[0]);
    vkCmdDrawIndexed(gpu.commands, 1, 1, 0, -3, 2);
    vkCmdEndRenderingKHR(gpu.commands);
    gpu.finish();
    CHECK_WORDS(Words({5, 0, 5, 0, 7, 1, 7, 1, uint32_t(-3), 0, 6, 2}), seen.words(12));
}

}  // namespace vitrine::test
