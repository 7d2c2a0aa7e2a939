#include "raster/image/changed_areas.h"

namespace vitrine::raster {

void ChangedAreas::remove(uint32_t index) {
    --count_;
    for (; index < count_; ++index) changes_[index] = changes_[index + 1];
}

void ChangedAreas::add(Rect area, uint64_t version) {
    const auto growthWith = [&](const Change& other) {
        return area.joinedWith(other.area).area() - other.area.area() - area.area();
    };
    // A pass reports its tiles row by row, and those that make up one rectangle take one place.
    for (uint32_t i = count_; i--;) {
        if (changes_[i].version != version || growthWith(changes_[i]) > 0) continue;
        area = area.joinedWith(changes_[i].area);
    }
    for (uint32_t i = count_; i--;) {
        if (area.contains(changes_[i].area)) remove(i);
    }
    if (count_ == kCapacity) {
        const Change* nearest = std::min_element(changes_, changes_ + count_, [&](const Change& a, const Change& b) {
            return growthWith(a) < growthWith(b);
        });
        area = area.joinedWith(nearest->area);
        remove(uint32_t(nearest - changes_));
    }
    changes_[count_++] = {area, version};
}

void ChangedAreas::replace(uint64_t version, uint64_t replacement) {
    if (base_ == version) base_ = replacement;
    for (Change& change : changes_) {
        if (change.version == version) change.version = replacement;
    }
}

}  // namespace vitrine::raster
