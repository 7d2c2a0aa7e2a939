// Short ways for a test on a board to show a picture and to wait for a change of displays.
#pragma once

#include <string>
#include <vector>

#include "tests/kms/rig.h"
#include "tests/runtime/wsi/client.h"

namespace wsi_test {

namespace screen = vitrine::kms::test;
using screen::Image;

constexpr uint32_t kOpaque = 0xff000000;

// Shows a ground with a white corner at the top left, and returns that picture.
inline Image present(const Window& window, Chain& chain, uint32_t ground) {
    MUST(chain.wait(chain.show(ground | kOpaque, {.stages = 0}, {{{{0, 0}, {8, 4}}, screen::kWhite | kOpaque}})));
    return Image(window.options.extent.width, window.options.extent.height, ground).fill({0, 0, 8, 4}, screen::kWhite);
}

inline std::vector<VkDisplayPropertiesKHR> displaysOf(const Client& client) {
    return listOf<VkDisplayPropertiesKHR>(vkGetPhysicalDeviceDisplayPropertiesKHR, client.gpu);
}

// Makes the change, and waits until the hotplug fence has told of it.
template <class Change>
void awaitHotplug(const Client& client, Change change) {
    const VkDeviceEventInfoEXT event{VK_STRUCTURE_TYPE_DEVICE_EVENT_INFO_EXT};
    VkFence fence = VK_NULL_HANDLE;
    MUST(vkRegisterDeviceEventEXT(client.device, &event, nullptr, &fence));
    change();
    MUST(vkWaitForFences(client.device, 1, &fence, VK_TRUE, kPatience));
    vkDestroyFence(client.device, fence, nullptr);
}

}  // namespace wsi_test
