// The functions of <vitrine/display.h>.
#include "kms/display/report.h"
#include "runtime/include/vitrine/display.h"
#include "runtime/wsi/display/queries.h"

namespace vitrine {
namespace {

VkResult backlightResult(const kms::Error& error) {
    if (!error) return VK_SUCCESS;
    return error.fault == kms::Fault::Refused ? VK_ERROR_FEATURE_NOT_PRESENT : VK_ERROR_NOT_PERMITTED_KHR;
}

}  // namespace

VITRINE_ENTRY VkResult vitrine_set_display_brightness(VkDisplayKHR handle, float brightness) {
    kms::Display& display = *displayOf(handle);
    if (!(brightness >= 0 && brightness <= 1)) {
        display.card().warn(
            kms::fail(kms::Fault::Refused, "a brightness of %g is out of range; use 0 to 1", brightness));
        return VK_ERROR_UNKNOWN;
    }
    const kms::Error error = display.setBrightness(brightness);
    if (error) display.card().warn(error);
    return backlightResult(error);
}

VITRINE_ENTRY VkResult vitrine_get_display_brightness(VkDisplayKHR handle, float* brightness) {
    kms::Display& display = *displayOf(handle);
    const kms::Error error = display.brightness(*brightness);
    if (error.interrupts()) display.card().warn(error);
    return backlightResult(error);
}

VITRINE_ENTRY VkResult vitrine_report_cards(VkPhysicalDevice physicalDevice, vitrine_report_sink sink, void* context) {
    DisplaySystem& displays = displaysOf(physicalDevice);
    kms::CardSet* usable = nullptr;
    const VkResult result = displays.query(usable);
    if (result == VK_SUCCESS && displays.cards()) kms::reportCards(*displays.cards(), sink, context);
    return result;
}

}  // namespace vitrine
