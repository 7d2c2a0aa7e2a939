#pragma once

#include <vulkan/vulkan_core.h>

#include <atomic>

#include "kms/display/card_set.h"
#include "raster/base/thread.h"

namespace vitrine {

class Instance;

// An instance's cards, which open on first use, and the clock that its displays and its present engine run on.
class DisplaySystem {
public:
    explicit DisplaySystem(Instance& instance) : instance_(instance) {}
    DisplaySystem(const DisplaySystem&) = delete;
    DisplaySystem& operator=(const DisplaySystem&) = delete;
    ~DisplaySystem();

    kms::Clock& clock() { return *clock_; }
    // Null until open() has succeeded.
    kms::CardSet* cards() const { return cards_; }

    // Makes the set, logging no error. Real cards join it at its next refresh.
    kms::Error open();
    // For queries, to which having no card is not an error: opens the set, catches up with hotplug, and logs a
    // problem once. `cards` is null when no card will do; only running out of memory fails.
    VkResult query(kms::CardSet*& cards);
    // The same, without a word and for the error itself.
    kms::Error refresh();
    // Logs a problem unless it is the one that was logged last. Success forgets that.
    void mention(const kms::Error& problem);

    // Logs the error's message and gives the result that stands for it.
    VkResult report(const kms::Error& error) const;

    void describeCard(VkPhysicalDeviceDrmPropertiesEXT& properties);

    // For tests, before the first display query: use this device, which must outlive the instance, as the card.
    void useDevice(kms::Device& device, kms::Clock& clock);

private:
    kms::Host host() const;
    kms::Error addVirtualCard(kms::CardSet& cards);
    void followRealCards(kms::CardSet& cards);
    void close(kms::CardSet* cards);
    void announce(kms::CardSet& cards);

    Instance& instance_;
    Mutex mutex_;
    kms::Clock ownClock_;
    kms::Clock* clock_ = &ownClock_;
    kms::Device* givenDevice_ = nullptr;
    kms::Device* virtualCard_ = nullptr;
    std::atomic<kms::CardSet*> cards_ = nullptr;
    uint32_t announced_ = 0;  // cards that the log has named
    kms::Error mentioned_;
};

// VkDisplayKHR and VkDisplayModeKHR are the addresses of these objects.
inline kms::Display* displayOf(VkDisplayKHR handle) { return (kms::Display*)(uintptr_t)handle; }
inline const kms::Mode* modeOf(VkDisplayModeKHR handle) { return (const kms::Mode*)(uintptr_t)handle; }
inline VkDisplayKHR handleOf(kms::Display* display) { return (VkDisplayKHR)(uintptr_t)display; }
inline VkDisplayModeKHR handleOf(const kms::Mode* mode) { return (VkDisplayModeKHR)(uintptr_t)mode; }

}  // namespace vitrine
