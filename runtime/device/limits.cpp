#include "raster/base/limits.h"

#include "raster/image/texture.h"
#include "runtime/device/physical_device.h"

namespace vitrine {
namespace {

using namespace raster;

constexpr VkSampleCountFlags kSampleCounts = VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT;
// Descriptors are plain memory, so these are limited only to keep the arithmetic on them far from overflow.
constexpr uint32_t kStageDescriptors = 128;
constexpr uint32_t kSetDescriptors = 1024;

constexpr VkPhysicalDeviceLimits kLimits{
    .maxImageDimension1D = kMaxImageSize,
    .maxImageDimension2D = kMaxImageSize,
    .maxImageDimension3D = 2048,
    .maxImageDimensionCube = kMaxImageSize,
    .maxImageArrayLayers = 256,
    .maxTexelBufferElements = 1 << 20,
    .maxUniformBufferRange = 1 << 16,
    .maxStorageBufferRange = 1 << 30,
    .maxPushConstantsSize = kMaxPushConstantBytes,
    .maxMemoryAllocationCount = PhysicalDevice::kMaxAllocationCount,
    .maxSamplerAllocationCount = 1 << 16,
    .bufferImageGranularity = 1,
    .maxBoundDescriptorSets = kMaxDescriptorSets,
    .maxPerStageDescriptorSamplers = kStageDescriptors,
    .maxPerStageDescriptorUniformBuffers = kStageDescriptors,
    .maxPerStageDescriptorStorageBuffers = kStageDescriptors,
    .maxPerStageDescriptorSampledImages = kStageDescriptors,
    .maxPerStageDescriptorStorageImages = kStageDescriptors,
    .maxPerStageDescriptorInputAttachments = kMaxColourAttachments + 2,
    .maxPerStageResources = 2 * kStageDescriptors,
    .maxDescriptorSetSamplers = kSetDescriptors,
    .maxDescriptorSetUniformBuffers = kSetDescriptors,
    .maxDescriptorSetUniformBuffersDynamic = 16,
    .maxDescriptorSetStorageBuffers = kSetDescriptors,
    .maxDescriptorSetStorageBuffersDynamic = 16,
    .maxDescriptorSetSampledImages = kSetDescriptors,
    .maxDescriptorSetStorageImages = kSetDescriptors,
    .maxDescriptorSetInputAttachments = kMaxColourAttachments + 2,
    .maxVertexInputAttributes = kMaxVertexAttributes,
    .maxVertexInputBindings = kMaxVertexBindings,
    .maxVertexInputAttributeOffset = 2047,
    .maxVertexInputBindingStride = 2048,
    .maxVertexOutputComponents = 4 * kMaxLocations,
    .maxFragmentInputComponents = 4 * kMaxLocations,
    .maxFragmentOutputAttachments = kMaxColourAttachments,
    .maxFragmentDualSrcAttachments = 1,
    .maxFragmentCombinedOutputResources = kStageDescriptors,
    .maxComputeSharedMemorySize = 16384,
    .maxComputeWorkGroupCount = {65535, 65535, 65535},
    .maxComputeWorkGroupInvocations = kMaxWorkgroupSize,
    .maxComputeWorkGroupSize = {kMaxWorkgroupSize, kMaxWorkgroupSize, 64},
    .subPixelPrecisionBits = kSubpixelBits,
    .subTexelPrecisionBits = 6,
    .mipmapPrecisionBits = 4,
    .maxDrawIndexedIndexValue = UINT32_MAX,
    .maxDrawIndirectCount = UINT32_MAX,
    .maxSamplerLodBias = kMaxLodBias,
    .maxSamplerAnisotropy = kMaxAnisotropy,
    .maxViewports = 1,
    .maxViewportDimensions = {kMaxImageSize, kMaxImageSize},
    .viewportBoundsRange = {-2.0F * kMaxImageSize, 2.0F * kMaxImageSize - 1},
    .minMemoryMapAlignment = 64,
    .minTexelBufferOffsetAlignment = 16,
    .minUniformBufferOffsetAlignment = 16,
    .minStorageBufferOffsetAlignment = 16,
    .minTexelOffset = -8,
    .maxTexelOffset = 7,
    .minTexelGatherOffset = -8,
    .maxTexelGatherOffset = 7,
    .minInterpolationOffset = -0.5F,
    .maxInterpolationOffset = 0.5F,
    .subPixelInterpolationOffsetBits = 4,
    .maxFramebufferWidth = kMaxImageSize,
    .maxFramebufferHeight = kMaxImageSize,
    .maxFramebufferLayers = 256,
    .framebufferColorSampleCounts = kSampleCounts,
    .framebufferDepthSampleCounts = kSampleCounts,
    .framebufferStencilSampleCounts = kSampleCounts,
    .framebufferNoAttachmentsSampleCounts = kSampleCounts,
    .maxColorAttachments = kMaxColourAttachments,
    .sampledImageColorSampleCounts = kSampleCounts,
    .sampledImageIntegerSampleCounts = kSampleCounts,
    .sampledImageDepthSampleCounts = kSampleCounts,
    .sampledImageStencilSampleCounts = kSampleCounts,
    .storageImageSampleCounts = VK_SAMPLE_COUNT_1_BIT,
    .maxSampleMaskWords = 1,
    .timestampComputeAndGraphics = VK_TRUE,
    .timestampPeriod = 1,
    .maxClipDistances = kMaxDistances,
    .maxCullDistances = kMaxDistances,
    .maxCombinedClipAndCullDistances = kMaxDistances,
    .discreteQueuePriorities = 2,
    .pointSizeRange = {1, kMaxPointSize},
    .lineWidthRange = {1, kMaxLineWidth},
    .pointSizeGranularity = 1.0F / (1 << (kSubpixelBits - 1)),
    .lineWidthGranularity = 1.0F / (1 << (kSubpixelBits - 1)),
    .strictLines = VK_FALSE,
    .standardSampleLocations = VK_TRUE,
    .optimalBufferCopyOffsetAlignment = 16,
    .optimalBufferCopyRowPitchAlignment = 16,
    .nonCoherentAtomSize = 64,
};

}  // namespace

const VkPhysicalDeviceLimits& PhysicalDevice::limits() { return kLimits; }

}  // namespace vitrine
