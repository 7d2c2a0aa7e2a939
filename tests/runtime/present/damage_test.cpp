#include <algorithm>

#include <CppUTest/TestHarness.h>

#include "runtime/present/damage.h"

namespace vitrine::present {

TEST_GROUP(Damage){};

TEST(Damage, NeighboursMergeAndStrangersDoNot) {
    Damage damage;
    damage.add({0, 0, 10, 10});
    damage.add({0, 10, 10, 20});
    damage.add({50, 50, 60, 60});
    damage.add({5, 5, 5, 9});
    CHECK_EQUAL(2, damage.rects().size());
    CHECK(damage.rects()[0] == (raster::Rect{0, 0, 10, 20}));
}

TEST(Damage, StillCoversEverythingWhenItOverflows) {
    Damage damage;
    const auto spot = [](int32_t i) {
        return raster::Rect{i * 37 % 500, i * 91 % 400, i * 37 % 500 + 3, i * 91 % 400 + 2};
    };
    for (int32_t i = 0; i < 100; ++i) damage.add(spot(i));
    CHECK_EQUAL(Damage::kMaxRects, damage.rects().size());
    for (int32_t i = 0; i < 100; ++i) {
        CHECK(std::any_of(damage.rects().begin(), damage.rects().end(),
                          [&](const raster::Rect& rect) { return rect.contains(spot(i)); }));
    }
}

}  // namespace vitrine::present
