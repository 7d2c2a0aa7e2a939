#include "runtime/wsi/surface.h"

#include "kms/display/card.h"
#include "raster/base/limits.h"
#include "runtime/api/entry.h"
#include "runtime/api/log.h"
#include "runtime/device/instance.h"
#include "runtime/present/swapchain_state.h"
#include "runtime/wsi/formats.h"

namespace vitrine {

Surface::Surface(const VkDisplaySurfaceCreateInfoKHR& info) : info_(info) {
    info_.pNext = nullptr;
    destination_.mode = modeOf(info.displayMode);
    destination_.identity = destination_.plane = destination_.display()->card().findPlane(info.planeIndex);
}

VkResult Surface::status() const {
    return destination_.mode && destination_.display()->card().gone() ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
}

VkSurfaceCapabilitiesKHR Surface::capabilities() const {
    VkSurfaceCapabilitiesKHR capabilities = {
        .minImageCount = imagesNeededFor(VK_PRESENT_MODE_FIFO_KHR),
        .maxImageCount = present::SwapchainState::kMaxImages,
        .currentExtent = {UINT32_MAX, UINT32_MAX},
        .minImageExtent = {1, 1},
        .maxImageExtent = {raster::kMaxImageSize, raster::kMaxImageSize},
        .maxImageArrayLayers = 1,
        .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .currentTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        .supportedUsageFlags = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                               VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
    };
    const kms::Mode* mode = destination_.mode;
    if (!mode) return capabilities;

    // Square, so that an image may be upright on a panel that is mounted sideways.
    const uint32_t longest = std::max({mode->width, mode->height, info_.imageExtent.width, info_.imageExtent.height});
    capabilities.currentExtent = info_.imageExtent;
    capabilities.maxImageExtent = {longest, longest};
    capabilities.supportedTransforms = kms::kAllTransforms | VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR;
    capabilities.currentTransform = VkSurfaceTransformFlagBitsKHR(kms::bit(mode->display->info().orientation));
    // Software can premultiply, but not undo it.
    const bool premultiplied = destination_.plane->supports(kms::Blend::Premultiplied);
    if (premultiplied) capabilities.supportedCompositeAlpha |= VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR;
    if (premultiplied || destination_.plane->supports(kms::Blend::Coverage)) {
        capabilities.supportedCompositeAlpha |= VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR;
    }
    return capabilities;
}

// The two modes that promise not to wait for vblank are offered only where that is possible.
bool Surface::offers(VkPresentModeKHR mode) const {
    if (std::find(std::begin(kPresentModes), std::end(kPresentModes), mode) == std::end(kPresentModes)) return false;
    if (!destination_.mode) return true;
    if (mode != VK_PRESENT_MODE_IMMEDIATE_KHR && mode != VK_PRESENT_MODE_FIFO_RELAXED_KHR) return true;
    const kms::DisplayInfo display = destination_.display()->info();
    return !display.hasVblank || (display.tears && destination_.plane->kind == kms::PlaneKind::Primary);
}

// Eight bits or fewer are converted where a plane lacks them. Ten would only be thrown away.
bool Surface::offers(VkFormat format, VkColorSpaceKHR colourSpace) const {
    const auto isFormat = [&](const SurfaceFormat& entry) { return entry.format == format; };
    if (std::none_of(std::begin(kSurfaceFormats), std::end(kSurfaceFormats), isFormat)) return false;
    const kms::ColourSpace signal = signalOf(colourSpace);
    if (signal == kms::ColourSpace::Default && colourSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) return false;
    // Video is offered only where it can be seen, and only as the display's ordinary colours.
    if (isYuv(layoutOf(format))) return destination_.mode && signal == kms::ColourSpace::Default;
    if (!destination_.mode) return signal == kms::ColourSpace::Default;

    const auto isPlaneTenBit = [&](const SurfaceFormat& entry) {
        return isTenBit(entry.layout) &&
               (destination_.plane->supports(entry.layout) || destination_.plane->supports(withAlpha(entry.layout)));
    };
    const bool tenBit = isTenBit(layoutOf(format));
    if (tenBit && std::none_of(std::begin(kSurfaceFormats), std::end(kSurfaceFormats), isPlaneTenBit)) return false;
    if (!tenBit && (signal == kms::ColourSpace::Bt2020Pq || signal == kms::ColourSpace::Bt2020Hlg)) return false;
    return destination_.display()->info().colourSpaces & kms::bit(signal);
}

VITRINE_ENTRY VkResult vkCreateHeadlessSurfaceEXT(VkInstance instance, const VkHeadlessSurfaceCreateInfoEXT*,
                                                  const VkAllocationCallbacks* callbacks, VkSurfaceKHR* surface) {
    return createObject<Surface>(childAllocator(instance, callbacks), surface);
}

VITRINE_ENTRY VkResult vkCreateDisplayPlaneSurfaceKHR(VkInstance instance, const VkDisplaySurfaceCreateInfoKHR* info,
                                                      const VkAllocationCallbacks* callbacks, VkSurfaceKHR* surface) {
    *surface = VK_NULL_HANDLE;
    const kms::Display& display = *modeOf(info->displayMode)->display;
    const kms::Plane* plane = display.card().findPlane(info->planeIndex);
    if (!plane || !display.canUse(*plane)) {
        return fail(*Instance::from(instance), VK_ERROR_INITIALIZATION_FAILED,
                    "%s cannot use plane %u; choose one for which vkGetDisplayPlaneSupportedDisplaysKHR lists it",
                    display.info().connectorName, info->planeIndex);
    }
    return createObject<Surface>(childAllocator(instance, callbacks), surface, *info);
}

VITRINE_ENTRY void vkDestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                       const VkAllocationCallbacks* callbacks) {
    childAllocator(instance, callbacks).destroy(Surface::from(surface));
}

}  // namespace vitrine
