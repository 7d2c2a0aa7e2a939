#include "runtime/api/entry.h"
#include "runtime/api/structures.h"
#include "runtime/device/formats.h"
#include "runtime/device/instance.h"
#include "runtime/present/timing_log.h"
#include "runtime/wsi/formats.h"
#include "runtime/wsi/surface.h"

namespace vitrine {

namespace {

template <class Visit>
void forEachFormat(VkPhysicalDevice physicalDevice, const Surface& surface, Visit visit) {
    const Instance& instance = PhysicalDevice::from(physicalDevice)->instance();
    const bool wide = instance.extensions().has(VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME);
    // Video's formats came with Vulkan 1.1. An older program may take any that is listed for one that it can draw to.
    const bool knowsVideo = instance.requestedMinorVersion() >= 1;
    for (const SurfaceColourSpace& space :
         std::span(kSurfaceColourSpaces, wide ? std::size(kSurfaceColourSpaces) : 1)) {
        for (const SurfaceFormat& entry : kSurfaceFormats) {
            if ((knowsVideo || !isYuv(entry.layout)) && surface.offers(entry.format, space.colourSpace))
                visit(VkSurfaceFormatKHR{entry.format, space.colourSpace});
        }
    }
}

// A swapchain can switch between all modes that have several images, and between the two that have one.
void describeCompatibility(const Surface& surface, VkPresentModeKHR mode, VkSurfacePresentModeCompatibilityEXT& out) {
    OutputArray modes(&out.presentModeCount, out.pPresentModes);
    modes.push(mode);
    for (const VkPresentModeKHR other : kPresentModes) {
        if (other != mode && isShared(other) == isShared(mode) && surface.offers(other)) modes.push(other);
    }
}

// The pacing aims at a refresh, so it gains nothing for a mode that waits for none.
void describeLowLatency(const Surface& surface, VkLatencySurfaceCapabilitiesNV& out) {
    OutputArray modes(&out.presentModeCount, out.pPresentModes);
    for (const VkPresentModeKHR mode : kPresentModes) {
        if (surface.offers(mode) && !isShared(mode) && mode != VK_PRESENT_MODE_IMMEDIATE_KHR) modes.push(mode);
    }
}

void describeScaling(const Surface& surface, VkSurfacePresentScalingCapabilitiesEXT& out) {
    const bool scales = surface.destination().mode != nullptr;
    out.supportedPresentScaling = scales ? VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT |
                                               VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_EXT |
                                               VK_PRESENT_SCALING_STRETCH_BIT_EXT
                                         : 0;
    out.supportedPresentGravityX = out.supportedPresentGravityY =
        scales ? VK_PRESENT_GRAVITY_MIN_BIT_EXT | VK_PRESENT_GRAVITY_MAX_BIT_EXT | VK_PRESENT_GRAVITY_CENTERED_BIT_EXT
               : 0;
    out.minScaledImageExtent = {1, 1};
    out.maxScaledImageExtent = Surface().capabilities().maxImageExtent;
}

template <class T>
T& as(VkBaseOutStructure* structure) {
    return *reinterpret_cast<T*>(structure);
}

void describe(const Surface& surface, VkPresentModeKHR mode, VkBaseOutStructure* out) {
    switch (uint32_t(out->sType)) {
        case VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR:
            // Nothing tells of a shader's stores, so a continuous refresh would miss them.
            as<VkSharedPresentSurfaceCapabilitiesKHR>(out).sharedPresentSupportedUsageFlags =
                surface.capabilities().supportedUsageFlags & ~VkImageUsageFlags{VK_IMAGE_USAGE_STORAGE_BIT};
            break;
        case VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT:
            describeCompatibility(surface, mode, as<VkSurfacePresentModeCompatibilityEXT>(out));
            break;
        case VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_EXT:
            describeScaling(surface, as<VkSurfacePresentScalingCapabilitiesEXT>(out));
            break;
        case VK_STRUCTURE_TYPE_LATENCY_SURFACE_CAPABILITIES_NV:
            describeLowLatency(surface, as<VkLatencySurfaceCapabilitiesNV>(out));
            break;
        case VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR:
            as<VkSurfaceProtectedCapabilitiesKHR>(out).supportsProtected = VK_FALSE;
            break;
        case VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_BARRIER_NV:
            as<VkSurfaceCapabilitiesPresentBarrierNV>(out).presentBarrierSupported = !isShared(mode);
            break;
        case VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR:
            as<VkSurfaceCapabilitiesPresentId2KHR>(out).presentId2Supported = VK_TRUE;
            break;
        case VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR:
            as<VkSurfaceCapabilitiesPresentWait2KHR>(out).presentWait2Supported = VK_TRUE;
            break;
        case VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT:
            as<VkPresentTimingSurfaceCapabilitiesEXT>(out) = {out->sType, out->pNext, VK_TRUE,
                                                              VK_TRUE,    VK_TRUE,    present::kKnownStages};
            break;
        default: break;
    }
}

}  // namespace

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice, uint32_t, VkSurfaceKHR surface,
                                                            VkBool32* supported) {
    *supported = VK_TRUE;
    return Surface::from(surface)->status();
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice, VkSurfaceKHR surface,
                                                                 VkSurfaceCapabilitiesKHR* capabilities) {
    *capabilities = Surface::from(surface)->capabilities();
    return Surface::from(surface)->status();
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfaceCapabilities2KHR(VkPhysicalDevice,
                                                                  const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                                                  VkSurfaceCapabilities2KHR* capabilities) {
    const Surface& surface = *Surface::from(info->surface);
    const auto* asked = findInput<VkSurfacePresentModeEXT>(info->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT);
    const VkPresentModeKHR mode = asked ? asked->presentMode : VK_PRESENT_MODE_FIFO_KHR;
    capabilities->surfaceCapabilities = surface.capabilities();
    capabilities->surfaceCapabilities.minImageCount = imagesNeededFor(mode);
    if (isShared(mode)) capabilities->surfaceCapabilities.maxImageCount = 1;
    for (auto* out = static_cast<VkBaseOutStructure*>(capabilities->pNext); out; out = out->pNext) {
        describe(surface, mode, out);
    }
    return surface.status();
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfaceCapabilities2EXT(VkPhysicalDevice, VkSurfaceKHR handle,
                                                                  VkSurfaceCapabilities2EXT* capabilities) {
    const Surface& surface = *Surface::from(handle);
    const VkSurfaceCapabilitiesKHR basic = surface.capabilities();
    const VkSurfaceCounterFlagsEXT counters = surface.destination().mode ? VK_SURFACE_COUNTER_VBLANK_BIT_EXT : 0;
    *capabilities = {capabilities->sType,
                     capabilities->pNext,
                     basic.minImageCount,
                     basic.maxImageCount,
                     basic.currentExtent,
                     basic.minImageExtent,
                     basic.maxImageExtent,
                     basic.maxImageArrayLayers,
                     basic.supportedTransforms,
                     basic.currentTransform,
                     basic.supportedCompositeAlpha,
                     basic.supportedUsageFlags,
                     counters};
    return surface.status();
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice physicalDevice, VkSurfaceKHR handle,
                                                            uint32_t* count, VkSurfaceFormatKHR* formats) {
    const Surface& surface = *Surface::from(handle);
    OutputArray out(count, formats);
    forEachFormat(physicalDevice, surface, [&](VkSurfaceFormatKHR format) { out.push(format); });
    return surface.status() != VK_SUCCESS ? surface.status() : out.result();
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfaceFormats2KHR(VkPhysicalDevice physicalDevice,
                                                             const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                                             uint32_t* count, VkSurfaceFormat2KHR* formats) {
    const Surface& surface = *Surface::from(info->surface);
    OutputArray out(count, formats);
    forEachFormat(physicalDevice, surface, [&](VkSurfaceFormatKHR format) {
        VkSurfaceFormat2KHR* slot = out.next();
        if (!slot) return;
        slot->surfaceFormat = format;
        describeCompression(slot->pNext);
    });
    return surface.status() != VK_SUCCESS ? surface.status() : out.result();
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice, VkSurfaceKHR handle, uint32_t* count,
                                                                 VkPresentModeKHR* modes) {
    const Surface& surface = *Surface::from(handle);
    OutputArray out(count, modes);
    for (const VkPresentModeKHR mode : kPresentModes) {
        if (surface.offers(mode)) out.push(mode);
    }
    return surface.status() != VK_SUCCESS ? surface.status() : out.result();
}

VITRINE_ENTRY VkResult vkGetPhysicalDevicePresentRectanglesKHR(VkPhysicalDevice, VkSurfaceKHR handle, uint32_t* count,
                                                               VkRect2D* rectangles) {
    const Surface& surface = *Surface::from(handle);
    const VkSurfaceCapabilitiesKHR capabilities = surface.capabilities();
    OutputArray out(count, rectangles);
    out.push({{}, surface.destination().mode ? capabilities.currentExtent : capabilities.maxImageExtent});
    return out.result();
}

VITRINE_ENTRY VkResult vkGetDeviceGroupPresentCapabilitiesKHR(VkDevice,
                                                              VkDeviceGroupPresentCapabilitiesKHR* capabilities) {
    *capabilities = {capabilities->sType, capabilities->pNext, {1}, VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR};
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkGetDeviceGroupSurfacePresentModesKHR(VkDevice, VkSurfaceKHR surface,
                                                              VkDeviceGroupPresentModeFlagsKHR* modes) {
    *modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    return Surface::from(surface)->status();
}

}  // namespace vitrine
