#include <CppUTest/TestHarness.h>

#include "runtime/present/refresh_grid.h"

namespace vitrine::present {

constexpr uint64_t kPeriod = 16'000'000;

TEST_GROUP(RefreshGrid){};

TEST(RefreshGrid, TheGridRunsBothWaysFromItsAnchor) {
    RefreshGrid grid;
    grid.restart(10);
    grid.setPhase(103);
    CHECK_EQUAL(103, grid.atOrAfter(103));
    CHECK_EQUAL(113, grid.atOrAfter(104));
    CHECK_EQUAL(83, grid.atOrAfter(74));
    CHECK_EQUAL(73, grid.atOrBefore(82));
    CHECK_EQUAL(123, grid.atOrBefore(123));
}

TEST(RefreshGrid, ASteadyClockOverrulesTheModeAndAnUnevenOneDoesNot) {
    constexpr uint64_t kTruePeriod = kPeriod * 101 / 100;
    RefreshGrid steady, uneven;
    steady.restart(kPeriod);
    uneven.restart(kPeriod);
    for (uint64_t cycle = 1; cycle < 200; ++cycle) {
        steady.observe(cycle * kTruePeriod, cycle);
        uneven.observe(cycle * kPeriod + cycle / 20 * kPeriod, cycle);
    }
    CHECK_EQUAL(kTruePeriod, steady.period());
    CHECK_EQUAL(kPeriod, uneven.period());
}

}  // namespace vitrine::present
