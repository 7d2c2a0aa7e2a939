#include <CppUTest/TestHarness.h>

#include "runtime/present/anti_lag.h"
#include "tests/runtime/present/one_plane.h"

namespace vitrine::present {

TEST_GROUP(AntiLag){};

TEST(AntiLag, ASlowApplicationIsNotDelayed) {
    OnePlane plane(Pacing::Vblank);
    AntiLag antiLag;
    antiLag.inputSampled(plane.now);
    antiLag.frameReady(plane.now + kPeriod);
    CHECK_EQUAL(plane.now + kPeriod, antiLag.inputTime(&plane.display, 0, plane.now + kPeriod));
}

TEST(AntiLag, OneSlowFrameCountsAtOnceAndIsForgottenSlowly) {
    OnePlane plane(Pacing::Vblank);
    const uint64_t vblank = plane.display.vblankAtOrBefore(plane.now) + kPeriod;
    AntiLag antiLag;
    const auto afterFrameOf = [&](uint64_t work) {
        antiLag.inputSampled(1);
        antiLag.frameReady(1 + work);
        return antiLag.inputTime(&plane.display, 0, vblank);
    };
    const uint64_t quick = afterFrameOf(2 * kMillisecond);
    const uint64_t slow = afterFrameOf(8 * kMillisecond);
    const uint64_t recovering = afterFrameOf(2 * kMillisecond);
    CHECK(slow + 8 * kMillisecond < vblank + kPeriod);
    CHECK(slow < recovering && recovering + 5 * kMillisecond < quick);
}

}  // namespace vitrine::present
