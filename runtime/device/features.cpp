// The features that runtime/api/supported.py lists, as the application asks for them.
#include "runtime/device/features.h"

#include <cstring>

#include "runtime/api/log.h"
#include "runtime/api/structures.h"
#include "runtime/api/tables.h"

namespace vitrine {
namespace {

void report(const FeatureEntry& entry, void* members) {
    for (size_t index = 0; index < entry.memberCount; ++index) {
        const VkBool32 supported = entry.supported >> index & 1;
        std::memcpy(static_cast<VkBool32*>(members) + index, &supported, sizeof supported);
    }
}

VkResult check(const Logger& logger, const FeatureEntry& entry, const void* members) {
    const char* name = nameAt(entry.absentNames);
    for (size_t index = 0; index < entry.memberCount; ++index) {
        if (entry.supported >> index & 1) continue;
        VkBool32 wanted;
        std::memcpy(&wanted, static_cast<const VkBool32*>(members) + index, sizeof wanted);
        if (wanted) {
            return fail(logger, VK_ERROR_FEATURE_NOT_PRESENT,
                        "the feature %s is not supported; enable only what vkGetPhysicalDeviceFeatures2 reports", name);
        }
        name += std::strlen(name) + 1;
    }
    return VK_SUCCESS;
}

}  // namespace

VkResult checkFeatures(const Logger& logger, const VkDeviceCreateInfo& info) {
    for (const FeatureEntry& entry : featureTable()) {
        const auto* header = findInput<VkBaseInStructure>(info.pNext, entry.type);
        if (const VkResult result = header ? check(logger, entry, header + 1) : VK_SUCCESS) return result;
    }
    return info.pEnabledFeatures ? check(logger, featureTable().front(), info.pEnabledFeatures) : VK_SUCCESS;
}

VITRINE_ENTRY void vkGetPhysicalDeviceFeatures(VkPhysicalDevice, VkPhysicalDeviceFeatures* features) {
    report(featureTable().front(), features);
}

VITRINE_ENTRY void vkGetPhysicalDeviceFeatures2(VkPhysicalDevice, VkPhysicalDeviceFeatures2* features) {
    report(featureTable().front(), &features->features);
    for (const FeatureEntry& entry : featureTable()) {
        if (auto* header = findOutput<VkBaseOutStructure>(features->pNext, entry.type)) report(entry, header + 1);
    }
}

}  // namespace vitrine
