#pragma once

#include "runtime/api/entry.h"

namespace vitrine {

class Logger;

// Refuses a device that asks for a feature which is not offered.
VkResult checkFeatures(const Logger& logger, const VkDeviceCreateInfo& info);

}  // namespace vitrine
