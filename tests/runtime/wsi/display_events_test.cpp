#include "tests/runtime/wsi/rig.h"

namespace wsi_test {

TEST_GROUP(DisplayEvents){};

TEST(DisplayEvents, TheFirstPixelOutFenceAndTheCounterFollowTheVblank) {
    auto [rig, window, chain, vblank, period] = Stage();
    const VkDisplayEventInfoEXT info{VK_STRUCTURE_TYPE_DISPLAY_EVENT_INFO_EXT, nullptr,
                                     VK_DISPLAY_EVENT_TYPE_FIRST_PIXEL_OUT_EXT};
    VkFence fence = VK_NULL_HANDLE, abandoned = VK_NULL_HANDLE;
    MUST(vkRegisterDisplayEventEXT(rig.device, rig.display(), &info, nullptr, &fence));
    MUST(vkRegisterDisplayEventEXT(rig.device, rig.display(), &info, nullptr, &abandoned));
    vkDestroyFence(rig.device, abandoned, nullptr);
    uint64_t before = 0, after = 0;
    MUST(vkGetSwapchainCounterEXT(rig.device, chain.swapchain, VK_SURFACE_COUNTER_VBLANK_BIT_EXT, &before));
    rig.advanceTo(vblank + period - 1);
    CHECK_RESULT(VK_NOT_READY, vkGetFenceStatus(rig.device, fence));
    rig.advance(1);
    CHECK_RESULT(VK_SUCCESS, vkGetFenceStatus(rig.device, fence));
    rig.advance(9 * period);
    MUST(vkGetSwapchainCounterEXT(rig.device, chain.swapchain, VK_SURFACE_COUNTER_VBLANK_BIT_EXT, &after));
    CHECK(before == 1 && after == 11);
    vkDestroyFence(rig.device, fence, nullptr);
}

TEST(DisplayEvents, TheHotplugFenceNeedsNoSwapchainAndIgnoresThePast) {
    Rig rig(capableHardware(2));
    const VkDeviceEventInfoEXT info{VK_STRUCTURE_TYPE_DEVICE_EVENT_INFO_EXT, nullptr,
                                    VK_DEVICE_EVENT_TYPE_DISPLAY_HOTPLUG_EXT};
    for (const bool plug : {false, true}) {
        VkFence fence = VK_NULL_HANDLE;
        MUST(vkRegisterDeviceEventEXT(rig.device, &info, nullptr, &fence));
        rig.advance(kSecond);
        CHECK_RESULT(VK_NOT_READY, vkGetFenceStatus(rig.device, fence));
        plug ? rig.card.plug(1, {}) : rig.card.unplug(1);
        rig.advance(kSecond);
        CHECK_RESULT(VK_SUCCESS, vkGetFenceStatus(rig.device, fence));
        vkDestroyFence(rig.device, fence, nullptr);
    }
}

}  // namespace wsi_test
