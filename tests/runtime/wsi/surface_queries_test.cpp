// The later forms of the surface queries, against the first ones.
#include "tests/runtime/fixture.h"
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {

TEST_GROUP(SurfaceQueries2) { Rig rig; };

TEST(SurfaceQueries2, OnlyADisplayCountsVblanks) {
    for (const bool headless : {false, true}) {
        const Window window(rig, {.headless = headless});
        VkBool32 supported = VK_FALSE;
        MUST(vkGetPhysicalDeviceSurfaceSupportKHR(rig.gpu, 0, window.surface, &supported));
        CHECK(supported);
        VkSurfaceCapabilitiesKHR basic{};
        VkSurfaceCapabilities2EXT counted{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_EXT};
        MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, window.surface, &basic));
        MUST(vkGetPhysicalDeviceSurfaceCapabilities2EXT(rig.gpu, window.surface, &counted));
        MEMCMP_EQUAL(&basic, &counted.minImageCount, sizeof basic);
        LONGS_EQUAL(headless ? 0 : VK_SURFACE_COUNTER_VBLANK_BIT_EXT, counted.supportedSurfaceCounters);
    }
}

TEST(SurfaceQueries2, BothListsOfFormatsAgree) {
    const Window window(rig, {});
    const auto expected = listOf<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, rig.gpu, window.surface);
    const VkPhysicalDeviceSurfaceInfo2KHR info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, nullptr,
                                               window.surface};
    const auto found = listOf<VkSurfaceFormat2KHR>(vkGetPhysicalDeviceSurfaceFormats2KHR, rig.gpu, &info);
    CHECK(!found.empty() && found.size() == expected.size());
    for (size_t i = 0; i < found.size(); ++i) MEMCMP_EQUAL(&expected[i], &found[i].surfaceFormat, sizeof expected[i]);
}

TEST(SurfaceQueries2, AProgramForVulkan10IsOfferedOnlyFormatsThatItCanDrawTo) {
    const vitrine::test::ScopedSetting card("VITRINE_DISPLAY", "virtual:64x64");
    for (const uint32_t version : {VK_API_VERSION_1_0, VK_API_VERSION_1_1}) {
        Client client(nullptr, nullptr, version);
        const Window window(client, {});
        int undrawable = 0;
        for (const auto& each :
             listOf<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, client.gpu, window.surface)) {
            VkFormatProperties properties;
            vkGetPhysicalDeviceFormatProperties(client.gpu, each.format, &properties);
            undrawable += !(properties.optimalTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT);
        }
        LONGS_EQUAL(version == VK_API_VERSION_1_0 ? 0 : 3, undrawable);
    }
}

}  // namespace wsi_test
