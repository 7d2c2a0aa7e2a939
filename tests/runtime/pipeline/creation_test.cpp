// Control over the creation of pipelines, and feedback on it.
#include <cstdint>

#include "number.comp.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(PipelineCreation) {
    Gpu gpu;
    VkComputePipelineCreateInfo plain{VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                      nullptr,
                                      0,
                                      {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0,
                                       VK_SHADER_STAGE_COMPUTE_BIT, gpu.shader(number_comp), "main"},
                                      gpu.pipelineLayout};
};

TEST(PipelineCreation, OneThatMayNotBeCompiledStopsTheRestOnlyIfItAsks) {
    VkPipelineCreateFlags2CreateInfoKHR flags{VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR, nullptr,
                                              VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT};
    VkComputePipelineCreateInfo infos[] = {plain, plain, plain};
    infos[1].pNext = &flags;
    for (const bool stops : {false, true}) {
        if (stops) flags.flags |= VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT;
        VkPipeline pipelines[3];
        LONGS_EQUAL(VK_PIPELINE_COMPILE_REQUIRED,
                    vkCreateComputePipelines(gpu.device, {}, 3, infos, nullptr, pipelines));
        for (VkPipeline pipeline : pipelines) gpu.own(vkDestroyPipeline, pipeline);
        CHECK(pipelines[0] && !pipelines[1] && !pipelines[2] == stops);
    }
}

TEST(PipelineCreation, FeedbackIsValidForTheWholeAndNamesNoCacheHit) {
    VkPipelineCreationFeedback whole{~0U}, stage{~0U};
    const VkPipelineCreationFeedbackCreateInfo feedback{VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO,
                                                        nullptr, &whole, 1, &stage};
    plain.pNext = &feedback;
    VkPipeline pipeline;
    require(vkCreateComputePipelines(gpu.device, {}, 1, &plain, nullptr, &pipeline));
    gpu.own(vkDestroyPipeline, pipeline);
    LONGS_EQUAL(VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT, whole.flags);
    LONGS_EQUAL(0, stage.flags);
}

}  // namespace vitrine::test
