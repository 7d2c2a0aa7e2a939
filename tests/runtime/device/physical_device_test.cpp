// What the physical device says of itself, and whether the device then keeps to it.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(PhysicalDevice) { Gpu gpu{{.queueCount = 2}}; };

TEST(PhysicalDevice, BothFormsOfEachQueryAgree) {
    VkPhysicalDeviceFeatures features{};
    VkPhysicalDeviceFeatures2 features2{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    vkGetPhysicalDeviceFeatures(gpu.physicalDevice, &features);
    vkGetPhysicalDeviceFeatures2KHR(gpu.physicalDevice, &features2);
    CHECK(features.robustBufferAccess && !features.geometryShader);
    MEMCMP_EQUAL(&features, &features2.features, sizeof features);

    VkPhysicalDeviceMemoryProperties memory{};
    VkPhysicalDeviceMemoryProperties2 memory2{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2};
    vkGetPhysicalDeviceMemoryProperties(gpu.physicalDevice, &memory);
    vkGetPhysicalDeviceMemoryProperties2KHR(gpu.physicalDevice, &memory2);
    CHECK(memory.memoryTypes[1].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    MEMCMP_EQUAL(memory.memoryTypes, memory2.memoryProperties.memoryTypes, sizeof memory.memoryTypes);
    CHECK(memory.memoryHeaps[0].size > 0 && memory.memoryHeaps[0].size == memory2.memoryProperties.memoryHeaps[0].size);

    VkQueueFamilyProperties family{};
    VkQueueFamilyProperties2 family2{VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2};
    uint32_t count = 1;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu.physicalDevice, &count, &family);
    vkGetPhysicalDeviceQueueFamilyProperties2KHR(gpu.physicalDevice, &count, &family2);
    LONGS_EQUAL(2, family.queueCount);
    MEMCMP_EQUAL(&family, &family2.queueFamilyProperties, sizeof family);

    VkFormatProperties format{};
    VkFormatProperties2 format2{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2};
    vkGetPhysicalDeviceFormatProperties(gpu.physicalDevice, VK_FORMAT_R8G8B8_UNORM, &format);
    vkGetPhysicalDeviceFormatProperties2KHR(gpu.physicalDevice, VK_FORMAT_R8G8B8_UNORM, &format2);
    CHECK(format.bufferFeatures == VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT && !format.optimalTilingFeatures);
    MEMCMP_EQUAL(&format, &format2.formatProperties, sizeof format);
}

TEST(PhysicalDevice, ImageLimitsDependOnUsageAndHoldAtCreation) {
    const auto ask = [&](VkFormat format, VkImageUsageFlags usage, VkImageFormatProperties& most) {
        return vkGetPhysicalDeviceImageFormatProperties(gpu.physicalDevice, format, VK_IMAGE_TYPE_2D,
                                                        VK_IMAGE_TILING_OPTIMAL, usage, 0, &most);
    };
    VkImageFormatProperties most{};
    LONGS_EQUAL(VK_ERROR_FORMAT_NOT_SUPPORTED, ask(VK_FORMAT_D16_UNORM, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, most));
    require(ask(VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_STORAGE_BIT, most));
    LONGS_EQUAL(VK_SAMPLE_COUNT_1_BIT, most.sampleCounts);
    require(ask(VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, most));
    LONGS_EQUAL(VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT, most.sampleCounts);
    gpu.image({.extent = {most.maxExtent.width, 1}, .levels = most.maxMipLevels});
    CHECK_THROWS(VulkanError, gpu.image({.extent = {most.maxExtent.width + 1, 1}}));
}

TEST(PhysicalDevice, OnlyMemoryInDescriptorsCanBeImportedOrExported) {
    VkPhysicalDeviceExternalImageFormatInfo external{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO};
    const VkPhysicalDeviceImageFormatInfo2 imageInfo{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
                                                     &external,
                                                     VK_FORMAT_R8_UNORM,
                                                     VK_IMAGE_TYPE_2D,
                                                     VK_IMAGE_TILING_OPTIMAL,
                                                     VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImageFormatProperties2 image{VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2};
    require(vkGetPhysicalDeviceImageFormatProperties2KHR(gpu.physicalDevice, &imageInfo, &image));
    external.handleType = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
    require(vkGetPhysicalDeviceImageFormatProperties2KHR(gpu.physicalDevice, &imageInfo, &image));
    external.handleType = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_WIN32_BIT;
    LONGS_EQUAL(VK_ERROR_FORMAT_NOT_SUPPORTED,
                vkGetPhysicalDeviceImageFormatProperties2KHR(gpu.physicalDevice, &imageInfo, &image));

    const VkPhysicalDeviceExternalBufferInfo bufferInfo{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, nullptr,
                                                        0, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, external.handleType};
    VkExternalBufferProperties buffer{VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES, nullptr, {1, 1, 1}};
    vkGetPhysicalDeviceExternalBufferPropertiesKHR(gpu.physicalDevice, &bufferInfo, &buffer);
    LONGS_EQUAL(0, buffer.externalMemoryProperties.externalMemoryFeatures);

    const VkPhysicalDeviceExternalFenceInfo fenceInfo{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_FENCE_INFO, nullptr,
                                                      VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT};
    VkExternalFenceProperties fence{VK_STRUCTURE_TYPE_EXTERNAL_FENCE_PROPERTIES, nullptr, 1, 1, 1};
    vkGetPhysicalDeviceExternalFencePropertiesKHR(gpu.physicalDevice, &fenceInfo, &fence);
    LONGS_EQUAL(0, fence.externalFenceFeatures);

    const VkPhysicalDeviceExternalSemaphoreInfo semaphoreInfo{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
                                                              nullptr, VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    VkExternalSemaphoreProperties semaphore{VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES, nullptr, 1, 1, 1};
    vkGetPhysicalDeviceExternalSemaphorePropertiesKHR(gpu.physicalDevice, &semaphoreInfo, &semaphore);
    LONGS_EQUAL(0, semaphore.externalSemaphoreFeatures);
}

TEST(PhysicalDevice, IsAGroupOfOne) {
    VkPhysicalDeviceGroupProperties group{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES};
    uint32_t count = 1;
    require(vkEnumeratePhysicalDeviceGroupsKHR(gpu.instance, &count, &group));
    LONGS_EQUAL(1, group.physicalDeviceCount);
    POINTERS_EQUAL(gpu.physicalDevice, group.physicalDevices[0]);
    VkPeerMemoryFeatureFlags peer = 0;
    vkGetDeviceGroupPeerMemoryFeaturesKHR(gpu.device, 0, 0, 0, &peer);
    CHECK(peer & VK_PEER_MEMORY_FEATURE_COPY_DST_BIT);
}

TEST(PhysicalDevice, QueueIsFoundOnlyUnderTheFlagsThatItWasCreatedWith) {
    VkDeviceQueueInfo2 info{VK_STRUCTURE_TYPE_DEVICE_QUEUE_INFO_2, nullptr, 0, 0, 1};
    VkQueue expected{}, found{};
    vkGetDeviceQueue(gpu.device, 0, 1, &expected);
    vkGetDeviceQueue2(gpu.device, &info, &found);
    CHECK(found && found == expected && found != gpu.queue);
    info.flags = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT;
    vkGetDeviceQueue2(gpu.device, &info, &found);
    POINTERS_EQUAL(nullptr, found);
}

TEST(PhysicalDevice, WideFormatFlagsAddToTheNarrowOnes) {
    VkFormatProperties3 wide{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3};
    VkFormatProperties2 narrow{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &wide};
    const auto added = [&](VkFormat format) {
        vkGetPhysicalDeviceFormatProperties2(gpu.physicalDevice, format, &narrow);
        return wide.optimalTilingFeatures ^ narrow.formatProperties.optimalTilingFeatures;
    };
    CHECK(added(VK_FORMAT_D16_UNORM) == VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT);
    CHECK(added(VK_FORMAT_R32_UINT) ==
          (VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT | VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT));
    CHECK(added(VK_FORMAT_R8G8B8A8_SRGB) == 0);
}

TEST(PhysicalDevice, IsNoTool) {
    uint32_t count = 9;
    require(vkGetPhysicalDeviceToolPropertiesEXT(gpu.physicalDevice, &count, nullptr));
    LONGS_EQUAL(0, count);
}

TEST(PhysicalDevice, FeatureThatIsRefusedIsNamed) {
    const VkPhysicalDeviceVulkan12Features features{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                                    .drawIndirectCount = VK_TRUE,
                                                    .shaderInt8 = VK_TRUE};
    const VkDeviceCreateInfo info{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &features};
    VkDevice device;
    LONGS_EQUAL(VK_ERROR_FEATURE_NOT_PRESENT, vkCreateDevice(gpu.physicalDevice, &info, nullptr, &device));
    STRCMP_CONTAINS("the feature shaderInt8 is", gpu.messages().c_str());
}

}  // namespace vitrine::test
