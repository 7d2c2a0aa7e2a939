#pragma once

#include <vulkan/vulkan_core.h>

#include "kms/card.h"

namespace vitrine {

class Instance;

// An instance's card, which opens on first use, and the clock that its displays and its present engine run on.
class DisplaySystem {
public:
    explicit DisplaySystem(Instance& instance);
    DisplaySystem(const DisplaySystem&) = delete;
    DisplaySystem& operator=(const DisplaySystem&) = delete;
    ~DisplaySystem();

    kms::Clock& clock();
    // Null until a display has been asked for. Whoever has a display or a mode can use kms::Display::card() instead.
    kms::Card* card() const;

    // Logs the error's message and gives the result that stands for it.
    VkResult report(const kms::Error& error) const;

    // For tests, before the first display query: use this device, which must outlive the instance, as the card.
    void useDevice(kms::Device& device, kms::Clock& clock);
};

// VkDisplayKHR and VkDisplayModeKHR are the addresses of these objects.
inline kms::Display* displayOf(VkDisplayKHR handle) { return (kms::Display*)(uintptr_t)handle; }
inline const kms::Mode* modeOf(VkDisplayModeKHR handle) { return (const kms::Mode*)(uintptr_t)handle; }
inline VkDisplayKHR handleOf(kms::Display* display) { return (VkDisplayKHR)(uintptr_t)display; }
inline VkDisplayModeKHR handleOf(const kms::Mode* mode) { return (VkDisplayModeKHR)(uintptr_t)mode; }

}  // namespace vitrine
