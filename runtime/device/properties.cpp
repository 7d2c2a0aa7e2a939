// vkGetPhysicalDeviceProperties2. A property that is core in some version is stated once, in that version's structure;
// the generated tables copy it to the structure of the extension that it came from.
#include <cstdio>
#include <cstring>

#include "runtime/device/instance.h"
#include "runtime/settings/renderer_options.h"
#include "runtime/version.h"

namespace vitrine {
namespace {

constexpr uint8_t kMajor = VITRINE_VERSION_MAJOR, kMinor = VITRINE_VERSION_MINOR, kPatch = VITRINE_VERSION_PATCH;
constexpr uint32_t kDriverVersion = VK_MAKE_API_VERSION(0, kMajor, kMinor, kPatch);

// By DeviceTypeSetting.
constexpr VkPhysicalDeviceType kDeviceTypes[] = {VK_PHYSICAL_DEVICE_TYPE_CPU, VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
                                                 VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
                                                 VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, VK_PHYSICAL_DEVICE_TYPE_OTHER};

// `kind` tells the UUIDs apart.
void writeUuid(uint8_t (&uuid)[VK_UUID_SIZE], uint8_t kind) {
    const uint8_t bytes[VK_UUID_SIZE] = {'v', 'i', 't', 'r', 'i', 'n', 'e', kind, kMajor, kMinor, kPatch};
    std::memcpy(uuid, bytes, sizeof bytes);
}

}  // namespace

void fillProperties(PhysicalDevice&, VkPhysicalDeviceVulkan11Properties& properties) {
    properties = {properties.sType, properties.pNext};
    writeUuid(properties.deviceUUID, 'p');
    writeUuid(properties.driverUUID, 'd');
    properties.subgroupSize = 1;
    properties.subgroupSupportedStages =
        VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT;
    properties.subgroupSupportedOperations = VK_SUBGROUP_FEATURE_BASIC_BIT;
    properties.pointClippingBehavior = VK_POINT_CLIPPING_BEHAVIOR_ALL_CLIP_PLANES;
    properties.maxMultiviewViewCount = 16;
    properties.maxMultiviewInstanceIndex = INT32_MAX;
    properties.maxPerSetDescriptors = PhysicalDevice::kMaxSetDescriptors;
    properties.maxMemoryAllocationSize = PhysicalDevice::kMaxAllocationSize;
}

void fillProperties(PhysicalDevice&, VkPhysicalDeviceVulkan12Properties& properties) {
    // Not certified, and with no registered driver ID: both stay zero.
    properties = {properties.sType, properties.pNext};
    std::strncpy(properties.driverName, "Vitrine", sizeof properties.driverName);
    snprintf(properties.driverInfo, sizeof properties.driverInfo, "%d.%d.%d", kMajor, kMinor, kPatch);
    properties.supportedStencilResolveModes =
        VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT;
    properties.supportedDepthResolveModes = properties.supportedStencilResolveModes | VK_RESOLVE_MODE_AVERAGE_BIT;
    properties.independentResolveNone = properties.independentResolve = VK_TRUE;
    properties.maxTimelineSemaphoreValueDifference = UINT64_MAX;
    properties.denormBehaviorIndependence = properties.roundingModeIndependence =
        VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE;
    properties.framebufferIntegerColorSampleCounts = PhysicalDevice::limits().framebufferColorSampleCounts;
}

void fillProperties(PhysicalDevice&, VkPhysicalDeviceVulkan13Properties& properties) {
    constexpr uint32_t kInlineBlocks = 8;
    const VkPhysicalDeviceLimits& limits = PhysicalDevice::limits();
    properties = {properties.sType, properties.pNext};
    properties.minSubgroupSize = properties.maxSubgroupSize = 1;
    properties.maxComputeWorkgroupSubgroups = limits.maxComputeWorkGroupInvocations;
    properties.requiredSubgroupSizeStages = VK_SHADER_STAGE_COMPUTE_BIT;
    properties.maxInlineUniformBlockSize = PhysicalDevice::kMaxInlineBlockBytes;
    properties.maxPerStageDescriptorInlineUniformBlocks = kInlineBlocks;
    properties.maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks = kInlineBlocks;
    properties.maxDescriptorSetInlineUniformBlocks = kInlineBlocks;
    properties.maxDescriptorSetUpdateAfterBindInlineUniformBlocks = kInlineBlocks;
    properties.maxInlineUniformTotalSize = kInlineBlocks * PhysicalDevice::kMaxInlineBlockBytes;
    properties.storageTexelBufferOffsetAlignmentBytes = limits.minTexelBufferOffsetAlignment;
    properties.uniformTexelBufferOffsetAlignmentBytes = limits.minTexelBufferOffsetAlignment;
    properties.maxBufferSize = PhysicalDevice::kMaxAllocationSize;
}

void fillProperties(PhysicalDevice&, VkPhysicalDevicePushDescriptorPropertiesKHR& properties) {
    properties.maxPushDescriptors = 32;
}

void fillProperties(PhysicalDevice&, VkPhysicalDeviceMaintenance5PropertiesKHR& properties) {
    properties = {properties.sType, properties.pNext};
    properties.depthStencilSwizzleOneSupport = VK_TRUE;
    properties.nonStrictSinglePixelWideLinesUseParallelogram = properties.nonStrictWideLinesUseParallelogram = VK_TRUE;
}

void fillProperties(PhysicalDevice&, VkPhysicalDevicePerformanceQueryPropertiesKHR& properties) {
    properties.allowCommandBufferQueryCopies = VK_TRUE;
}

void fillProperties(PhysicalDevice&, VkPhysicalDeviceProvokingVertexPropertiesEXT& properties) {
    properties.provokingVertexModePerPipeline = VK_TRUE;
    properties.transformFeedbackPreservesTriangleFanProvokingVertex = VK_FALSE;
}

void fillProperties(PhysicalDevice& physicalDevice, VkPhysicalDeviceDrmPropertiesEXT& properties) {
    physicalDevice.instance().displays().describeCard(properties);
}

VITRINE_ENTRY void vkGetPhysicalDeviceProperties(VkPhysicalDevice physicalDevice,
                                                 VkPhysicalDeviceProperties* properties) {
    const PhysicalDevice& device = *PhysicalDevice::from(physicalDevice);
    const Settings& settings = device.instance().settings();
    // Vitrine has neither a PCI nor a Khronos vendor ID.
    *properties = {.apiVersion = VK_MAKE_API_VERSION(0, 1, device.minorVersion(), VK_API_VERSION_PATCH(kApiVersion)),
                   .driverVersion = kDriverVersion,
                   .deviceType = kDeviceTypes[size_t(settings.deviceType)],
                   .limits = PhysicalDevice::limits()};
    const raster::Isa isa = chosenIsa(settings);
    snprintf(properties->deviceName, sizeof properties->deviceName, "Vitrine (%s)", raster::nameOf(isa));
    writeUuid(properties->pipelineCacheUUID, 'c');
}

VITRINE_ENTRY void vkGetPhysicalDeviceProperties2(VkPhysicalDevice physicalDevice,
                                                  VkPhysicalDeviceProperties2* properties) {
    vkGetPhysicalDeviceProperties(physicalDevice, &properties->properties);
    for (auto* link = static_cast<VkBaseOutStructure*>(properties->pNext); link; link = link->pNext) {
        fillChainedProperties(*PhysicalDevice::from(physicalDevice), *link);
    }
}

}  // namespace vitrine
