// Field faults that can be staged on a board's real driver, through the public API.
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "tests/board/qemu/presenting.h"
#include "tests/kms/sysfs.h"

namespace wsi_test {
namespace {

std::string firstConnector() {
    const Client client;
    const std::string name = displaysOf(client).at(0).displayName;
    return name.substr(0, name.find(' '));
}

}  // namespace

TEST_GROUP(BoardFaults){};

TEST(BoardFaults, AHundredPowerCyclesWhilePresenting) {
    Client client;
    Window window(client, {.images = 3});
    Chain chain(window);
    for (int cycle = 0; cycle < 100; ++cycle) {
        chain.show(screen::kRed | kOpaque, {.stages = 0});
        client.setPower(VK_DISPLAY_POWER_STATE_OFF_EXT);
        chain.show(screen::kRed | kOpaque, {.stages = 0});
        client.setPower(VK_DISPLAY_POWER_STATE_ON_EXT);
    }
    CHECK(screen::boardShows(present(window, chain, screen::kGreen)));
}

TEST(BoardFaults, AMonitorAppearsAfterBootAndIsReplugged) {
    const std::string connector = firstConnector();
    std::optional<screen::ForcedConnector> unplugged(std::in_place, connector, "off");
    Client client;
    CHECK(displaysOf(client).empty());
    awaitHotplug(client, [&] { unplugged.reset(); });
    Window window(client, {.images = 3});
    Chain chain(window);
    CHECK(screen::boardShows(present(window, chain, screen::kRed)));

    awaitHotplug(client, [&] { unplugged.emplace(connector, "off"); });
    const Image unseen = present(window, chain, screen::kBlue);
    awaitHotplug(client, [&] { unplugged.reset(); });
    CHECK(screen::boardShows(unseen));
}

TEST(BoardFaults, AUserInTheGroupVideoGetsAPicture) {
    // The saved user stays root, to come back to. Without root's effective id, the process has no capability.
    struct AsUser {
        enum { kUser = 1000, kVideo = 44 };
        AsUser() { CHECK(setegid(kVideo) == 0 && seteuid(kUser) == 0); }
        ~AsUser() {
            if (seteuid(0) != 0 || setegid(0) != 0) board::giveUp("becoming root again");
        }
    };
    CHECK(chown("/dev/dri/card0", 0, AsUser::kVideo) == 0 && chmod("/dev/dri/card0", 0660) == 0);
    std::optional<AsUser> user(std::in_place);
    {
        Client client;
        Window window(client, {.images = 3});
        Chain chain(window);
        const Image shown = present(window, chain, screen::kBlue);
        user.reset();  // only root may ask for a screenshot
        CHECK(screen::boardShows(shown));
    }
    CHECK(chown("/dev/dri/card0", 0, 0) == 0 && chmod("/dev/dri/card0", 0600) == 0);
}

TEST(BoardFaults, ALeaseIsAcquiredAndReleased) {
    const int compositor = open("/dev/dri/card0", O_RDWR | O_CLOEXEC);
    drmModeRes* resources = drmModeGetResources(compositor);
    const uint32_t objects[] = {resources->connectors[0], resources->crtcs[0]};
    const uint32_t lastConnector = resources->connectors[resources->count_connectors - 1];
    drmModeFreeResources(resources);
    uint32_t lessee = 0;
    const int lease = drmModeCreateLease(compositor, objects, 2, O_CLOEXEC, &lessee);
    {
        Client client;
        VkDisplayKHR display = VK_NULL_HANDLE;
        CHECK_EQUAL(VK_ERROR_UNKNOWN, vkGetDrmDisplayEXT(client.gpu, lease, objects[1], &display));
        // On virtio the card has a second connector, which the lease lacks.
        CHECK_EQUAL(board::name() == "virtio" ? VK_ERROR_UNKNOWN : VK_SUCCESS,
                    vkGetDrmDisplayEXT(client.gpu, lease, lastConnector, &display));
        MUST(vkGetDrmDisplayEXT(client.gpu, lease, objects[0], &display));
        MUST(vkAcquireDrmDisplayEXT(client.gpu, lease, display));
        {
            Window window(client, {.images = 3});
            Chain chain(window);
            CHECK(screen::boardShows(present(window, chain, screen::kBlue)));
        }
        MUST(vkReleaseDisplayEXT(client.gpu, display));
        Window window(client, {.images = 3});
        const VkSwapchainCreateInfoKHR info = window.swapchainInfo();
        VkSwapchainKHR swapchain = VK_NULL_HANDLE;
        CHECK_EQUAL(VK_ERROR_INITIALIZATION_FAILED, vkCreateSwapchainKHR(client.device, &info, nullptr, &swapchain));

        VkPhysicalDeviceDrmPropertiesEXT drm{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRM_PROPERTIES_EXT};
        VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &drm};
        vkGetPhysicalDeviceProperties2(client.gpu, &properties);
        struct stat status {};
        CHECK_EQUAL(0, fstat(lease, &status));
        CHECK(drm.hasPrimary && makedev(drm.primaryMajor, drm.primaryMinor) == status.st_rdev);
    }
    close(lease);
    close(compositor);
}

TEST_GROUP(SmallPool){};

TEST(SmallPool, RefusesTooManyImagesAndTakesFewer) {
    Client client;
    Window window(client, {.images = 2});
    for (int attempt = 0; attempt < 3; ++attempt) {
        VkSwapchainCreateInfoKHR info = window.swapchainInfo();
        info.minImageCount = 16;
        VkSwapchainKHR swapchain = VK_NULL_HANDLE;
        CHECK_EQUAL(VK_ERROR_OUT_OF_DEVICE_MEMORY, vkCreateSwapchainKHR(client.device, &info, nullptr, &swapchain));
    }
    Chain chain(window);
    CHECK(screen::boardShows(present(window, chain, screen::kGreen)));
}

TEST_GROUP(OddMonitor){};

// The kernel command line describes a panel of 1360x768 that is mounted with its right side up.
TEST(OddMonitor, IsDrawnUprightAndExactly) {
    const vitrine::test::ScopedSetting mode("VITRINE_MODE", "1360x768");
    Client client;
    Window window(client, {.extent = {768, 1360}, .images = 3});
    VkSurfaceCapabilitiesKHR capabilities{};
    MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(client.gpu, window.surface, &capabilities));
    CHECK_EQUAL(VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR, capabilities.currentTransform);
    Chain chain(window);
    present(window, chain, screen::kBlue);
    CHECK(screen::boardShows(Image(1360, 768, screen::kBlue).fill({1356, 0, 4, 8}, screen::kWhite)));
}

}  // namespace wsi_test
