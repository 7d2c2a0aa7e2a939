#pragma once

#include "runtime/api/entry.h"

namespace vitrine {

class Logger;

// Refuses an image that vkGetPhysicalDeviceImageFormatProperties rules out, or that is too large to address.
VkResult checkImage(const Logger& logger, const VkImageCreateInfo& info);

}  // namespace vitrine
