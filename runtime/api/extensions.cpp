#include "runtime/api/extensions.h"

#include <cstring>

#include "runtime/api/log.h"
#include "runtime/api/structures.h"

namespace vitrine {
namespace {

// Past every set's capacity when there is no such extension.
size_t indexOf(const char* name) {
    const auto table = extensionTable();
    for (size_t index = 0; index < table.size(); ++index) {
        if (std::strcmp(nameAt(table[index].name), name) == 0) return index;
    }
    return SIZE_MAX;
}

bool isOffered(const ExtensionEntry& extension, Level level, uint32_t minorVersion) {
    return extension.level == level && extension.minorVersion <= minorVersion;
}

}  // namespace

VkResult listExtensions(Level level, uint32_t minorVersion, const char* layer, uint32_t* count,
                        VkExtensionProperties* properties) {
    if (layer) return VK_ERROR_LAYER_NOT_PRESENT;
    OutputArray out(count, properties);
    for (const ExtensionEntry& extension : extensionTable()) {
        if (!isOffered(extension, level, minorVersion)) continue;
        if (VkExtensionProperties* slot = out.next()) {
            *slot = {.specVersion = extension.revision};
            std::strncpy(slot->extensionName, nameAt(extension.name), sizeof slot->extensionName - 1);
        }
    }
    return out.result();
}

VkResult ExtensionSet::enable(const Logger& logger, Level level, uint32_t minorVersion,
                              std::span<const char* const> names) {
    for (const char* name : names) {
        const size_t index = indexOf(name);
        if (index == SIZE_MAX || !isOffered(extensionTable()[index], level, minorVersion)) {
            const char* kind = level == Level::Instance ? "Instance" : "Device";
            return fail(logger, VK_ERROR_EXTENSION_NOT_PRESENT,
                        "%s is not among the extensions of vkEnumerate%sExtensionProperties; do not enable it", name,
                        kind);
        }
        words_[index / 32] |= 1U << index % 32;
    }
    return VK_SUCCESS;
}

bool ExtensionSet::has(const char* name) const { return hasIndex(indexOf(name)); }

VITRINE_ENTRY VkResult vkEnumerateInstanceExtensionProperties(const char* layer, uint32_t* count,
                                                              VkExtensionProperties* properties) {
    return listExtensions(Level::Instance, VK_API_VERSION_MINOR(kApiVersion), layer, count, properties);
}

VITRINE_ENTRY VkResult vkEnumerateInstanceLayerProperties(uint32_t* count, VkLayerProperties* properties) {
    return OutputArray(count, properties).result();
}

VITRINE_ENTRY VkResult vkEnumerateDeviceLayerProperties(VkPhysicalDevice, uint32_t* count,
                                                        VkLayerProperties* properties) {
    return OutputArray(count, properties).result();
}

}  // namespace vitrine
