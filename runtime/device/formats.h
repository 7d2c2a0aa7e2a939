#pragma once

#include "runtime/api/entry.h"

namespace vitrine {

class Logger;

// Refuses an image that vkGetPhysicalDeviceImageFormatProperties rules out, or that is too large to address.
VkResult checkImage(const Logger& logger, const VkImageCreateInfo& info);

// DRM_FORMAT_MOD_LINEAR, the only one that is offered.
constexpr uint64_t kLinearModifier = 0;

// Tells a VkImageCompressionPropertiesEXT in the chain that no image is ever compressed.
void describeCompression(void* next);

}  // namespace vitrine
