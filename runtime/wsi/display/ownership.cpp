// Who controls a display, and whether it has power.
#include "runtime/device/device.h"
#include "runtime/wsi/display/queries.h"

namespace vitrine {

VITRINE_ENTRY VkResult vkGetDrmDisplayEXT(VkPhysicalDevice physicalDevice, int32_t drmFd, uint32_t connectorId,
                                          VkDisplayKHR* display) {
    *display = VK_NULL_HANDLE;
    const Instance& instance = PhysicalDevice::from(physicalDevice)->instance();
    DisplaySystem& displays = displaysOf(physicalDevice);
    // The specification asks for VK_ERROR_UNKNOWN when the descriptor or the connector is not this device's.
    kms::DrmDevice theirs;
    if (const kms::Error error = theirs.share(drmFd)) {
        return error.fault == kms::Fault::NoCard ? fail(instance, VK_ERROR_UNKNOWN, "%s", error.message)
                                                 : displays.report(error);
    }
    if (const kms::Error error = displays.open()) return displays.report(error);
    kms::Card* card = nullptr;
    if (const kms::Error error = displays.cards()->adopt(drmFd, card)) return displays.report(error);
    kms::CardSet* cards = nullptr;
    if (const VkResult result = displays.query(cards); result != VK_SUCCESS) return result;
    if (!card) {
        return fail(instance, VK_ERROR_UNKNOWN,
                    "descriptor %d is not of a card that is in use; name its card in VITRINE_DISPLAY, or unset that",
                    drmFd);
    }
    kms::Resources owned;
    if (const int result = owned.read(theirs))
        return displays.report(kms::failCall(result, theirs.name(), "list its connectors"));
    if (owned.connectors.contains(connectorId)) {
        for (uint32_t index = 0; index < card->displayCount(); ++index) {
            if (card->display(index).info().connectorId != connectorId) continue;
            *display = handleOf(&card->display(index));
            return VK_SUCCESS;
        }
    }

    return fail(instance, VK_ERROR_UNKNOWN, "%s has no connector %u; take the id from drmModeGetResources",
                theirs.name(), connectorId);
}

VITRINE_ENTRY VkResult vkAcquireDrmDisplayEXT(VkPhysicalDevice physicalDevice, int32_t drmFd, VkDisplayKHR display) {
    const kms::Error error = displayOf(display)->acquire(drmFd);
    if (displaysOf(physicalDevice).report(error) == VK_SUCCESS) return VK_SUCCESS;
    // The specification has one error for a descriptor that is not this device's, and one for all else.
    return error.fault == kms::Fault::NoCard ? VK_ERROR_UNKNOWN : VK_ERROR_INITIALIZATION_FAILED;
}

VITRINE_ENTRY VkResult vkReleaseDisplayEXT(VkPhysicalDevice, VkDisplayKHR display) {
    displayOf(display)->release();
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkDisplayPowerControlEXT(VkDevice device, VkDisplayKHR display,
                                                const VkDisplayPowerInfoEXT* pDisplayPowerInfo) {
    const VkDisplayPowerStateEXT state = pDisplayPowerInfo->powerState;
    const kms::Power power = state == VK_DISPLAY_POWER_STATE_ON_EXT        ? kms::Power::On
                             : state == VK_DISPLAY_POWER_STATE_SUSPEND_EXT ? kms::Power::Suspend
                                                                           : kms::Power::Off;
    const VkResult result = Device::from(device)->instance().displays().report(displayOf(display)->setPower(power));
    // Running out of memory is the only particular error that it may return.
    return result == VK_SUCCESS || result == VK_ERROR_OUT_OF_HOST_MEMORY ? result : VK_ERROR_UNKNOWN;
}

}  // namespace vitrine
