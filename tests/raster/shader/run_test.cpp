#include <algorithm>
#include <cmath>

#include "tests/raster/shader/variants.h"

using namespace vitrine::raster;
using namespace vitrine::test;

namespace {

#include "tests/raster/shader/shaders/control.glsl"

void fill(Register& to, uint32_t bits) { std::fill_n(to.u, kBatchLanes, bits); }
void fill(Register& to, float value) { std::fill_n(to.f, kBatchLanes, value); }

void checkOutputs(Runner& runner, uint32_t lane, std::initializer_list<double> expected, uint32_t step = 1) {
    uint32_t slot = 0;
    for (const double value : expected) {
        DOUBLES_EQUAL_TEXT(value, runner.output(slot).f[lane], 2e-6 * std::max(1.0, std::fabs(value)),
                           StringFrom(slot).asCharString());
        slot += step;
    }
}

uint32_t reversed(uint32_t bits) {
    uint32_t result = 0;
    for (int i = 0; i < 32; ++i) result |= (bits >> i & 1) << (31 - i);
    return result;
}

}  // namespace

TEST_GROUP(ShaderControl){};

// Once with every lane in one function, so that the others are skipped, and once with the lanes spread over all.
TEST(ShaderControl, AgreesWithCompiledCode) {
    forEachVariant("control.vert", [](Runner& runner) {
        for (int round = 0; round <= 9; ++round) {
            const auto which = [&](int lane) { return round < 9 ? round : lane % 9; };
            const int lanes = round % 2 ? 101 : int(kBatchLanes);
            for (int lane = 0; lane < lanes; ++lane) {
                runner.input(0).i[lane] = which(lane);
                runner.input(1).i[lane] = lane;
            }
            CHECK(runner.run(lanes));
            for (int lane = 0; lane < lanes; ++lane) LONGS_EQUAL(choose(which(lane), lane), runner.output(0).i[lane]);
        }
    });
}

TEST(ShaderControl, AnEndlessLoopMeetsTheTimeLimitButOnlyInLanesOfTheBatch) {
    forEachVariant("endless.vert", [](Runner& runner) {
        runner.timeLimit = 1'000'000;
        for (const uint32_t lanes : {5, 6}) {
            fill(runner.input(0), 1.0F);
            std::fill_n(runner.input(0).f, 5, 0.0F);
            CHECK_EQUAL(lanes == 5, runner.run(lanes));
        }
    });
}

TEST(ShaderControl, DiscardedAndHelperLanesLeaveNoTrace) {
    forEachVariant("discards_in_loop.frag", [](Runner& runner) {
        CHECK(runner.interface().hasSideEffects);
        std::copy_n(std::data({0, 5, 6, -1, 3, 2, 0, 9}), 8, runner.input(0).i);
        std::copy_n(std::data({15, 3, 15, 15, 0, 4, 0, 0}), 8, runner.at(runner.interface().coverage).i);
        CHECK(runner.run(8));
        const uint32_t kept[]{5, 1, 0, 0, 0, 4, 0, 0};
        MEMCMP_EQUAL(kept, runner.at(runner.interface().keptSamples).u, sizeof kept);
        UNSIGNED_LONGS_EQUAL(3, runner.buffer(0)[0]);
    });
}

TEST_GROUP(ShaderArithmetic){};

TEST(ShaderArithmetic, FunctionsAgreeWithTheCLibrary) {
    forEachVariant("functions.vert", [](Runner& runner) {
        const auto signedInput = [](uint32_t lane) { return float(lane) * 0.125F - 7.875F * (lane > 0); };
        const auto positiveInput = [](uint32_t lane) { return float(lane * lane) * 0.01F + 0.001F; };
        for (uint32_t lane = 0; lane < 126; ++lane) {
            runner.input(0).f[lane] = signedInput(lane);
            runner.input(1).f[lane] = positiveInput(lane);
        }
        CHECK(runner.run(126));
        for (uint32_t lane = 0; lane < 126; ++lane) {
            const double x = signedInput(lane), positive = positiveInput(lane), t = std::clamp((x + 3) / 8, 0.0, 1.0);
            checkOutputs(runner, lane,
                         {std::sin(x), std::cos(x), std::atan2(x, positive - 2), std::exp(x), std::log(positive),
                          std::pow(positive, 2.2), 1 / std::sqrt(positive), std::tanh(x), std::asin(x / 8),
                          x - 1.7 * std::floor(x / 1.7), std::rint(x), std::ceil(x), std::trunc(x), t * t * (3 - 2 * t),
                          0.7 * x + 0.3 * positive, std::asinh(x)},
                         4);
        }
    });
}

TEST(ShaderArithmetic, LdexpTakesAnyExponent) {
    forEachVariant("scales.vert", [](Runner& runner) {
        std::copy_n(std::data({3.0F, 0x1p127F, 0x1p-100F, 0x1p127F}), 4, runner.input(0).f);
        std::copy_n(std::data({4, -250, 200, -1000}), 4, runner.input(4).i);
        CHECK(runner.run(4));
        const float expected[]{48, 0x1p-123F, 0x1p100F, 0};
        MEMCMP_EQUAL(expected, runner.output(0).f, sizeof expected);
    });
}

TEST(ShaderArithmetic, MixMovesAwayFromTheSmallestNormalNumber) {
    forEachVariant("mixes.vert", [](Runner& runner) {
        const float operands[]{-0x1p-126F, 0x1p-126F, 0.5F};
        for (uint32_t slot = 0; slot < 3; ++slot) fill(runner.input(slot), operands[slot]);
        CHECK(runner.run(1));
        CHECK(runner.output(0).f[0] == 0);
    });
}

TEST(ShaderArithmetic, IntegersAndBits) {
    forEachVariant("bits.vert", [](Runner& runner) {
        const auto first = [](uint32_t lane) { return lane * 0x9e3779b9U >> lane % 32; };
        const auto second = [](uint32_t lane) { return int32_t(lane * 37 + 2); };
        for (uint32_t lane = 0; lane < kBatchLanes; ++lane) {
            runner.input(0).u[lane] = first(lane);
            runner.input(1).i[lane] = second(lane);
        }
        CHECK(runner.run());
        for (uint32_t lane = 0; lane < kBatchLanes; ++lane) {
            const uint32_t bits = first(lane);
            const int32_t a = int32_t(bits), b = second(lane);
            const int64_t expected[]{a / b,
                                     (a % b + b) % b,
                                     bits / uint32_t(b),
                                     int64_t(a) * b >> 32,
                                     std::popcount(bits),
                                     31 - std::countl_zero(bits),
                                     bits ? std::countr_zero(bits) : -1,
                                     reversed(bits),
                                     int32_t(bits << 20) >> 24,
                                     (bits & ~0xf00U) | (b & 15) << 8,
                                     std::bit_cast<int32_t>(float(bits)),
                                     bits & ~0x4000400U};
            for (uint32_t slot = 0; slot < 12; ++slot)
                UNSIGNED_LONGS_EQUAL(uint32_t(expected[slot]), runner.output(slot).u[lane]);
        }
    });
}

TEST(ShaderArithmetic, UndefinedDivisionsDoNotTrap) {
    forEachVariant("bits.vert", [](Runner& runner) {
        fill(runner.input(0), 0x80000000U);
        std::copy_n(std::data({0, -1, 2}), 3, runner.input(1).i);
        CHECK(runner.run(3));
        LONGS_EQUAL(INT32_MIN / 2, runner.output(0).i[2]);
    });
}

TEST(ShaderArithmetic, Matrices) {
    forEachVariant("matrices.vert", [](Runner& runner) {
        const float values[]{1, 2, 3, 5};
        for (uint32_t slot = 0; slot < 4; ++slot) fill(runner.input(slot), values[slot]);
        CHECK(runner.run(1));
        checkOutputs(runner, 0, {1, 2, 3, 5, 531, 652, -1, 1});
    });
}

TEST(ShaderArithmetic, DerivativesAreDifferencesWithinAQuad) {
    forEachVariant("slopes.frag", [](Runner& runner) {
        std::copy_n(std::data({0.0F, 0.0F, 0.0F, 0.0F, 10.0F, 13.0F, 5.0F, 9.0F}), 8, runner.input(0).f);
        CHECK(runner.run(8));
        checkOutputs(runner, 3, {0, 0, 0});
        checkOutputs(runner, 4, {3, -5, 8});
        checkOutputs(runner, 7, {4, -4, 8});
    });
}

TEST_GROUP(ShaderResources){};

TEST(ShaderResources, InputsKeepTheirSlotsAndInterpolation) {
    forEachVariant("interpolations.frag", [](Runner& runner) {
        const Interface& interface = runner.interface();
        UNSIGNED_LONGS_EQUAL(3, interface.inputs.size());
        CHECK(interface.inputs[0].slot == 9 && interface.inputs[0].interpolation == Interpolation::Linear);
        CHECK(interface.inputs[1].slot == 12 && interface.inputs[1].interpolation == Interpolation::Flat);
        CHECK(interface.inputs[2].slot == 20 && interface.inputs[2].centroid);
        CHECK(interface.outputs[0].slot == 4 && interface.earlyFragmentTests);
        CHECK(interface.fragCoord[0] == kUnused && interface.fragCoord[1] != kUnused);
        CHECK(interface.pointCoord[0] != kUnused && interface.frontFacing != kUnused);
        CHECK(interface.coverage == kUnused && interface.keptSamples == kUnused);
    });
}

TEST(ShaderResources, UniformLayoutsOffsetsAndIndices) {
    forEachVariant("layouts.vert", [](Runner& runner) {
        // Each word holds its own index, counted from the dynamic offset.
        for (int i = 0; i < 100; ++i) runner.buffer(2, 1)[i] = std::bit_cast<uint32_t>(float(i - 64));
        runner.dynamicOffsets[5] = 256;
        runner.descriptor(2, 1).size = 128;
        std::copy_n(std::data({std::bit_cast<float>(2), 100.0F, 200.0F, 300.0F, 400.0F}), 5, runner.push);
        runner.viewIndex = 1;
        std::copy_n(std::data({3, 1 << 20}), 2, runner.input(0).i);
        CHECK(runner.run(2));
        checkOutputs(runner, 0, {13, 31, 24, 600});
        checkOutputs(runner, 1, {13, 0, 24, 200});
    });
}

TEST(ShaderResources, UniformsPastTheEndOfABufferAreZero) {
    forEachVariant("transformed.vert", [](Runner& runner) {
        std::fill_n(runner.buffer(0), 16, std::bit_cast<uint32_t>(1.0F));
        runner.descriptor(0).size = 22;
        for (uint32_t slot = 0; slot < 3; ++slot) fill(runner.input(slot), 1.0F);
        CHECK(runner.run(1));
        DOUBLES_EQUAL(2, runner.at(runner.interface().position[0]).f[0], 0);
        DOUBLES_EQUAL(1, runner.at(runner.interface().position[1]).f[0], 0);
    });
}

TEST(ShaderResources, StorageBuffersAreRobust) {
    forEachVariant("copies.comp", [](Runner& runner) {
        std::fill_n(runner.buffer(0), Runner::kBufferWords, 7);
        runner.descriptor(0).size = 4 * 20;
        runner.descriptor(1).size = 4 * 21 + 3;
        CHECK(runner.runWorkgroup({1, 0, 0}, {2, 1, 1}));
        const uint32_t expected[]{0, 19007, 19007, 19007, 19000, 19000, 0, 0};
        MEMCMP_EQUAL(expected, runner.buffer(1) + 15, sizeof expected);
    });
}

TEST(ShaderResources, SharedMemoryBarriersAndAtomics) {
    forEachVariant("sums.comp", [](Runner& runner) {
        CHECK(runner.runWorkgroup({1, 2, 3}, {5, 6, 7}));
        const int32_t expected[]{63 * 32, 64, -63, 77, 6, 5, 31, 6};
        MEMCMP_EQUAL(expected, runner.buffer(0), sizeof expected);
    });
}

TEST(ShaderResources, SpecialisationConstants) {
    const uint32_t data[]{VK_TRUE, 3, 5};
    const VkSpecializationMapEntry entries[]{{2, 0, 4}, {0, 4, 4}, {1, 8, 4}};
    VkSpecializationInfo info{3, entries, sizeof data, data};
    CompileRequest request = requestFor("specialised.comp");
    request.specialization = &info;
    Runner runner(request);
    CHECK(runner.runWorkgroup());
    const float expected[]{-16.5, -16.5, -16.5, 0};
    MEMCMP_EQUAL(expected, runner.buffer(0), sizeof expected);

    info.dataSize = 8;
    STRCMP_CONTAINS("constant 1 lies outside its data", Runner(request).message());
}

TEST(ShaderResources, DecorationGroupsAndInitialisers) {
    forEachVariant("grouped.comp.spvasm", [](Runner& runner) {
        CHECK(runner.runWorkgroup());
        LONGS_EQUAL(-3, int32_t(runner.buffer(3)[2]));
    });
}

TEST(ShaderResources, SamplesFetchesAndQueries) {
    forEachVariant("images.frag", [](Runner& runner) {
        fill(runner.input(0), 0.375F);
        fill(runner.input(1), 0.125F);
        fill(runner.at(runner.interface().fragCoord[0]), 3.5F);
        fill(runner.at(runner.interface().fragCoord[1]), 0.5F);
        CHECK(runner.run(4));
        checkOutputs(runner, 2, {2, 3, 1, 3, 4, 4, 1, 0});
    });
}

TEST(ShaderResources, StorageImages) {
    forEachVariant("paints.comp", [](Runner& runner) {
        runner.texture.levels[0].format = VK_FORMAT_R32_UINT;
        const uint32_t untouched = runner.texels[2], below = runner.texels[4];
        CHECK(runner.runWorkgroup());
        const uint32_t expected[]{10, 11, untouched, 13, below + 10 + 11 + 2};
        MEMCMP_EQUAL(expected, runner.texels.data(), sizeof expected);
    });
}
