#pragma once

#include "runtime/pipeline/dynamic_state.h"

namespace vitrine {

// Records a new value. `index` counts elements of that size, for a state that is an array.
void setDynamicBytes(VkCommandBuffer commands, DynamicState state, const void* value, size_t size, uint32_t index);

template <class T>
void setDynamic(VkCommandBuffer commands, DynamicState state, const T& value, uint32_t index = 0) {
    setDynamicBytes(commands, state, &value, sizeof value, index);
}

}  // namespace vitrine
