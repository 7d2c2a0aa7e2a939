#pragma once

#include "runtime/api/tables.h"

namespace vitrine {

class Logger;

// The extensions that an instance was created with, or a device and its instance.
class ExtensionSet {
public:
    static constexpr size_t kCapacity = 128;

    VkResult enable(const Logger& logger, Level level, uint32_t minorVersion, std::span<const char* const> names);
    bool has(const char* name) const;
    bool hasIndex(size_t index) const { return index < kCapacity && (words_[index / 32] >> index % 32 & 1); }

private:
    uint32_t words_[kCapacity / 32]{};
};

VkResult listExtensions(Level level, uint32_t minorVersion, const char* layer, uint32_t* count,
                        VkExtensionProperties* properties);

}  // namespace vitrine
