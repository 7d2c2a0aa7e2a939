#pragma once

#include <span>

#include "raster/base/rect.h"

namespace vitrine::present {

// A few rectangles that cover everything that was added. They grow when there is no room for another.
class Damage {
public:
    static constexpr uint32_t kMaxRects = 16;

    void clear() { count_ = 0; }
    void add(const raster::Rect& rect);
    void add(const Damage& other);
    std::span<const raster::Rect> rects() const { return {rects_, count_}; }

private:
    raster::Rect rects_[kMaxRects];
    uint32_t count_ = 0;
};

}  // namespace vitrine::present
