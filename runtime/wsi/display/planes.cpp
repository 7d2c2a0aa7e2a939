// Planes, and what each can do in a mode.
#include <algorithm>

#include "runtime/wsi/display/queries.h"

namespace vitrine {
namespace {

bool serves(const kms::Plane& plane, const kms::Display& display) {
    return display.canUse(plane) && display.info().listed;
}

// A plane that only one display can use counts as attached to it.
VkDisplayPlanePropertiesKHR describe(const kms::Card& card, const kms::Plane& plane) {
    kms::Display* first = nullptr;
    uint32_t served = 0;
    for (uint32_t index = card.displayCount(); index-- > 0;) {
        if (!serves(plane, card.display(index))) continue;
        first = &card.display(index);
        ++served;
    }
    if (kms::Display* user = card.planeUser(plane)) return {handleOf(user), user->stackIndex(plane)};
    return {handleOf(served == 1 ? first : nullptr), first ? first->stackIndex(plane) : 0};
}

template <class Properties>
VkResult listPlanes(VkPhysicalDevice physicalDevice, uint32_t* count, Properties* properties) {
    OutputArray out(count, properties);
    kms::CardSet* cards = nullptr;
    if (const VkResult result = displaysOf(physicalDevice).query(cards); !cards || result != VK_SUCCESS) return result;
    for (uint32_t number = 0, end = cards->planeCount(); number < end; ++number) {
        Properties* slot = out.next();
        if (!slot) continue;
        // A card that is gone leaves a gap, so that the others keep their numbers.
        const kms::Card* card = cards->cardOfPlane(number);
        unwrapped(*slot) = card ? describe(*card, *card->findPlane(number)) : VkDisplayPlanePropertiesKHR{};
    }
    return out.result();
}

VkDisplayPlaneAlphaFlagsKHR alphaModes(const kms::Plane& plane) {
    VkDisplayPlaneAlphaFlagsKHR modes = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR;
    if (plane.globalAlpha) modes |= VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR;
    if (plane.supports(kms::Blend::Coverage)) modes |= VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR;
    if (plane.supports(kms::Blend::Premultiplied)) modes |= VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR;
    return modes;
}

VkOffset2D lastOffset(VkExtent2D inner, VkExtent2D outer) {
    return {int32_t(outer.width - inner.width), int32_t(outer.height - inner.height)};
}

VkDisplayPlaneCapabilitiesKHR capabilities(const kms::Mode& mode, uint32_t planeIndex) {
    kms::Display& display = *mode.display;
    if (!display.card().findPlane(planeIndex)) return {};
    const kms::Plane& plane = *display.card().findPlane(planeIndex);
    const kms::PlaneCapabilities can = display.capabilities(plane, mode);
    const VkExtent2D pixel{1, 1};
    const VkExtent2D screen{mode.width, mode.height};
    const VkExtent2D buffer{plane.maxWidth, plane.maxHeight};

    VkDisplayPlaneCapabilitiesKHR result{alphaModes(plane)};
    result.maxDstExtent = {std::min(screen.width, buffer.width), std::min(screen.height, buffer.height)};
    result.minDstExtent = can.moves ? pixel : result.maxDstExtent;
    result.minSrcExtent = can.scales ? pixel : result.minDstExtent;
    result.maxSrcExtent = can.scales ? buffer : result.maxDstExtent;
    if (can.moves) result.maxDstPosition = lastOffset(pixel, screen);
    if (can.crops) result.maxSrcPosition = lastOffset(result.minSrcExtent, buffer);
    return result;
}

}  // namespace

VITRINE_ENTRY VkResult vkGetPhysicalDeviceDisplayPlanePropertiesKHR(VkPhysicalDevice physicalDevice,
                                                                    uint32_t* pPropertyCount,
                                                                    VkDisplayPlanePropertiesKHR* pProperties) {
    return listPlanes(physicalDevice, pPropertyCount, pProperties);
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceDisplayPlaneProperties2KHR(VkPhysicalDevice physicalDevice,
                                                                     uint32_t* pPropertyCount,
                                                                     VkDisplayPlaneProperties2KHR* pProperties) {
    return listPlanes(physicalDevice, pPropertyCount, pProperties);
}

VITRINE_ENTRY VkResult vkGetDisplayPlaneSupportedDisplaysKHR(VkPhysicalDevice physicalDevice, uint32_t planeIndex,
                                                             uint32_t* pDisplayCount, VkDisplayKHR* pDisplays) {
    OutputArray out(pDisplayCount, pDisplays);
    kms::CardSet* cards = nullptr;
    if (const VkResult result = displaysOf(physicalDevice).query(cards); !cards || result != VK_SUCCESS) return result;
    const kms::Card* card = cards->cardOfPlane(planeIndex);
    for (uint32_t index = 0; card && index < card->displayCount(); ++index) {
        if (serves(*card->findPlane(planeIndex), card->display(index))) out.push(handleOf(&card->display(index)));
    }
    return out.result();
}

VITRINE_ENTRY VkResult vkGetDisplayPlaneCapabilitiesKHR(VkPhysicalDevice, VkDisplayModeKHR mode, uint32_t planeIndex,
                                                        VkDisplayPlaneCapabilitiesKHR* pCapabilities) {
    *pCapabilities = capabilities(*modeOf(mode), planeIndex);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkGetDisplayPlaneCapabilities2KHR(VkPhysicalDevice,
                                                         const VkDisplayPlaneInfo2KHR* pDisplayPlaneInfo,
                                                         VkDisplayPlaneCapabilities2KHR* pCapabilities) {
    pCapabilities->capabilities = capabilities(*modeOf(pDisplayPlaneInfo->mode), pDisplayPlaneInfo->planeIndex);
    return VK_SUCCESS;
}

}  // namespace vitrine
