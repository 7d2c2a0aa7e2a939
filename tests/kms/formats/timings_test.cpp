#include "kms/formats/timings.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::kms::test {

TEST_GROUP(Timings){};

TEST(Timings, ReducedBlankingMatchesTheKernelsTable) {
    // The kernel's DMT entry 0x57, which is CVT with reduced blanking, version 2.
    const drm_mode_modeinfo expected{
        556'744, 4096, 4104, 4136, 4176, 0, 2160, 2208, 2216, 2222, 0, 60, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC};
    CHECK(sameTimings(expected, reducedBlankingTimings({4096, 2160, 60'000})));
    CHECK_EQUAL(133'320u, reducedBlankingTimings({1920, 1080, 60'000}).clock);
    CHECK_EQUAL(1366, reducedBlankingTimings({1366, 768, 60'000}).hdisplay);
}

TEST(Timings, GiveExactMillihertz) {
    drm_mode_modeinfo timings{148'352, 1920, 2008, 2052, 2200, 0, 1080, 1084, 1089, 1125, 0, 60};
    CHECK_EQUAL(59'940u, refreshOf(timings).millihertz);
    CHECK_EQUAL(16'683'293u, refreshOf(timings).period);
    timings.flags = DRM_MODE_FLAG_DBLSCAN;
    CHECK_EQUAL(29'970u, refreshOf(timings).millihertz);
    timings.clock = 74'250;
    timings.flags = DRM_MODE_FLAG_INTERLACE;
    CHECK_EQUAL(60'000u, refreshOf(timings).millihertz);
    timings.htotal = 0;
    CHECK_EQUAL(kNominalPeriod, refreshOf(timings).period);
}

}  // namespace vitrine::kms::test
