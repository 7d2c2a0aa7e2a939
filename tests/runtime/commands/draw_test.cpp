// Which vertices, instances and workgroups each kind of draw and dispatch runs.
#include <cstdint>
#include <set>

#include "number.comp.h"
#include "point.vert.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

using Pixels = std::set<std::pair<uint32_t, uint32_t>>;

constexpr float kPositions[][2] = {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}, {6, 0}, {7, 0}};

}  // namespace

// Vertex x of instance y lights pixel (x, y).
TEST_GROUP(Draw) {
    Gpu gpu;
    TestImage target = gpu.image();
    TestBuffer vertices = gpu.buffer(sizeof kPositions, kPositions);

    void begin(std::vector<VkDynamicState> dynamicStates = {}) {
        const VkVertexInputBindingDescription binding{1, sizeof kPositions[0]};
        const VkVertexInputAttributeDescription attribute{0, 1, VK_FORMAT_R32G32_SFLOAT};
        const auto adjust = [&](PipelineState& state) {
            state.input = {state.input.sType, nullptr, 0, 1, &binding, 1, &attribute};
            state.assembly.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
        };
        VkPipeline points =
            gpu.pipeline({.vertexShader = point_vert, .dynamicStates = std::move(dynamicStates), .adjust = adjust});
        vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_GRAPHICS, points);
        const VkDeviceSize offset = 0;
        vkCmdBindVertexBuffers(gpu.commands, 1, 1, &vertices.buffer, &offset);
        gpu.beginRendering(target, &kClearBlack.color);
    }

    void checkLit(const Pixels& lit) {
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.finish();
        CHECK_WORDS(picture(target.extent,
                            [&](uint32_t x, uint32_t y) {
                                return lit.contains({x, y}) ? kWhite : kBlack;
                            }),
                    gpu.read(target));
    }
};

TEST(Draw, StartsAtItsFirstVertexAndInstance) {
    begin();
    vkCmdDraw(gpu.commands, 2, 2, 3, 5);
    checkLit({{3, 5}, {4, 5}, {3, 6}, {4, 6}});
}

TEST(Draw, IndexedDrawAddsItsVertexOffset) {
    const uint32_t indices[] = {0, 0, 7, 3};
    begin();
    vkCmdBindIndexBuffer(gpu.commands, gpu.buffer(sizeof indices, indices).buffer, 4, VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndexed(gpu.commands, 2, 1, 1, -2, 1);
    checkLit({{5, 1}, {1, 1}});
}

TEST(Draw, IndexedIndirectDrawsAreReadAtTheirStride) {
    const uint16_t indices[] = {6, 2, 4};
    const VkDrawIndexedIndirectCommand draws[] = {{3, 9}, {1, 1, 0, 1, 2}, {3, 9}, {2, 1, 1, 0, 7}};
    begin();
    vkCmdBindIndexBuffer(gpu.commands, gpu.buffer(sizeof indices, indices).buffer, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexedIndirect(gpu.commands, gpu.buffer(sizeof draws, draws).buffer, sizeof draws[0], 2,
                             2 * sizeof draws[0]);
    checkLit({{7, 2}, {2, 7}, {4, 7}});
}

TEST(Draw, CountBufferLimitsTheDrawsUpToTheirMaximum) {
    const VkDrawIndirectCommand draws[] = {{1, 1, 1, 0}, {1, 1, 2, 0}, {1, 1, 3, 0}};
    const VkDrawIndexedIndirectCommand indexedDraws[] = {{1, 1, 0, 0, 1}, {1, 1, 0, 1, 1}};
    const uint32_t counts[] = {9, 2}, index = 5;
    VkBuffer countBuffer = gpu.buffer(sizeof counts, counts).buffer;
    begin();
    vkCmdBindIndexBuffer(gpu.commands, gpu.buffer(4, &index).buffer, 0, VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndirectCountKHR(gpu.commands, gpu.buffer(sizeof draws, draws).buffer, 0, countBuffer, 4, 3,
                              sizeof draws[0]);
    vkCmdDrawIndexedIndirectCountKHR(gpu.commands, gpu.buffer(sizeof indexedDraws, indexedDraws).buffer, 0, countBuffer,
                                     0, 1, sizeof indexedDraws[0]);
    checkLit({{1, 0}, {2, 0}, {5, 1}});
}

// What lies past a bound range reads as zero.
TEST(Draw, BuffersAreBoundWithASizeAndAStride) {
    const uint16_t indices[] = {1, 3, 2};
    const VkDeviceSize offset = 8, size = 32, stride = 16;
    begin({VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE});
    vkCmdBindVertexBuffers2EXT(gpu.commands, 1, 1, &vertices.buffer, &offset, &size, &stride);
    vkCmdDraw(gpu.commands, 3, 1, 0, 0);
    vkCmdBindVertexBuffers2EXT(gpu.commands, 1, 1, &vertices.buffer, &offset, nullptr, nullptr);
    vkCmdBindIndexBuffer2KHR(gpu.commands, gpu.buffer(sizeof indices, indices).buffer, 2, 2, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(gpu.commands, 2, 1, 0, 0, 1);
    checkLit({{1, 0}, {3, 0}, {0, 0}, {7, 1}, {1, 1}});
}

TEST(Draw, DispatchStartsAtItsBaseGroup) {
    const TestBuffer numbers = gpu.buffer(32);
    VkDescriptorSet set = gpu.descriptors({}, numbers.buffer);
    const uint32_t base = 100;
    vkCmdBindPipeline(gpu.begin(), VK_PIPELINE_BIND_POINT_COMPUTE,
                      gpu.computePipeline(number_comp, {}, VK_PIPELINE_CREATE_DISPATCH_BASE_BIT));
    vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, gpu.pipelineLayout, 0, 1, &set, 0, nullptr);
    vkCmdPushConstants(gpu.commands, gpu.pipelineLayout, VK_SHADER_STAGE_ALL, 0, sizeof base, &base);
    vkCmdSetDeviceMaskKHR(gpu.commands, 1);
    vkCmdDispatchBaseKHR(gpu.commands, 1, 0, 0, 2, 1, 1);
    gpu.finish();
    CHECK_WORDS(Words({0, 0, 102, 103, 104, 105, 0, 0}), numbers.words(8));
}

}  // namespace vitrine::test
