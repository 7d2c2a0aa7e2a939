#include "runtime/present/damage.h"

namespace vitrine::present {

void Damage::add(const raster::Rect& rect) {
    if (rect.empty()) return;
    uint32_t best = 0;
    int64_t leastWaste = INT64_MAX;
    for (uint32_t i = 0; i < count_; ++i) {
        const int64_t waste = int64_t{rects_[i].joinedWith(rect).area()} - rects_[i].area() - rect.area();
        if (waste < leastWaste) {
            leastWaste = waste;
            best = i;
        }
    }
    if (leastWaste > 0 && count_ < kMaxRects) {
        rects_[count_++] = rect;
    } else {
        rects_[best] = rects_[best].joinedWith(rect);
    }
}

void Damage::add(const Damage& other) {
    for (const raster::Rect& rect : other.rects()) add(rect);
}

}  // namespace vitrine::present
