// What generate_tables.py makes of the markers in entry.h.
#pragma once

#include <span>

#include "runtime/api/entry.h"

namespace vitrine {

class PhysicalDevice;

enum class Level : uint8_t { Global, Instance, PhysicalDevice, Device };

struct ExtensionEntry {
    uint16_t name;  // for `nameAt`: an offset needs no relocation
    uint8_t revision;
    Level level;
};

struct CommandEntry {
    static constexpr uint8_t kCore = 0xFE;
    static constexpr uint8_t kNever = 0xFF;

    uint16_t name;
    Level level;
    uint8_t enabledBy[2];  // indices of extensions, either of which is enough
    PFN_vkVoidFunction function;
};

struct FeatureEntry {
    VkStructureType type;
    uint16_t memberCount;
    uint16_t supported;  // one bit per member
};

const char* nameAt(uint16_t offset);
std::span<const ExtensionEntry> extensionTable();
std::span<const CommandEntry> commandTable();  // sorted by name
std::span<const FeatureEntry> featureTable();
void fillChainedProperties(PhysicalDevice& physicalDevice, VkBaseOutStructure& properties);

}  // namespace vitrine
