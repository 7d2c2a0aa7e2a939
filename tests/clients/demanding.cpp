// Stands in for toolkits that Debian lacks: it holds the device to wgpu's default limits, enables what RmlUi's Vulkan
// backend enables, and draws with that. demanding PICTURE.ppm
#include <cstdio>
#include <fstream>

#include "gather.frag.h"
#include "tests/runtime/fixture.h"

// The fixture calls these by name, and the loader exports only core commands.
VkResult vkCreateDebugUtilsMessengerEXT(VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT* info,
                                        const VkAllocationCallbacks* callbacks, VkDebugUtilsMessengerEXT* messenger) {
    return PFN_vkCreateDebugUtilsMessengerEXT(vkGetInstanceProcAddr(instance, __func__))(instance, info, callbacks,
                                                                                         messenger);
}

void vkDestroyDebugUtilsMessengerEXT(VkInstance instance, VkDebugUtilsMessengerEXT messenger,
                                     const VkAllocationCallbacks* callbacks) {
    PFN_vkDestroyDebugUtilsMessengerEXT(vkGetInstanceProcAddr(instance, __func__))(instance, messenger, callbacks);
}

void vkCmdBeginRenderingKHR(VkCommandBuffer commands, const VkRenderingInfo* info) {
    vkCmdBeginRendering(commands, info);
}

namespace vitrine::test {
namespace {

constexpr VkExtent2D kExtent{256, 256};

// The figures are those of wgpu's Limits::default().
bool hasDefaultLimits(VkPhysicalDevice device) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device, &properties);
    bool hasAll = true;
    const auto check = [&](bool has, const char* what) {
        if (!has) std::fprintf(stderr, "the device lacks %s\n", what);
        hasAll &= has;
    };
#define NEED(condition) check(properties.limits.condition, #condition)
    NEED(maxImageDimension1D >= 8192);
    NEED(maxImageDimension2D >= 8192);
    NEED(maxImageDimension3D >= 2048);
    NEED(maxImageArrayLayers >= 256);
    NEED(maxBoundDescriptorSets >= 4);
    NEED(maxDescriptorSetUniformBuffersDynamic >= 8);
    NEED(maxDescriptorSetStorageBuffersDynamic >= 4);
    NEED(maxPerStageDescriptorSampledImages >= 16);
    NEED(maxPerStageDescriptorSamplers >= 16);
    NEED(maxPerStageDescriptorStorageBuffers >= 8);
    NEED(maxPerStageDescriptorStorageImages >= 4);
    NEED(maxPerStageDescriptorUniformBuffers >= 12);
    NEED(maxUniformBufferRange >= 64 << 10);
    NEED(maxStorageBufferRange >= 128 << 20);
    NEED(maxVertexInputBindings >= 8);
    NEED(maxVertexInputAttributes >= 16);
    NEED(maxVertexInputBindingStride >= 2048);
    NEED(maxVertexOutputComponents >= 4 * 16);
    NEED(maxFragmentInputComponents >= 4 * 16);
    NEED(minUniformBufferOffsetAlignment <= 256);
    NEED(minStorageBufferOffsetAlignment <= 256);
    NEED(maxColorAttachments >= 8);
    NEED(maxComputeSharedMemorySize >= 16384);
    NEED(maxComputeWorkGroupInvocations >= 256);
    NEED(maxComputeWorkGroupSize[0] >= 256);
    NEED(maxComputeWorkGroupSize[1] >= 256);
    NEED(maxComputeWorkGroupSize[2] >= 64);
    for (int axis = 0; axis < 3; ++axis) NEED(maxComputeWorkGroupCount[axis] >= 65535);
#undef NEED
    return hasAll;
}

// A gathered chequerboard under a wide wireframe.
Words draw(Gpu& gpu) {
    const TestImage target = gpu.image({.extent = kExtent}), texture = gpu.image();
    gpu.upload(texture, picture(texture.extent, [](uint32_t x, uint32_t y) { return (x ^ y) & 4 ? kRed : kBlack; }));
    VkQueryPool pool =
        gpu.create(vkCreateQueryPool, vkDestroyQueryPool,
                   {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_PIPELINE_STATISTICS, 1,
                    VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT});
    const auto wireframe = [](PipelineState& state) {
        state.raster.polygonMode = VK_POLYGON_MODE_LINE;
        state.raster.lineWidth = 4;
    };
    vkCmdResetQueryPool(gpu.begin(), pool, 0, 1);
    vkCmdBeginQuery(gpu.commands, pool, 0, 0);
    gpu.beginRendering(target, &kClearBlue.color);
    gpu.draw(gpu.pipeline({.fragmentShader = gather_frag}), {}, gpu.descriptors(texture.view));
    gpu.draw(gpu.pipeline({.adjust = wireframe}), {{-0.75F, -0.5F, 0.75F, 0.5F}, {1, 0.5F, 0, 1}});
    vkCmdEndRendering(gpu.commands);
    vkCmdEndQuery(gpu.commands, pool, 0);
    gpu.finish();
    uint32_t primitives = 0;
    require(vkGetQueryPoolResults(gpu.device, pool, 0, 1, 4, &primitives, 4, VK_QUERY_RESULT_WAIT_BIT));
    std::printf("%u primitives\n", primitives);
    return gpu.read(target);
}

bool run(const char* path) {
    VkPhysicalDeviceVulkan13Features fixtureNeeds{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                  .dynamicRendering = VK_TRUE};
    VkPhysicalDeviceShaderSubgroupExtendedTypesFeatures subgroups{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_SUBGROUP_EXTENDED_TYPES_FEATURES, &fixtureNeeds, VK_TRUE};
    const VkPhysicalDeviceFeatures2 features{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                             &subgroups,
                                             {.fillModeNonSolid = VK_TRUE,
                                              .wideLines = VK_TRUE,
                                              .pipelineStatisticsQuery = VK_TRUE,
                                              .vertexPipelineStoresAndAtomics = VK_TRUE,
                                              .fragmentStoresAndAtomics = VK_TRUE,
                                              .shaderImageGatherExtended = VK_TRUE}};
    Gpu gpu({.instanceExtensions = {VK_KHR_SURFACE_EXTENSION_NAME},
             .deviceExtensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, VK_EXT_SCALAR_BLOCK_LAYOUT_EXTENSION_NAME},
             .deviceNext = &features,
             .apiVersion = VK_API_VERSION_1_3});
    std::ofstream file(path, std::ios::binary);
    file << "P6\n" << kExtent.width << ' ' << kExtent.height << "\n255\n";
    for (const uint32_t texel : draw(gpu)) file << char(texel) << char(texel >> 8) << char(texel >> 16);
    return hasDefaultLimits(gpu.physicalDevice) && file.flush();
}

}  // namespace
}  // namespace vitrine::test

int main(int argc, char** argv) try {
    if (argc == 2) return vitrine::test::run(argv[1]) ? 0 : 1;
    std::fputs("usage: demanding PICTURE.ppm\n", stderr);
    return 2;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
