// Instances, devices, and the objects that need no drawing to be seen working.
#include <algorithm>
#include <cstring>

#include "raster/base/thread.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

VkResult resultOfCreating(const GpuOptions& options) {
    try {
        const Gpu gpu(options);
    } catch (const VulkanError& error) {
        return error.result;
    }
    return VK_SUCCESS;
}

std::vector<VkExtensionProperties> deviceExtensions(const Gpu& gpu) {
    uint32_t count = 0;
    require(vkEnumerateDeviceExtensionProperties(gpu.physicalDevice, nullptr, &count, nullptr));
    std::vector<VkExtensionProperties> extensions(count);
    require(vkEnumerateDeviceExtensionProperties(gpu.physicalDevice, nullptr, &count, extensions.data()));
    return extensions;
}

}  // namespace

TEST_GROUP(Creation){};

TEST(Creation, RefusesWhatIsNotOffered) {
    LONGS_EQUAL(VK_ERROR_EXTENSION_NOT_PRESENT, resultOfCreating({.instanceExtensions = {"VK_KHR_xcb_surface"}}));
    LONGS_EQUAL(VK_ERROR_EXTENSION_NOT_PRESENT, resultOfCreating({.deviceExtensions = {"VK_EXT_debug_utils"}}));
    LONGS_EQUAL(VK_ERROR_INITIALIZATION_FAILED, resultOfCreating({.queueCount = 3}));
    const VkPhysicalDeviceFeatures2 core{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, nullptr, {.geometryShader = VK_TRUE}};
    LONGS_EQUAL(VK_ERROR_FEATURE_NOT_PRESENT, resultOfCreating({.deviceNext = &core}));
    VkPhysicalDeviceMultiviewFeatures multiview{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES, nullptr, VK_TRUE};
    LONGS_EQUAL(VK_SUCCESS, resultOfCreating({.deviceNext = &multiview}));
    multiview.multiviewTessellationShader = VK_TRUE;
    LONGS_EQUAL(VK_ERROR_FEATURE_NOT_PRESENT, resultOfCreating({.deviceNext = &multiview}));
}

TEST(Creation, ChainedMessengerHearsWhyItFailedAsOneLine) {
    const ScopedSetting misspelt("VITRINE_THREADS", "many\nmore");
    std::string heard;
    const VkDebugUtilsMessengerCreateInfoEXT messenger{
        VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        nullptr,
        0,
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
        [](VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
           const VkDebugUtilsMessengerCallbackDataEXT* data, void* text) -> VkBool32 {
            *static_cast<std::string*>(text) += data->pMessage;
            return VK_FALSE;
        },
        &heard};
    const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, &messenger};
    VkInstance instance;
    LONGS_EQUAL(VK_ERROR_INITIALIZATION_FAILED, vkCreateInstance(&info, nullptr, &instance));
    STRCMP_CONTAINS("VITRINE_THREADS", heard.c_str());
    CHECK(heard.find('\n') == std::string::npos);
}

TEST(Creation, EveryAdvertisedExtensionCanBeEnabledAtOnce) {
    const Gpu gpu;
    const std::vector<VkExtensionProperties> extensions = deviceExtensions(gpu);
    GpuOptions options;
    for (const auto& extension : extensions) options.deviceExtensions.push_back(extension.extensionName);
    LONGS_EQUAL(VK_SUCCESS, resultOfCreating(options));
}

TEST(Creation, ShortArrayIsFilledAndReportedIncomplete) {
    const Gpu gpu;
    VkExtensionProperties some[3]{};
    uint32_t count = 2;
    LONGS_EQUAL(VK_INCOMPLETE, vkEnumerateDeviceExtensionProperties(gpu.physicalDevice, nullptr, &count, some));
    LONGS_EQUAL(2, count);
    STRCMP_EQUAL(deviceExtensions(gpu)[1].extensionName, some[1].extensionName);
    STRCMP_EQUAL("", some[2].extensionName);
}

TEST(Creation, CommandsAreFoundOnlyWhereEnabled) {
    const Gpu gpu;
    CHECK(vkGetInstanceProcAddr(nullptr, "vkCreateInstance"));
    CHECK_FALSE(vkGetInstanceProcAddr(nullptr, "vkCreateDevice"));
    CHECK(vkGetInstanceProcAddr(gpu.instance, "vkGetPhysicalDeviceFeatures2"));
    CHECK_FALSE(vkGetInstanceProcAddr(gpu.instance, "vkGetPhysicalDeviceFeatures2KHR"));
    CHECK(vkGetInstanceProcAddr(gpu.instance, "vkQueueSubmit2KHR"));
    CHECK_FALSE(vkGetDeviceProcAddr(gpu.device, "vkQueueSubmit2KHR"));
    CHECK(vkGetDeviceProcAddr(gpu.device, "vkCmdBeginRenderingKHR"));
    CHECK_FALSE(vkGetDeviceProcAddr(gpu.device, "vkCmdBeginRendering"));  // a name of Vulkan 1.3
    CHECK(vkGetDeviceProcAddr(gpu.device, "vkCmdBeginDebugUtilsLabelEXT"));
    CHECK_FALSE(vkGetDeviceProcAddr(gpu.device, "vkCreateDevice"));
    CHECK_FALSE(vkGetDeviceProcAddr(gpu.device, "vkCmdDra"));
}

TEST(Creation, DriverSaysThatItIsNotCertified) {
    const Gpu gpu;
    VkPhysicalDeviceDriverProperties driver{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES,
                                            .conformanceVersion = {9, 9, 9, 9}};
    VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
    vkGetPhysicalDeviceProperties2(gpu.physicalDevice, &properties);
    STRCMP_EQUAL("Vitrine", driver.driverName);
    const VkConformanceVersion none{};
    MEMCMP_EQUAL(&none, &driver.conformanceVersion, sizeof none);
    LONGS_EQUAL(3, VK_API_VERSION_MINOR(properties.properties.apiVersion));
}

TEST_GROUP(Resources) { Gpu gpu; };

TEST(Resources, SizesPastTheLimitsAreRefusedByName) {
    CHECK_THROWS(VulkanError, gpu.image({.extent = {100'000, 16}}));
    STRCMP_CONTAINS("100000x16", gpu.messages().c_str());
    CHECK_THROWS(VulkanError, gpu.image({.format = VK_FORMAT_BC1_RGB_UNORM_BLOCK}));
    const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, VkDeviceSize(1) << 40};
    VkDeviceMemory memory;
    LONGS_EQUAL(VK_ERROR_OUT_OF_DEVICE_MEMORY, vkAllocateMemory(gpu.device, &info, nullptr, &memory));
    STRCMP_CONTAINS("1099511627776 bytes", gpu.messages().c_str());
}

TEST(Resources, MalformedShaderIsRefusedWithItsReason) {
    const uint32_t text[8] = {0x72657623};
    CHECK_THROWS(VulkanError, gpu.shader(text));
    STRCMP_CONTAINS("bad shader module", gpu.messages().c_str());
}

TEST(Resources, MemoryMayBeFreedBeforeWhatIsBoundToIt) {
    const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, 4096};
    VkDeviceMemory memory;
    require(vkAllocateMemory(gpu.device, &info, nullptr, &memory));
    const TestImage first = gpu.image({.memory = memory}), second = gpu.image({.memory = memory});
    gpu.upload(first, std::vector<uint32_t>(256, kGreen));
    UNSIGNED_LONGS_EQUAL(kGreen, gpu.read(second).back());
    vkFreeMemory(gpu.device, memory, nullptr);
}

TEST(Resources, MemoryReportFollowsEachAllocation) {
    std::vector<VkDeviceMemoryReportCallbackDataEXT> events;
    const VkDeviceDeviceMemoryReportCreateInfoEXT listener = memoryListener(events);
    Gpu({.deviceExtensions = {VK_EXT_DEVICE_MEMORY_REPORT_EXTENSION_NAME}, .deviceNext = &listener}).buffer(1000);
    LONGS_EQUAL(2, events.size());
    LONGS_EQUAL(VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_ALLOCATE_EXT, events[0].type);
    LONGS_EQUAL(1000, events[0].size);
    LONGS_EQUAL(VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_FREE_EXT, events[1].type);
    CHECK(events[0].memoryObjectId == events[1].memoryObjectId);
}

TEST(Resources, DescriptorPoolHoldsWhatItWasSizedForAndReusesGaps) {
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 3},
                                          {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 3},
                                          {VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, 3}};
    VkDescriptorPool pool = gpu.create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                       {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                                        VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT, 3, 3, sizes});
    const std::vector<VkDescriptorSetLayout> layouts(4, gpu.setLayout);
    VkDescriptorSet sets[4];
    const auto allocate = [&](uint32_t count, VkDescriptorSet* into) {
        const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, count,
                                               layouts.data()};
        return vkAllocateDescriptorSets(gpu.device, &info, into);
    };
    LONGS_EQUAL(VK_ERROR_OUT_OF_POOL_MEMORY, allocate(4, sets));
    CHECK(sets[0] == VK_NULL_HANDLE);
    LONGS_EQUAL(VK_SUCCESS, allocate(3, sets));
    for (int freed = 0; freed < 3; ++freed) {
        require(vkFreeDescriptorSets(gpu.device, pool, 1, sets + freed));
        LONGS_EQUAL(VK_SUCCESS, allocate(1, sets + 3));
        CHECK(sets[3] == sets[freed]);
    }
    require(vkResetDescriptorPool(gpu.device, pool, 0));
    LONGS_EQUAL(VK_SUCCESS, allocate(3, sets));
}

TEST(Resources, PipelineCacheDataIsAHeaderOrNothing) {
    VkPipelineCache cache =
        gpu.create(vkCreatePipelineCache, vkDestroyPipelineCache, {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO});
    VkPipelineCacheHeaderVersionOne header{};
    size_t size = sizeof header - 1;
    LONGS_EQUAL(VK_INCOMPLETE, vkGetPipelineCacheData(gpu.device, cache, &size, &header));
    LONGS_EQUAL(0, size);
    size = sizeof header;
    require(vkGetPipelineCacheData(gpu.device, cache, &size, &header));
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu.physicalDevice, &properties);
    MEMCMP_EQUAL(properties.pipelineCacheUUID, header.pipelineCacheUUID, VK_UUID_SIZE);
}

TEST(Resources, TimestampsLieOnTheCalibratedClock) {
    VkQueryPool pool = gpu.create(vkCreateQueryPool, vkDestroyQueryPool,
                                  {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_TIMESTAMP, 1});
    const uint64_t before = monotonicNow();
    vkCmdResetQueryPool(gpu.begin(), pool, 0, 1);
    vkCmdWriteTimestamp(gpu.commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, 0);
    gpu.submit(gpu.commands);
    uint64_t written, calibrated, deviation;
    require(vkGetQueryPoolResults(gpu.device, pool, 0, 1, sizeof written, &written, sizeof written,
                                  VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT));
    const VkCalibratedTimestampInfoEXT domain{VK_STRUCTURE_TYPE_CALIBRATED_TIMESTAMP_INFO_EXT, nullptr,
                                              VK_TIME_DOMAIN_DEVICE_EXT};
    require(vkGetCalibratedTimestampsKHR(gpu.device, 1, &domain, &calibrated, &deviation));
    CHECK(before <= written && written <= calibrated && calibrated <= monotonicNow());
}

}  // namespace vitrine::test
