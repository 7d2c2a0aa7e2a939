// Displays, modes and planes as an application sees them.
#include <fcntl.h>
#include <unistd.h>

#include <cstring>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

std::vector<VkDisplayPropertiesKHR> displaysOf(VkPhysicalDevice gpu) {
    return listOf<VkDisplayPropertiesKHR>(vkGetPhysicalDeviceDisplayPropertiesKHR, gpu);
}

VkDisplayPlaneCapabilitiesKHR capabilitiesOf(const Client& client, uint32_t plane) {
    const VkDisplayPlaneInfo2KHR info{VK_STRUCTURE_TYPE_DISPLAY_PLANE_INFO_2_KHR, nullptr, client.mode().displayMode,
                                      plane};
    VkDisplayPlaneCapabilities2KHR second{VK_STRUCTURE_TYPE_DISPLAY_PLANE_CAPABILITIES_2_KHR};
    VkDisplayPlaneCapabilitiesKHR first{};
    MUST(vkGetDisplayPlaneCapabilities2KHR(client.gpu, &info, &second));
    MUST(vkGetDisplayPlaneCapabilitiesKHR(client.gpu, info.mode, plane, &first));
    MEMCMP_EQUAL(&first, &second.capabilities, sizeof first);
    return first;
}

// What is said when displays and planes are listed and there are none.
std::string complaint() {
    const vitrine::test::Gpu gpu(
        {.instanceExtensions = {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_DISPLAY_EXTENSION_NAME}});
    CHECK(displaysOf(gpu.physicalDevice).empty());
    CHECK(
        listOf<VkDisplayPlanePropertiesKHR>(vkGetPhysicalDeviceDisplayPlanePropertiesKHR, gpu.physicalDevice).empty());
    std::string messages = gpu.messages();
    CHECK_EQUAL(messages.size() - 1, messages.find('\n'));
    return messages;
}

}  // namespace

TEST_GROUP(DisplayQueries){};

TEST(DisplayQueries, TheSettingMakesVirtualDisplaysWithExactRates) {
    const ScopedSetting setting("VITRINE_DISPLAY", "virtual:1280x720@59.94,480x800@50");
    const Client client;
    const std::vector<VkDisplayPropertiesKHR> displays = displaysOf(client.gpu);
    CHECK_EQUAL(2u, displays.size());
    STRCMP_EQUAL("Virtual-2 (Virtual)", displays[1].displayName);
    CHECK(displays[1].physicalResolution.height == 800 && displays[1].physicalDimensions.width == 127);
    CHECK_EQUAL(59'940u, client.mode(0).parameters.refreshRate);
    CHECK_EQUAL(50'000u, client.mode(1).parameters.refreshRate);
    CHECK(client.mode(0).displayMode == client.mode(0).displayMode);

    VkPhysicalDeviceDrmPropertiesEXT drm{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRM_PROPERTIES_EXT, nullptr, VK_TRUE};
    VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &drm};
    vkGetPhysicalDeviceProperties2(client.gpu, &properties);
    CHECK_FALSE(drm.hasPrimary);
}

TEST(DisplayQueries, TheSecondVersionsKeepTheirChainsAndReportIncomplete) {
    Hardware hardware = capableHardware(2);
    hardware.monitors[0].mode = {800, 600, 60'000};
    const Rig rig(hardware);
    uint32_t count = 1;
    VkDisplayProperties2KHR display{VK_STRUCTURE_TYPE_DISPLAY_PROPERTIES_2_KHR};
    CHECK_RESULT(VK_INCOMPLETE, vkGetPhysicalDeviceDisplayProperties2KHR(rig.gpu, &count, &display));
    CHECK(count == 1 && display.sType != 0 && display.displayProperties.display == rig.display());
    VkDisplayModeProperties2KHR mode{VK_STRUCTURE_TYPE_DISPLAY_MODE_PROPERTIES_2_KHR};
    CHECK_RESULT(VK_INCOMPLETE, vkGetDisplayModeProperties2KHR(rig.gpu, rig.display(), &count, &mode));
    CHECK(mode.sType != 0 && mode.displayModeProperties.displayMode == rig.mode().displayMode);
    VkDisplayPlaneProperties2KHR plane{VK_STRUCTURE_TYPE_DISPLAY_PLANE_PROPERTIES_2_KHR};
    CHECK_RESULT(VK_INCOMPLETE, vkGetPhysicalDeviceDisplayPlaneProperties2KHR(rig.gpu, &count, &plane));
    CHECK(plane.sType != 0 && plane.displayPlaneProperties.currentDisplay == rig.display());
}

TEST(DisplayQueries, PlanesComeAsPrimaryCursorOverlaysAndStackOtherwise) {
    const Rig rig;
    CHECK(rig.planes() == (std::vector<uint32_t>{0, 2, 3, 1}));
    CHECK(displaysOf(rig.gpu)[0].planeReorderPossible);
    const VkDisplayPlaneCapabilitiesKHR overlay = capabilitiesOf(rig, 3);
    CHECK_EQUAL(0b1111u, overlay.supportedAlpha);
    CHECK(overlay.minDstExtent.width == 1 && overlay.maxDstExtent.width == kWidth &&
          overlay.maxSrcExtent.width == 8192);
    CHECK_EQUAL(64u, capabilitiesOf(rig, 1).maxSrcExtent.width);

    const ScopedSetting setting("VITRINE_PLANES", "primary");
    CHECK_EQUAL(1u, Rig().planes().size());
}

TEST(DisplayQueries, APlainPlaneAdvertisesOnlyWhatItHas) {
    Hardware hardware = plainHardware();
    hardware.zpos = false;
    const Rig rig(hardware);
    CHECK_FALSE(displaysOf(rig.gpu)[0].planeReorderPossible);
    CHECK(rig.planes() == (std::vector<uint32_t>{0, 2, 3, 1}));
    const VkDisplayPlaneCapabilitiesKHR primary = capabilitiesOf(rig, 0);
    CHECK_EQUAL(VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR | VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR,
                int(primary.supportedAlpha));
    CHECK(primary.minDstExtent.width == kWidth && primary.minSrcExtent.width == kWidth);
    CHECK(primary.maxSrcExtent.width == kWidth && primary.maxDstPosition.x == 0);
}

TEST(DisplayQueries, ModesAreCreatedOrRefused) {
    const Rig rig;
    VkDisplayModeCreateInfoKHR info{VK_STRUCTURE_TYPE_DISPLAY_MODE_CREATE_INFO_KHR, nullptr, 0, rig.mode().parameters};
    VkDisplayModeKHR mode = VK_NULL_HANDLE;
    MUST(vkCreateDisplayModeKHR(rig.gpu, rig.display(), &info, nullptr, &mode));
    CHECK(mode == rig.mode().displayMode);
    info.parameters = {{200, 100}, 48'000};
    MUST(vkCreateDisplayModeKHR(rig.gpu, rig.display(), &info, nullptr, &mode));
    VkDisplayPlaneCapabilitiesKHR capabilities{};
    MUST(vkGetDisplayPlaneCapabilitiesKHR(rig.gpu, mode, 0, &capabilities));
    CHECK_EQUAL(200u, capabilities.maxDstExtent.width);
    for (const uint32_t rate : {0u, 10'000u, UINT32_MAX}) {
        info.parameters.refreshRate = rate;
        CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED,
                     vkCreateDisplayModeKHR(rig.gpu, rig.display(), &info, nullptr, &mode));
    }
}

TEST_GROUP(DisplayMistakes){};

TEST(DisplayMistakes, AnUnusableCardGivesNoDisplaysAndOneLine) {
    const struct {
        const char* display;
        const char* name;
        const char* value;
        const char* expected;
    } cases[] = {{"/dev/dri/card99", "VITRINE_KMS", "", "cannot open /dev/dri/card99"},
                 {"/dev/null", "VITRINE_KMS", "", "is not a DRM device"},
                 {"virtual", "VITRINE_CONNECTOR", "HDMI-A-1", "use one of Virtual-1"},
                 {"virtual", "VITRINE_BUFFERS", "gbm", "set VITRINE_BUFFERS=dumb"},
                 {"virtual", "VITRINE_CAPTURE", "/dev/null", "set VITRINE_CAPTURE to a writable folder"}};
    for (const auto& each : cases) {
        const ScopedSetting display("VITRINE_DISPLAY", each.display);
        const ScopedSetting other(each.name, each.value);
        STRCMP_CONTAINS(each.expected, complaint().c_str());
    }
}

TEST(DisplayMistakes, AnotherMasterRefusesTheSwapchainUntilItLeaves) {
    Rig rig;
    rig.card.setRivalMaster(true);
    Window window(rig, {});
    const VkSwapchainCreateInfoKHR info = window.swapchainInfo();
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED, vkCreateSwapchainKHR(rig.device, &info, nullptr, &swapchain));
    rig.card.setRivalMaster(false);
    Chain chain(window);
    rig.start(chain);
    CHECK_COLOUR(kBlack, rig.pixel());
}

TEST(DisplayMistakes, ADescriptorThatIsNoCardIsRefused) {
    const Rig rig;
    const int file = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (const int descriptor : {file, -1}) {
        VkDisplayKHR display = rig.display();
        CHECK_RESULT(VK_ERROR_UNKNOWN, vkAcquireDrmDisplayEXT(rig.gpu, descriptor, display));
        CHECK_RESULT(VK_ERROR_UNKNOWN, vkGetDrmDisplayEXT(rig.gpu, descriptor, 1, &display));
        CHECK(display == VK_NULL_HANDLE);
    }
    CHECK_EQUAL(0, close(file));
}

}  // namespace wsi_test
