#pragma once

#include <vulkan/vulkan_core.h>

#include <atomic>

#include "kms/display/card.h"
#include "raster/base/thread.h"

namespace vitrine {

class Instance;
namespace kms {
class VirtualCard;
}

// An instance's card, which opens on first use, and the clock that its displays and its present engine run on.
class DisplaySystem {
public:
    explicit DisplaySystem(Instance& instance) : instance_(instance) {}
    DisplaySystem(const DisplaySystem&) = delete;
    DisplaySystem& operator=(const DisplaySystem&) = delete;
    ~DisplaySystem();

    kms::Clock& clock() { return *clock_; }
    // Null until the card is open. Whoever has a display or a mode can use kms::Display::card() instead.
    kms::Card* card() const { return card_; }

    // Opens the card if need be, logging nothing. Each call tries again, because a driver may load late.
    // Without a card named in the settings, the one behind `preferredFd` is taken.
    kms::Error open(int preferredFd = -1);
    // For queries, to which having no card is not an error: opens it, catches up with hotplug, and logs a problem
    // once. `card` is null when there is none; only running out of memory fails.
    VkResult query(kms::Card*& card);
    // Logs a problem unless it is the one that was logged last. Success forgets that.
    void mention(const kms::Error& problem);

    // Logs the error's message and gives the result that stands for it.
    VkResult report(const kms::Error& error) const;

    void describeCard(VkPhysicalDeviceDrmPropertiesEXT& properties);

    // For tests, before the first display query: use this device, which must outlive the instance, as the card.
    void useDevice(kms::Device& device, kms::Clock& clock);

private:
    kms::Host host() const;
    kms::Error openVirtualCard();
    kms::Error openRealCard(int preferredFd, kms::Options& options);
    void closeDevice();

    Instance& instance_;
    Mutex mutex_;
    kms::Clock ownClock_;
    kms::Clock* clock_ = &ownClock_;
    kms::Device* givenDevice_ = nullptr;
    kms::VirtualCard* virtualCard_ = nullptr;
    kms::DrmDevice realCard_;
    std::atomic<kms::Card*> card_ = nullptr;
    kms::Error mentioned_;
};

// VkDisplayKHR and VkDisplayModeKHR are the addresses of these objects.
inline kms::Display* displayOf(VkDisplayKHR handle) { return (kms::Display*)(uintptr_t)handle; }
inline const kms::Mode* modeOf(VkDisplayModeKHR handle) { return (const kms::Mode*)(uintptr_t)handle; }
inline VkDisplayKHR handleOf(kms::Display* display) { return (VkDisplayKHR)(uintptr_t)display; }
inline VkDisplayModeKHR handleOf(const kms::Mode* mode) { return (VkDisplayModeKHR)(uintptr_t)mode; }

}  // namespace vitrine
