#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <cstdint>

namespace vitrine::raster {

// The pixels from (left, top) up to, but without, (right, bottom).
struct Rect {
    int32_t left = 0, top = 0, right = 0, bottom = 0;

    static Rect of(const VkRect2D& rect) {
        const auto end = [](int32_t start, uint32_t size) {
            return int32_t(std::min<int64_t>(int64_t(start) + size, INT32_MAX));
        };
        return {rect.offset.x, rect.offset.y, end(rect.offset.x, rect.extent.width),
                end(rect.offset.y, rect.extent.height)};
    }

    // The corners of a blit, which come in either order.
    static Rect between(const VkOffset3D (&corners)[2]) {
        const auto [left, right] = std::minmax(corners[0].x, corners[1].x);
        const auto [top, bottom] = std::minmax(corners[0].y, corners[1].y);
        return {left, top, right, bottom};
    }

    int32_t width() const { return right - left; }
    int32_t height() const { return bottom - top; }
    bool empty() const { return right <= left || bottom <= top; }
    int32_t area() const { return empty() ? 0 : width() * height(); }
    bool contains(const Rect& other) const {
        return left <= other.left && top <= other.top && right >= other.right && bottom >= other.bottom;
    }
    Rect clippedTo(const Rect& other) const {
        return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
                std::min(bottom, other.bottom)};
    }
    // The smallest that contains both.
    Rect joinedWith(const Rect& other) const {
        return {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
                std::max(bottom, other.bottom)};
    }
    // What is left around a hole that lies within it: above, to the left, to the right and below. Any may be empty.
    void splitAround(const Rect& hole, Rect (&parts)[4]) const {
        parts[0] = {left, top, right, hole.top};
        parts[1] = {left, hole.top, hole.left, hole.bottom};
        parts[2] = {hole.right, hole.top, right, hole.bottom};
        parts[3] = {left, hole.bottom, right, bottom};
    }
    bool operator==(const Rect&) const = default;
};

}  // namespace vitrine::raster
