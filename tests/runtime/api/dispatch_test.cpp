// What the Vulkan loader and a static program ask before anything else.
#include <vulkan/vk_icd.h>

#include "runtime/include/vitrine/commands.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(Dispatch) { Gpu gpu; };

TEST(Dispatch, LoaderInterfaceIsAgreedBetweenVersionsThreeAndFive) {
    uint32_t version = 2;
    LONGS_EQUAL(VK_ERROR_INCOMPATIBLE_DRIVER, vk_icdNegotiateLoaderICDInterfaceVersion(&version));
    for (const uint32_t offered : {3, 5, 7}) {
        version = offered;
        require(vk_icdNegotiateLoaderICDInterfaceVersion(&version));
        LONGS_EQUAL(std::min(offered, 5U), version);
    }
}

TEST(Dispatch, ACommandOfAnyLevelIsFoundByItsNameAlone) {
    CHECK(vitrine_find_command("vkGetInstanceProcAddr") == PFN_vkVoidFunction(vkGetInstanceProcAddr));
    CHECK(vitrine_find_command("vkCmdDraw") == PFN_vkVoidFunction(vkCmdDraw));
    CHECK(!vitrine_find_command("vkCreateXcbSurfaceKHR") && !vitrine_find_command(nullptr));
}

TEST(Dispatch, LoaderFindsEachCommandAtItsOwnLevel) {
    CHECK(vk_icdGetInstanceProcAddr(nullptr, "vkCreateInstance") == PFN_vkVoidFunction(vkCreateInstance));
    CHECK(vk_icdGetInstanceProcAddr(nullptr, "vkGetInstanceProcAddr") == PFN_vkVoidFunction(vkGetInstanceProcAddr));
    CHECK(vk_icdGetInstanceProcAddr(gpu.instance, "vkCmdDraw") == PFN_vkVoidFunction(vkCmdDraw));
    CHECK(vk_icdGetPhysicalDeviceProcAddr(gpu.instance, "vkGetPhysicalDeviceFeatures") ==
          PFN_vkVoidFunction(vkGetPhysicalDeviceFeatures));
    CHECK(vk_icdGetPhysicalDeviceProcAddr(gpu.instance, "vkCmdDraw") == nullptr);
}

TEST(Dispatch, InstanceHasTheVersionOfItsDevice) {
    uint32_t version = 0;
    require(vkEnumerateInstanceVersion(&version));
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu.physicalDevice, &properties);
    CHECK(version >= VK_API_VERSION_1_1);
    LONGS_EQUAL(properties.apiVersion, version);
}

TEST(Dispatch, ThereAreNoLayers) {
    uint32_t instanceLayers = 9, deviceLayers = 9;
    require(vkEnumerateInstanceLayerProperties(&instanceLayers, nullptr));
    require(vkEnumerateDeviceLayerProperties(gpu.physicalDevice, &deviceLayers, nullptr));
    LONGS_EQUAL(0, instanceLayers + deviceLayers);
}

}  // namespace vitrine::test
