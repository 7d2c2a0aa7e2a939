#pragma once

#include <cmath>

#include "raster/blend/state.h"

namespace vitrine::raster {

// A depth test in the form that kernels take. Depths are compared as the integers that they are stored as: the bits
// of a float that is not negative order like one.
struct DepthComparison {
    DepthComparison() = default;
    DepthComparison(const DepthStencilState& state, VkFormat format) {
        constexpr int32_t kFar = 1 << 30;  // above the bits of 1.0
        // From NEVER to ALWAYS: the lowest and highest difference that passes. NOT_EQUAL wraps around.
        static constexpr int32_t kPassing[8][2]{
            {INT32_MIN, INT32_MIN}, {-kFar, -1}, {0, 0}, {-kFar, 0}, {1, kFar}, {1, -1}, {0, kFar}, {-kFar, kFar}};
        const auto& passing = kPassing[state.depthCompare & 7];
        writes = state.depthTest && state.depthWrite;
        tests = writes || (state.depthTest && state.depthCompare != VK_COMPARE_OP_ALWAYS);
        largest = format == VK_FORMAT_D16_UNORM ? 0xffff : format == VK_FORMAT_D32_SFLOAT ? 0 : 0xffffff;
        lowest = passing[0];
        range = uint32_t(passing[1]) - uint32_t(passing[0]);
    }

    // These three are DepthTest's for one value. The depth must be clamped already.
    uint32_t encode(float depth) const {
        return largest == 0 ? __builtin_bit_cast(uint32_t, std::abs(depth)) : uint32_t(std::lrint(depth * largest));
    }
    uint32_t storedBits() const { return largest == 0 ? 0x7fffffff : uint32_t(largest); }
    template <class Words>
    auto passes(uint32_t depth, Words stored) const {
        return depth - uint32_t(lowest) - (stored & storedBits()) <= range;
    }

    bool tests = false, writes = false;
    // The largest value of a unorm format, or zero for floats.
    float largest = 0;
    // A fragment passes when its depth minus the stored one, minus `lowest`, is at most `range` as an unsigned number.
    int32_t lowest = 0;
    uint32_t range = 0;
};

}  // namespace vitrine::raster
