// Between the picture as people see it and the panel, which may be mounted turned or mirrored.
#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace vitrine::board {

struct Point {
    float x = 0;
    float y = 0;
};

class Orientation {
public:
    // `transform` is a surface's current transform: mirroring first, then quarter turns clockwise.
    Orientation(VkExtent2D panel, VkSurfaceTransformFlagBitsKHR transform)
        : panel_(panel), turns_(std::countr_zero(unsigned(transform)) % 4), mirrored_((transform & kMirrors) != 0) {}

    VkExtent2D uprightSize() const { return turns_ % 2 ? VkExtent2D{panel_.height, panel_.width} : panel_; }

    // From fractions of the panel, as a touch screen reports them, to pixels of the upright picture.
    Point toUpright(Point fraction) const {
        const Point point = mirror(turn(fraction, 4 - turns_));
        return {point.x * uprightSize().width, point.y * uprightSize().height};
    }

    VkRect2D toPanel(const VkRect2D& upright) const {
        const VkOffset2D a = toPanel(upright.offset.x, upright.offset.y);
        const VkOffset2D b = toPanel(upright.offset.x + upright.extent.width, upright.offset.y + upright.extent.height);
        return {{std::min(a.x, b.x), std::min(a.y, b.y)},
                {uint32_t(std::abs(a.x - b.x)), uint32_t(std::abs(a.y - b.y))}};
    }

private:
    static constexpr VkSurfaceTransformFlagsKHR kMirrors = 0xf * VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_BIT_KHR;

    static Point turn(Point point, int turns) {
        while (turns--) point = {1 - point.y, point.x};
        return point;
    }

    Point mirror(Point point) const { return {mirrored_ ? 1 - point.x : point.x, point.y}; }

    VkOffset2D toPanel(float x, float y) const {
        const Point point = turn(mirror({x / uprightSize().width, y / uprightSize().height}), turns_);
        return {int32_t(std::lround(point.x * panel_.width)), int32_t(std::lround(point.y * panel_.height))};
    }

    VkExtent2D panel_;
    int turns_;
    bool mirrored_;
};

}  // namespace vitrine::board
