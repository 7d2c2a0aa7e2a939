#include "runtime/present/damage.h"

namespace vitrine::present {
namespace {

int64_t area(const raster::Rect& rect) { return int64_t(rect.width()) * rect.height(); }

raster::Rect bounds(const raster::Rect& first, const raster::Rect& second) {
    return {std::min(first.left, second.left), std::min(first.top, second.top), std::max(first.right, second.right),
            std::max(first.bottom, second.bottom)};
}

}  // namespace

void Damage::add(const raster::Rect& rect) {
    if (rect.empty()) return;
    uint32_t best = 0;
    int64_t leastWaste = INT64_MAX;
    for (uint32_t i = 0; i < count_; ++i) {
        const int64_t waste = area(bounds(rects_[i], rect)) - area(rects_[i]) - area(rect);
        if (waste < leastWaste) {
            leastWaste = waste;
            best = i;
        }
    }
    if (leastWaste > 0 && count_ < kMaxRects) {
        rects_[count_++] = rect;
    } else {
        rects_[best] = bounds(rects_[best], rect);
    }
}

void Damage::add(const Damage& other) {
    for (const raster::Rect& rect : other.rects()) add(rect);
}

}  // namespace vitrine::present
