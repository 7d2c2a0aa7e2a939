// Displays and their modes.
#include "runtime/wsi/display/queries.h"

namespace vitrine {

namespace {

VkDisplayPropertiesKHR describe(kms::Display& display, const kms::DisplayInfo& info) {
    return {.display = handleOf(&display),
            .displayName = info.name,
            .physicalDimensions = {info.widthMillimetres, info.heightMillimetres},
            .physicalResolution = {info.nativeWidth, info.nativeHeight},
            .supportedTransforms = kms::kAllTransforms,  // what a plane cannot do, the swapchain does in software

            .planeReorderPossible = info.reordersPlanes,
            .persistentContent = VK_TRUE};  // KMS scans the last buffer out for as long as it is kept
}

kms::Error noDisplay(const kms::CardSet& cards, const char* connector) {
    const char* place = nullptr;
    for (const kms::Card& card : cards) {
        if (!card.gone()) place = place ? "any card" : card.device().name();
    }
    if (!place) return {};
    return kms::fail(kms::Fault::NoCard,
                     "no display is connected to %.32s%s%s; check its cable and power, or set VITRINE_CONNECTOR and "
                     "VITRINE_MODE to start without it",
                     connector, *connector ? " of " : "", place);
}

template <class Properties>
VkResult listDisplays(VkPhysicalDevice physicalDevice, uint32_t* count, Properties* properties) {
    OutputArray out(count, properties);
    DisplaySystem& displays = displaysOf(physicalDevice);
    kms::CardSet* cards = nullptr;
    if (const VkResult result = displays.query(cards); !cards || result != VK_SUCCESS) return result;
    bool any = false;
    // Programs take the first, which must not be a socket that may be empty.
    for (const bool doubtful : {false, true}) {
        for (const kms::Card& card : *cards) {
            for (uint32_t index = 0; index < card.displayCount(); ++index) {
                const kms::DisplayInfo info = card.display(index).info();
                if (!info.listed || info.doubtful != doubtful) continue;
                any = true;
                if (Properties* slot = out.next()) unwrapped(*slot) = describe(card.display(index), info);
            }
        }
    }
    const char* connector = PhysicalDevice::from(physicalDevice)->instance().settings().connector;
    displays.mention(any ? kms::Error{} : noDisplay(*cards, connector));
    return out.result();
}

template <class Properties>
VkResult listModes(VkPhysicalDevice physicalDevice, VkDisplayKHR display, uint32_t* count, Properties* properties) {
    OutputArray out(count, properties);
    kms::CardSet* cards = nullptr;
    if (const VkResult result = displaysOf(physicalDevice).query(cards); result != VK_SUCCESS) return result;
    const kms::Mode* modes[kms::kMaxModes];
    for (const kms::Mode* mode : std::span(modes, displayOf(display)->listModes(modes))) {
        if (Properties* slot = out.next()) {
            unwrapped(*slot) = {handleOf(mode), {{mode->width, mode->height}, mode->millihertz}};
        }
    }
    return out.result();
}

}  // namespace

VITRINE_ENTRY VkResult vkGetPhysicalDeviceDisplayPropertiesKHR(VkPhysicalDevice physicalDevice,
                                                               uint32_t* pPropertyCount,
                                                               VkDisplayPropertiesKHR* pProperties) {
    return listDisplays(physicalDevice, pPropertyCount, pProperties);
}

VITRINE_ENTRY VkResult vkGetPhysicalDeviceDisplayProperties2KHR(VkPhysicalDevice physicalDevice,
                                                                uint32_t* pPropertyCount,
                                                                VkDisplayProperties2KHR* pProperties) {
    return listDisplays(physicalDevice, pPropertyCount, pProperties);
}

VITRINE_ENTRY VkResult vkGetDisplayModePropertiesKHR(VkPhysicalDevice physicalDevice, VkDisplayKHR display,
                                                     uint32_t* pPropertyCount,
                                                     VkDisplayModePropertiesKHR* pProperties) {
    return listModes(physicalDevice, display, pPropertyCount, pProperties);
}

VITRINE_ENTRY VkResult vkGetDisplayModeProperties2KHR(VkPhysicalDevice physicalDevice, VkDisplayKHR display,
                                                      uint32_t* pPropertyCount,
                                                      VkDisplayModeProperties2KHR* pProperties) {
    return listModes(physicalDevice, display, pPropertyCount, pProperties);
}

// No call destroys a mode: it lives as long as the instance, so it uses the instance's allocator.
VITRINE_ENTRY VkResult vkCreateDisplayModeKHR(VkPhysicalDevice physicalDevice, VkDisplayKHR display,
                                              const VkDisplayModeCreateInfoKHR* pCreateInfo,
                                              const VkAllocationCallbacks*, VkDisplayModeKHR* pMode) {
    const VkDisplayModeParametersKHR& wanted = pCreateInfo->parameters;
    const kms::Mode* mode = nullptr;
    kms::Error error = displayOf(display)->createMode(
        {wanted.visibleRegion.width, wanted.visibleRegion.height, wanted.refreshRate}, mode);
    if (!error) *pMode = handleOf(mode);
    if (error.fault == kms::Fault::CardGone) error.fault = kms::Fault::NoCard;  // there is no surface to lose
    return displaysOf(physicalDevice).report(error);
}

}  // namespace vitrine
