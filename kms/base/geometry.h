#pragma once

#include <cstdint>

namespace vitrine::kms {

struct Rect {
    int32_t x = 0;
    int32_t y = 0;
    uint32_t width = 0;
    uint32_t height = 0;

    bool empty() const { return width == 0 || height == 0; }
    bool operator==(const Rect&) const = default;
};

constexpr bool fitsIn(const Rect& rect, uint32_t width, uint32_t height) {
    return rect.x >= 0 && rect.y >= 0 && uint64_t(rect.x) + rect.width <= width &&
           uint64_t(rect.y) + rect.height <= height;
}

// Mirror left to right first, then turn clockwise. `1 << transform` is the matching VkSurfaceTransformFlagBitsKHR.
enum class Transform : uint8_t { Identity, Rotate90, Rotate180, Rotate270, Mirror, Mirror90, Mirror180, Mirror270 };

// As a set of bit(Transform).
constexpr uint32_t kAllTransforms = 0xff;

constexpr bool swapsAxes(Transform transform) { return (unsigned(transform) & 1) != 0; }

// The value's place in a set of such values.
template <class Enum>
constexpr uint32_t bit(Enum value) {
    return 1u << unsigned(value);
}

}  // namespace vitrine::kms
