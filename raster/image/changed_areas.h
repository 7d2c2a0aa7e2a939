// Which parts of an image changed when, so that what samples one part need not be drawn again for another.
#pragma once

#include "raster/base/rect.h"

namespace vitrine::raster {

class ChangedAreas {
public:
    bool empty() const { return count_ == 0; }

    // Every texel now has this version.
    void reset(uint64_t version) {
        base_ = version;
        count_ = 0;
    }
    // The texels of `area` now have this version. When there are too many areas, the nearest one joins it.
    void add(Rect area, uint64_t version);
    // Gives the areas that have one version another.
    void replace(uint64_t version, uint64_t replacement);

    // The latest of the area's versions: it differs whenever one of its texels may.
    uint64_t versionOf(const Rect& area) const {
        for (uint32_t i = count_; i--;) {
            if (!changes_[i].area.clippedTo(area).empty()) return changes_[i].version;
        }
        return base_;
    }

private:
    static constexpr uint32_t kCapacity = 8;

    struct Change {
        Rect area;
        uint64_t version;
    };

    void remove(uint32_t index);

    uint64_t base_ = 0;
    uint32_t count_ = 0;
    // Oldest first.
    Change changes_[kCapacity]{};
};

}  // namespace vitrine::raster
