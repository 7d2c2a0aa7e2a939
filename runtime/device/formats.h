#pragma once

#include "runtime/api/entry.h"

namespace vitrine {

class Instance;

// Refuses an image that vkGetPhysicalDeviceImageFormatProperties rules out, or that is too large to address.
VkResult checkImage(const Instance& instance, const VkImageCreateInfo& info);

}  // namespace vitrine
