#include "runtime/device/features.h"

#include <cstring>

#include "runtime/api/log.h"
#include "runtime/api/structures.h"
#include "runtime/api/tables.h"

namespace vitrine {

// Vulkan 1.1 requires these two of every shader compiler.
VITRINE_DEVICE_EXTENSION(VK_KHR_relaxed_block_layout, 1);
VITRINE_DEVICE_EXTENSION(VK_KHR_storage_buffer_storage_class, 1);

// The optional parts of Vulkan 1.1 that are left out.
VITRINE_FEATURES(VkPhysicalDevice16BitStorageFeatures, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_16BIT_STORAGE_FEATURES,
                 .storageBuffer16BitAccess = false, .uniformAndStorageBuffer16BitAccess = false,
                 .storagePushConstant16 = false, .storageInputOutput16 = false);
VITRINE_FEATURES(VkPhysicalDeviceVariablePointersFeatures, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VARIABLE_POINTERS_FEATURES,
                 .variablePointersStorageBuffer = false, .variablePointers = false);
VITRINE_FEATURES(VkPhysicalDeviceProtectedMemoryFeatures, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES,
                 .protectedMemory = false);
VITRINE_FEATURES(VkPhysicalDeviceSamplerYcbcrConversionFeatures,
                 VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SAMPLER_YCBCR_CONVERSION_FEATURES, .samplerYcbcrConversion = false);
VITRINE_FEATURES(VkPhysicalDeviceShaderDrawParametersFeatures,
                 VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DRAW_PARAMETERS_FEATURES, .shaderDrawParameters = false);

namespace {

constexpr VkPhysicalDeviceFeatures kCoreFeatures{
    .robustBufferAccess = VK_TRUE,
    .fullDrawIndexUint32 = VK_TRUE,
    .imageCubeArray = VK_TRUE,
    .independentBlend = VK_TRUE,
    .multiDrawIndirect = VK_TRUE,
    .drawIndirectFirstInstance = VK_TRUE,
    .depthClamp = VK_TRUE,
    .depthBiasClamp = VK_TRUE,
    .largePoints = VK_TRUE,
    .alphaToOne = VK_TRUE,
    .samplerAnisotropy = VK_TRUE,
    .textureCompressionETC2 = VK_TRUE,
    .occlusionQueryPrecise = VK_TRUE,
    .vertexPipelineStoresAndAtomics = VK_TRUE,
    .fragmentStoresAndAtomics = VK_TRUE,
    .shaderStorageImageExtendedFormats = VK_TRUE,
    .inheritedQueries = VK_TRUE,
};

// Every feature structure is an array of VkBool32.
VkBool32 memberOf(const void* members, size_t index) {
    VkBool32 value;
    std::memcpy(&value, static_cast<const uint8_t*>(members) + index * sizeof value, sizeof value);
    return value;
}

VkResult refuse(const Instance& instance, VkStructureType structure, size_t member) {
    return fail(instance, VK_ERROR_FEATURE_NOT_PRESENT,
                "feature %zu of the structure with sType %d is not supported; enable only what "
                "vkGetPhysicalDeviceFeatures2 reports",
                member + 1, int(structure));
}

}  // namespace

VkResult checkFeatures(const Instance& instance, const VkDeviceCreateInfo& info) {
    constexpr VkStructureType kCoreType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    const auto* chained = findInput<VkPhysicalDeviceFeatures2>(info.pNext, kCoreType);
    const VkPhysicalDeviceFeatures* core = chained ? &chained->features : info.pEnabledFeatures;
    for (size_t member = 0; core && member < sizeof *core / sizeof(VkBool32); ++member) {
        if (memberOf(core, member) && !memberOf(&kCoreFeatures, member)) return refuse(instance, kCoreType, member);
    }
    for (const FeatureEntry& entry : featureTable()) {
        const auto* header = findInput<VkBaseInStructure>(info.pNext, entry.type);
        for (size_t member = 0; header && member < entry.memberCount; ++member) {
            if (memberOf(header + 1, member) && !(entry.supported >> member & 1))
                return refuse(instance, entry.type, member);
        }
    }
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkGetPhysicalDeviceFeatures(VkPhysicalDevice, VkPhysicalDeviceFeatures* features) {
    *features = kCoreFeatures;
}

VITRINE_ENTRY void vkGetPhysicalDeviceFeatures2(VkPhysicalDevice, VkPhysicalDeviceFeatures2* features) {
    features->features = kCoreFeatures;
    for (const FeatureEntry& entry : featureTable()) {
        auto* header = findOutput<VkBaseOutStructure>(features->pNext, entry.type);
        for (size_t member = 0; header && member < entry.memberCount; ++member) {
            reinterpret_cast<VkBool32*>(header + 1)[member] = entry.supported >> member & 1;
        }
    }
}

}  // namespace vitrine
