// The version that a program asks for, and the settings for programs that turn a device away.
#include <algorithm>
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

VkPhysicalDeviceProperties propertiesOf(VkPhysicalDevice device) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device, &properties);
    return properties;
}

bool offers(VkPhysicalDevice device, const std::string& name) {
    std::vector<VkExtensionProperties> extensions(256);
    auto count = uint32_t(extensions.size());
    require(vkEnumerateDeviceExtensionProperties(device, nullptr, &count, extensions.data()));
    return std::any_of(extensions.begin(), extensions.end(),
                       [&](const auto& each) { return name == each.extensionName; });
}

// The fixture's own device needs extensions that a cap hides.
struct BareInstance {
    BareInstance() {
        const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
        require(vkCreateInstance(&info, nullptr, &instance));
        uint32_t count = 1;
        require(vkEnumeratePhysicalDevices(instance, &count, &device));
    }
    BareInstance(const BareInstance&) = delete;
    ~BareInstance() { vkDestroyInstance(instance, nullptr); }

    VkInstance instance{};
    VkPhysicalDevice device{};
};

}  // namespace

TEST_GROUP(Version){};

TEST(Version, DeviceHasTheCommandsOfTheVersionThatWasAskedFor) {
    const char* const commands[] = {"vkCmdDraw", "vkTrimCommandPool", "vkCmdDrawIndirectCount", "vkCmdSetCullMode"};
    for (const bool strict : {false, true}) {
        for (uint32_t asked = 0; asked <= 4; ++asked) {
            GpuOptions options{.apiVersion = VK_MAKE_API_VERSION(0, 1, asked, 0)};
            if (strict) options.deviceExtensions = {VK_KHR_MAINTENANCE_5_EXTENSION_NAME};
            const Gpu gpu(options);
            for (uint32_t minor = 0; minor < 4; ++minor)
                CHECK_EQUAL(minor <= asked || (minor == 1 && !strict),
                            vkGetDeviceProcAddr(gpu.device, commands[minor]) != nullptr);
        }
    }
}

TEST(Version, CapHidesLaterVersionsWithTheirExtensions) {
    const std::pair<const char*, uint32_t> caps[] = {{"1.1", 1}, {" 1.2.0", 2}, {"1,3", 3}, {"auto", 3}};
    for (const auto& [text, minor] : caps) {
        const ScopedSetting cap("VITRINE_API_VERSION", text);
        const BareInstance bare;
        LONGS_EQUAL(minor, VK_API_VERSION_MINOR(propertiesOf(bare.device).apiVersion));
        CHECK(offers(bare.device, "VK_KHR_swapchain") && offers(bare.device, "VK_KHR_maintenance1"));
        CHECK_EQUAL(minor >= 2, offers(bare.device, "VK_KHR_driver_properties"));
        CHECK_EQUAL(minor >= 2, offers(bare.device, "VK_KHR_swapchain_mutable_format"));
        CHECK_EQUAL(minor >= 3, offers(bare.device, "VK_KHR_maintenance5"));
    }
    const ScopedSetting cap("VITRINE_API_VERSION", "1.2");
    CHECK_THROWS(VulkanError, Gpu());
    for (const char* wrong : {"1.0", "1.4", "2.1", "1", "1.2.x"}) {
        const ScopedSetting setting("VITRINE_API_VERSION", wrong);
        CHECK_THROWS(VulkanError, BareInstance());
    }
}

TEST(Version, DeviceTypeCanBeChosenButNotConformance) {
    const std::pair<const char*, VkPhysicalDeviceType> types[] = {
        {nullptr, VK_PHYSICAL_DEVICE_TYPE_CPU},
        {"Integrated", VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU},
        {"VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU", VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU},
        {"virtual gpu", VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU},
        {"other", VK_PHYSICAL_DEVICE_TYPE_OTHER}};
    for (const auto& [text, type] : types) {
        const ScopedSetting setting("VITRINE_DEVICE_TYPE", text);
        const BareInstance bare;
        VkPhysicalDeviceVulkan12Properties later{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES,
                                                 .conformanceVersion = {1, 1}};
        VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &later};
        vkGetPhysicalDeviceProperties2(bare.device, &properties);
        LONGS_EQUAL(type, properties.properties.deviceType);
        LONGS_EQUAL(0, later.conformanceVersion.major + later.conformanceVersion.minor);
    }
}

}  // namespace vitrine::test
