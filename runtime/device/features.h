#pragma once

#include "runtime/api/entry.h"

namespace vitrine {

class Instance;

// Refuses a device that asks for a feature which is not offered.
VkResult checkFeatures(const Instance& instance, const VkDeviceCreateInfo& info);

}  // namespace vitrine
