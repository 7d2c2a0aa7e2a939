// Linked into the kiosk with --wrap, to stage what a test cannot do to the virtual card from outside. Each run ends on
// an event rather than after a time, so that a slow machine changes nothing. $STOP_AT is "recovery" or "power".
#include <unistd.h>
#include <vulkan/vulkan_core.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <iterator>

namespace {

constexpr VkResult kFaults[] = {VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_DEVICE_LOST};
constexpr size_t kAcquiresPerFault = 4;

PFN_vkDisplayPowerControlEXT realPowerControl = nullptr;

bool stopsAt(const char* event) {
    const char* wanted = std::getenv("STOP_AT");
    return wanted && std::strcmp(wanted, event) == 0;
}

VKAPI_ATTR VkResult VKAPI_CALL powerControl(VkDevice device, VkDisplayKHR display, const VkDisplayPowerInfoEXT* info) {
    if (info->powerState == VK_DISPLAY_POWER_STATE_OFF_EXT) kill(getpid(), SIGTERM);
    return realPowerControl(device, display, info);
}

}  // namespace

extern "C" {

decltype(vkAcquireNextImageKHR) __real_vkAcquireNextImageKHR;
decltype(vkGetDeviceProcAddr) __real_vkGetDeviceProcAddr;

VkResult __wrap_vkAcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                      VkSemaphore semaphore, VkFence fence, uint32_t* index) {
    static size_t acquires = 0;
    if (stopsAt("recovery") && ++acquires % kAcquiresPerFault == 0) {
        const size_t fault = acquires / kAcquiresPerFault - 1;
        if (fault < std::size(kFaults)) return kFaults[fault];
        kill(getpid(), SIGTERM);
    }
    return __real_vkAcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index);
}

PFN_vkVoidFunction __wrap_vkGetDeviceProcAddr(VkDevice device, const char* name) {
    const PFN_vkVoidFunction function = __real_vkGetDeviceProcAddr(device, name);
    if (!stopsAt("power") || std::strcmp(name, "vkDisplayPowerControlEXT") != 0) return function;
    realPowerControl = reinterpret_cast<PFN_vkDisplayPowerControlEXT>(function);
    return reinterpret_cast<PFN_vkVoidFunction>(powerControl);
}
}
