// The half of VK_EXT_display_control that needs the present engine: event fences and the vblank counter.
#include "runtime/api/entry.h"
#include "runtime/device/instance.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {

namespace {

VkResult createEventFence(VkDevice handle, kms::Display* display, const VkAllocationCallbacks* callbacks,
                          VkFence* fence) {
    Device& device = *Device::from(handle);
    const Allocator allocator = childAllocator(handle, callbacks);
    present::Engine* engine = nullptr;
    VkResult result = present::Engine::of(device.instance(), engine);
    if (result == VK_SUCCESS) result = createObject<Fence>(allocator, fence, device, false);
    if (result != VK_SUCCESS) return result;
    {
        const Lock lock(engine->mutex());
        result = engine->signalOnEvent(*Fence::from(*fence), display);
    }
    if (result != VK_SUCCESS) allocator.destroy(Fence::from(std::exchange(*fence, VkFence{})));
    return result;
}

}  // namespace

VITRINE_ENTRY VkResult vkRegisterDeviceEventEXT(VkDevice device, const VkDeviceEventInfoEXT*,
                                                const VkAllocationCallbacks* callbacks, VkFence* fence) {
    DisplaySystem& displays = Device::from(device)->instance().displays();
    // The cards that are there already are no news. One that comes later is.
    if (displays.refresh().fault == kms::Fault::OutOfMemory) return VK_ERROR_OUT_OF_HOST_MEMORY;
    return createEventFence(device, nullptr, callbacks, fence);
}

VITRINE_ENTRY VkResult vkRegisterDisplayEventEXT(VkDevice device, VkDisplayKHR display, const VkDisplayEventInfoEXT*,
                                                 const VkAllocationCallbacks* callbacks, VkFence* fence) {
    return createEventFence(device, displayOf(display), callbacks, fence);
}

VITRINE_ENTRY VkResult vkGetSwapchainCounterEXT(VkDevice, VkSwapchainKHR swapchain, VkSurfaceCounterFlagBitsEXT,
                                                uint64_t* value) {
    return Swapchain::from(swapchain)->countVblanks(*value);
}

}  // namespace vitrine
