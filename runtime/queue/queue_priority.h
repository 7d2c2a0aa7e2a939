#pragma once

#include "runtime/queue/queue.h"

namespace vitrine {

// Gives a new queue's thread, and so the rasterizer's threads that it starts, the global priority that `info` names.
VkResult applyGlobalPriority(Queue& queue, const VkDeviceQueueCreateInfo& info);

}  // namespace vitrine
