// Every way of filling a descriptor set, judged by what a shader then reads.
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "collect.comp.h"
#include "inline_block.comp.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkDescriptorType kTexels = VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,
                           kResults = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                           kInputs = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
// Out of order on purpose.
constexpr VkDescriptorSetLayoutBinding kBindings[] = {{2, kInputs, 2, VK_SHADER_STAGE_COMPUTE_BIT},
                                                      {0, kTexels, 1, VK_SHADER_STAGE_COMPUTE_BIT},
                                                      {1, kResults, 1, VK_SHADER_STAGE_COMPUTE_BIT}};
constexpr VkDescriptorSetLayoutCreateInfo kLayout{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, 3,
                                                  kBindings};

// The data of an update template, with gaps between the array's elements.
struct Sources {
    VkBufferView texels;
    VkDescriptorBufferInfo results;
    struct Input {
        uint64_t gap;
        VkDescriptorBufferInfo buffer;
    } inputs[2];
};

}  // namespace

// The shader collects a texel, the number of texels and two uniforms. Word n of the buffer that they lie in is n.
TEST_GROUP(Descriptors) {
    Gpu gpu;
    VkDescriptorSetLayout setLayout = gpu.create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, kLayout);
    VkPipelineLayout layout = gpu.create(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                                         {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout});
    TestBuffer numbers = gpu.buffer(256), results = gpu.buffer(16);
    Sources sources{};

    void setup() override {
        std::iota(numbers.as<uint32_t>(), numbers.as<uint32_t>() + 64, 0);
        sources = {view(16, 20),
                   {results.buffer, 0, VK_WHOLE_SIZE},
                   {{0, {numbers.buffer, 32, 4}}, {0, {numbers.buffer, 64, 4}}}};
    }

    VkBufferView view(VkDeviceSize offset, VkDeviceSize range) {
        return gpu.create(
            vkCreateBufferView, vkDestroyBufferView,
            {VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO, nullptr, 0, numbers.buffer, VK_FORMAT_R32_UINT, offset, range});
    }

    VkDescriptorSet newSet() {
        const VkDescriptorPoolSize sizes[] = {{kTexels, 1}, {kResults, 1}, {kInputs, 2}};
        VkDescriptorPool pool = gpu.create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                           {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 3, sizes});
        const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                               &setLayout};
        VkDescriptorSet set;
        require(vkAllocateDescriptorSets(gpu.device, &info, &set));
        return set;
    }

    VkDescriptorSet writtenSet() {
        VkDescriptorSet set = newSet();
        constexpr VkStructureType kWrite = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET;
        const VkWriteDescriptorSet writes[] = {
            {kWrite, nullptr, set, 0, 0, 1, kTexels, nullptr, nullptr, &sources.texels},
            {kWrite, nullptr, set, 1, 0, 1, kResults, nullptr, &sources.results},
            {kWrite, nullptr, set, 2, 0, 1, kInputs, nullptr, &sources.inputs[0].buffer},
            {kWrite, nullptr, set, 2, 1, 1, kInputs, nullptr, &sources.inputs[1].buffer}};
        vkUpdateDescriptorSets(gpu.device, 4, writes, 0, nullptr);
        return set;
    }

    Words collect(VkDescriptorSet set, const Words& dynamicOffsets = {0, 0}) {
        vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_COMPUTE, gpu.computePipeline(collect_comp, layout));
        vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 2,
                                dynamicOffsets.data());
        vkCmdDispatch(gpu.commands, 1, 1, 1);
        gpu.finish();
        return results.words(4);
    }
};

TEST(Descriptors, WritesAndDynamicOffsetsReachTheShader) {
    CHECK_WORDS(Words({5, 5, 8, 16}), collect(writtenSet()));
    CHECK_WORDS(Words({5, 5, 12, 48}), collect(writtenSet(), {16, 128}));
}

TEST(Descriptors, BufferViewOfTheWholeSizeEndsWithItsBuffer) {
    sources.texels = view(224, VK_WHOLE_SIZE);
    CHECK_WORDS(Words({57, 8, 8, 16}), collect(writtenSet()));
}

TEST(Descriptors, CopyReplacesOnlyTheElementsThatItNames) {
    VkDescriptorSet from = writtenSet(), to = writtenSet();
    const VkCopyDescriptorSet copy{VK_STRUCTURE_TYPE_COPY_DESCRIPTOR_SET, nullptr, from, 2, 1, to, 2, 0, 1};
    vkUpdateDescriptorSets(gpu.device, 0, nullptr, 1, &copy);
    CHECK_WORDS(Words({5, 5, 16, 16}), collect(to));
}

TEST(Descriptors, TemplateReadsItsDataAtEachOffsetAndStride) {
    const VkDescriptorUpdateTemplateEntry entries[] = {
        {2, 0, 2, kInputs, offsetof(Sources, inputs) + offsetof(Sources::Input, buffer), sizeof(Sources::Input)},
        {0, 0, 1, kTexels, offsetof(Sources, texels)},
        {1, 0, 1, kResults, offsetof(Sources, results)}};
    VkDescriptorUpdateTemplate update =
        gpu.create(vkCreateDescriptorUpdateTemplateKHR, vkDestroyDescriptorUpdateTemplateKHR,
                   {VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO, nullptr, 0, 3, entries,
                    VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET, setLayout});
    VkDescriptorSet set = newSet();
    vkUpdateDescriptorSetWithTemplateKHR(gpu.device, set, update, &sources);
    CHECK_WORDS(Words({5, 5, 8, 16}), collect(set));
}

TEST(Descriptors, LayoutIsSupportedUpToTheReportedSize) {
    VkPhysicalDeviceMaintenance3Properties most{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
    VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &most};
    vkGetPhysicalDeviceProperties2KHR(gpu.physicalDevice, &properties);
    for (const uint32_t excess : {0, 1}) {
        const VkDescriptorSetLayoutBinding binding{0, kResults, most.maxPerSetDescriptors + excess};
        const VkDescriptorSetLayoutCreateInfo info{kLayout.sType, nullptr, 0, 1, &binding};
        VkDescriptorSetLayoutSupport support{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_SUPPORT, nullptr, excess};
        vkGetDescriptorSetLayoutSupportKHR(gpu.device, &info, &support);
        LONGS_EQUAL(!excess, support.supported);
    }
}

TEST(Descriptors, EachPushKeepsWhatTheLastOneLeftAndEarlierWorkItsOwn) {
    constexpr VkDescriptorType kPlain = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    const VkDescriptorSetLayoutBinding bindings[] = {
        {2, kPlain, 2, VK_SHADER_STAGE_COMPUTE_BIT}, kBindings[1], kBindings[2]};
    VkDescriptorSetLayout pushed =
        gpu.create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                   {kLayout.sType, nullptr, VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR, 3, bindings});
    layout = gpu.create(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                        {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &pushed});
    const VkDescriptorUpdateTemplateEntry entries[] = {
        {2, 0, 2, kPlain, offsetof(Sources, inputs) + offsetof(Sources::Input, buffer), sizeof(Sources::Input)},
        {0, 0, 1, kTexels, offsetof(Sources, texels)},
        {1, 0, 1, kResults, offsetof(Sources, results)}};
    VkDescriptorUpdateTemplate update = gpu.create(vkCreateDescriptorUpdateTemplate, vkDestroyDescriptorUpdateTemplate,
                                                   {VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO,
                                                    nullptr,
                                                    0,
                                                    3,
                                                    entries,
                                                    VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR,
                                                    {},
                                                    VK_PIPELINE_BIND_POINT_COMPUTE,
                                                    layout});
    const TestBuffer laterResults = gpu.buffer(16);
    const VkDescriptorBufferInfo output{laterResults.buffer, 0, 16}, input{numbers.buffer, 128, 4};
    const VkWriteDescriptorSet writes[] = {
        {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, {}, 1, 0, 1, kResults, nullptr, &output},
        {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, {}, 2, 1, 1, kPlain, nullptr, &input}};
    vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_COMPUTE, gpu.computePipeline(collect_comp, layout));
    vkCmdPushDescriptorSetWithTemplateKHR(gpu.commands, update, layout, 0, &sources);
    vkCmdDispatch(gpu.commands, 1, 1, 1);
    vkCmdPushDescriptorSetKHR(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 2, writes);
    vkCmdDispatch(gpu.commands, 1, 1, 1);
    gpu.finish();
    CHECK_WORDS(Words({5, 5, 8, 16}), results.words(4));
    CHECK_WORDS(Words({5, 5, 8, 32}), laterResults.words(4));
}

TEST(Descriptors, InlineBlocksAreWrittenAndCopiedByTheByte) {
    constexpr VkDescriptorType kInline = VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, kInline, 16, VK_SHADER_STAGE_ALL}, kBindings[2], {2, kInline, 4, VK_SHADER_STAGE_ALL}};
    setLayout =
        gpu.create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, {kLayout.sType, nullptr, 0, 3, bindings});
    layout = gpu.create(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                        {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout});
    const VkDescriptorPoolSize sizes[] = {{kInline, 40}, {kResults, 2}};
    const VkDescriptorPoolInlineUniformBlockCreateInfo blocks{
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_INLINE_UNIFORM_BLOCK_CREATE_INFO, nullptr, 4};
    VkDescriptorPool pool = gpu.create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                       {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, &blocks, 0, 2, 2, sizes});
    const VkDescriptorSetLayout layouts[] = {setLayout, setLayout};
    const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 2, layouts};
    VkDescriptorSet sets[2];
    require(vkAllocateDescriptorSets(gpu.device, &info, sets));

    const uint32_t data[] = {11, 22, 33};
    const VkWriteDescriptorSetInlineUniformBlock bytes{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK,
                                                       nullptr, sizeof data, data};
    constexpr VkStructureType kWrite = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET;
    const VkWriteDescriptorSet writes[] = {{kWrite, &bytes, sets[0], 0, 4, sizeof data, kInline},
                                           {kWrite, &bytes, sets[1], 0, 0, sizeof data, kInline},
                                           {kWrite, nullptr, sets[1], 1, 0, 1, kResults, nullptr, &sources.results}};
    const VkCopyDescriptorSet copy{VK_STRUCTURE_TYPE_COPY_DESCRIPTOR_SET, nullptr, sets[0], 0, 8, sets[1], 2, 0, 4};
    vkUpdateDescriptorSets(gpu.device, 3, writes, 1, &copy);
    vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_COMPUTE, gpu.computePipeline(inline_block_comp, layout));
    vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &sets[1], 0, nullptr);
    vkCmdDispatch(gpu.commands, 1, 1, 1);
    gpu.finish();
    CHECK_WORDS(Words({11, 22, 33, 22}), results.words(4));
}

}  // namespace vitrine::test
