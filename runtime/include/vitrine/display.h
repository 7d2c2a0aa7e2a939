/* What a kiosk needs of its displays and Vulkan has no word for. These are in libvitrine.a, not in the loader driver.
 * They may be called from any thread. */
#ifndef VITRINE_DISPLAY_H
#define VITRINE_DISPLAY_H

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The backlight's level, from 0 to 1 of its steps. The earlier level returns when the instance is destroyed.
 * VK_ERROR_FEATURE_NOT_PRESENT: the display has no known backlight.
 * VK_ERROR_NOT_PERMITTED_KHR: its files cannot be used.
 * VK_ERROR_UNKNOWN: the level is out of range. */
VkResult vitrine_set_display_brightness(VkDisplayKHR display, float brightness);
/* Logs nothing for a display without a backlight, so it can be used to ask whether there is one. */
VkResult vitrine_get_display_brightness(VkDisplayKHR display, float* brightness);

/* Takes one line of a tree. A null value opens a group, which holds the lines that follow at a greater depth.
 * It must not call Vitrine. */
typedef void (*vitrine_report_sink)(void* context, uint32_t depth, const char* key, const char* value);

/* What a bug report needs: the kernel, and each card's driver, special cases, objects and properties.
 * The lines are for people, and may change between releases. */
VkResult vitrine_report_cards(VkPhysicalDevice physicalDevice, vitrine_report_sink sink, void* context);

#ifdef __cplusplus
}
#endif

#endif /* VITRINE_DISPLAY_H */
