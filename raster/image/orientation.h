#pragma once

#include <vulkan/vulkan_core.h>

#include <bit>

namespace vitrine::raster {

// A surface transform, as what it does to the axes.
struct Orientation {
    // The target's x follows the source's y, and its y the source's x.
    bool transposed;
    // Whether the target's x, and its y, run against the source axis that they follow.
    bool reversedX, reversedY;

    static constexpr Orientation of(VkSurfaceTransformFlagBitsKHR transform) {
        const int index = std::countr_zero(uint32_t(transform));
        const int turns = index & 3;
        const bool sourceX = (turns >= 2) != ((index & 4) != 0), sourceY = turns == 1 || turns == 2;
        return turns & 1 ? Orientation{true, sourceY, sourceX} : Orientation{false, sourceX, sourceY};
    }
};

}  // namespace vitrine::raster
