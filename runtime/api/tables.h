// What generate_tables.py makes of supported.py and vk.xml.
#pragma once

#include <span>

#include "runtime/api/entry.h"

namespace vitrine {

class PhysicalDevice;

extern const uint32_t kApiVersion;

// What an extension belongs to, or a command's first parameter.
enum class Level : uint8_t { Global, Instance, PhysicalDevice, Device };

struct ExtensionEntry {
    uint16_t name;  // for `nameAt`: an offset needs no relocation
    uint8_t revision;
    Level level;
    uint8_t minorVersion;  // a lower VITRINE_API_VERSION hides it
};

struct CommandEntry {
    static constexpr uint8_t kNone = 0xFF;

    uint16_t name;
    Level level;
    // Any one of these provides it: Vulkan 1.`minorVersion`, or the extensions at these indices.
    uint8_t minorVersion;
    uint8_t extensions[2];
    PFN_vkVoidFunction function;
};

// A feature structure is its sType and pNext, followed by an array of VkBool32.
struct FeatureEntry {
    VkStructureType type;
    uint16_t memberCount;
    uint16_t absentNames;  // of the members that are not supported, one after another
    uint64_t supported;    // one bit for each member
};

const char* nameAt(uint16_t offset);
std::span<const ExtensionEntry> extensionTable();
std::span<const CommandEntry> commandTable();  // sorted by name
std::span<const FeatureEntry> featureTable();  // the first is VkPhysicalDeviceFeatures2

// Fills one structure of vkGetPhysicalDeviceProperties2's chain, through an overload of `fillProperties`.
void fillChainedProperties(PhysicalDevice& physicalDevice, VkBaseOutStructure& properties);

}  // namespace vitrine
