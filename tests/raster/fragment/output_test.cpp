#include <cmath>
#include <cstring>

#include "raster/fragment/output_kernels.h"
#include "tests/raster/image/reference_sampler.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster::reference {
namespace {

using BlendAttachment = VkPipelineColorBlendAttachmentState;

const OutputKernels& kernelsFor(Isa isa) { return VITRINE_FOR_ISA(isa, outputKernels)(); }

struct Fragment {
    uint32_t lane, x, y, sample;
    bool frontFacing;
};

// Runs that reach the edges of the pixmap, with unused quads between some. They overlap only when `overlap` is set.
QuadBatch randomBatch(Dice& dice, const Pixmap& pixmap, bool overlap) {
    QuadBatch batch{};
    const auto columns = int32_t(pixmap.width + 1) / 2, rows = int32_t(pixmap.height + 1) / 2;
    for (int32_t row = 0; overlap || row < rows; ++row) {
        const int32_t column = dice.between(0, columns - 1), count = dice.between(1, columns - column);
        const uint32_t first = batch.quadCount + dice.oneIn(4);
        if (first + count > kBatchQuads) break;
        const int32_t y = 2 * (overlap ? dice.between(0, rows - 1) : row);
        batch.runs[batch.runCount++] = {uint16_t(2 * column), uint16_t(y), uint8_t(first), uint8_t(count),
                                        dice.oneIn(2)};
        batch.quadCount = first + count;
        for (int32_t lane = 0; lane < 4 * count; ++lane) {
            const bool inside =
                2 * (column + lane / 4) + lane % 2 < int32_t(pixmap.width) && y + lane / 2 % 2 < int32_t(pixmap.height);
            const uint32_t samples = (dice.oneIn(2) ? 15 : dice.bits()) & ((1U << pixmap.samples) - 1);
            batch.coverage.u[4 * first + lane] = inside ? samples : 0;
        }
    }
    return batch;
}

std::vector<Fragment> fragmentsOf(const QuadBatch& batch) {
    std::vector<Fragment> fragments;
    for (uint32_t index = 0; index < batch.runCount; ++index) {
        const QuadBatch::Run& run = batch.runs[index];
        for (uint32_t step = 0; step < 4U * run.quadCount; ++step) {
            const uint32_t lane = 4 * run.firstQuad + step;
            for (uint32_t sample = 0; sample < kMaxSamples; ++sample) {
                if (!(batch.coverage.u[lane] >> sample & 1)) continue;
                fragments.push_back(
                    {lane, run.x + step / 4 * 2 + step % 2, run.y + step / 2 % 2, sample, run.frontFacing});
            }
        }
    }
    return fragments;
}

// Without padding between the rows, so that a write beyond an odd width would show.
Image randomTarget(Dice& dice, VkFormat format, VkExtent3D extent, uint32_t samples) {
    Image image({format, VK_IMAGE_TYPE_2D, extent, 1, 1, samples}, dice);
    image.packRows();
    return image;
}

VkExtent3D randomExtent(Dice& dice) { return {uint32_t(dice.between(1, 19)), uint32_t(dice.between(1, 7)), 1}; }

struct Blending {
    Value source, target, constant;

    double factor(VkBlendFactor which, int channel) const {
        if (which == VK_BLEND_FACTOR_SRC_ALPHA_SATURATE) return channel == 3 ? 1 : std::min(source[3], 1 - target[3]);
        // Each factor is followed by its complement.
        const double plain[]{0, source[channel], target[channel], source[3], target[3], constant[channel], constant[3]};
        return which % 2 ? 1 - plain[which / 2] : plain[which / 2];
    }

    double result(const BlendAttachment& state, int channel) const {
        // Blending is done in floats, and a 32-bit target shows how each product rounds.
        const auto weighted = [&](const Value& value, VkBlendFactor which) {
            return float(value[channel]) * float(factor(which, channel));
        };

        const bool alpha = channel == 3;
        const double first = weighted(source, alpha ? state.srcAlphaBlendFactor : state.srcColorBlendFactor);
        const double second = weighted(target, alpha ? state.dstAlphaBlendFactor : state.dstColorBlendFactor);
        const double byOp[]{first + second, first - second, second - first, std::min(source[channel], target[channel]),
                            std::max(source[channel], target[channel])};
        return byOp[alpha ? state.alphaBlendOp : state.colorBlendOp];
    }

    static double clamped(const Format& format, double value) {
        return format.numeric == Numeric::Float ? value : heldTo(format, 0, value);
    }
};

BlendAttachment anyBlend(Dice& dice) {
    const auto factor = [&] { return dice.upTo(VK_BLEND_FACTOR_SRC_ALPHA_SATURATE); };
    const auto op = [&] { return dice.upTo(VK_BLEND_OP_MAX); };
    return {!dice.oneIn(4), factor(), factor(), op(), factor(), factor(), op(), dice.oneIn(3) ? dice.bits() % 16 : 15};
}

// Replace, over and other sums, and states that only nearly are.
BlendAttachment commonBlend(Dice& dice) {
    const auto source = [&] { return dice.pick<VkBlendFactor>({VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_SRC_ALPHA}); };
    constexpr VkBlendFactor kRest = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    const BlendAttachment other = anyBlend(dice);
    BlendAttachment state{other.blendEnable, source(), kRest,           VK_BLEND_OP_ADD,
                          source(),          kRest,    VK_BLEND_OP_ADD, other.colorWriteMask};
    if (dice.oneIn(4)) {
        state.srcAlphaBlendFactor = dice.upTo(VK_BLEND_FACTOR_ONE);
        state.dstAlphaBlendFactor = dice.upTo(VK_BLEND_FACTOR_ONE);
    }
    if (dice.oneIn(3)) {
        state = other;
        state.colorBlendOp = state.alphaBlendOp = VK_BLEND_OP_ADD;
    }
    if (dice.oneIn(10)) state.alphaBlendOp = other.alphaBlendOp;
    if (dice.oneIn(10)) state.colorBlendOp = other.colorBlendOp;
    return state;
}

void checkColourWrite(Dice& dice, VkFormat name, const BlendAttachment& state, int round) {
    const Format& format = formatOf(name);
    const VkExtent3D extent = randomExtent(dice);
    Image before = randomTarget(dice, name, extent, dice.oneIn(4) ? 4 : 1);
    const QuadBatch batch = randomBatch(dice, before.pixmap(), false);
    Register colour[4];
    for (Register& channel : colour) randomise(dice, format, channel);
    const float constants[4]{dice.real(-1, 2), dice.real(0, 1), dice.real(0, 1), dice.real(0, 1)};
    const bool blends = state.blendEnable && !format.isInteger();
    const Pixmap old = before.pixmap();
    const std::vector<Fragment> fragments = fragmentsOf(batch);

    std::vector<Value> expected;
    for (const Fragment& at : fragments) {
        Blending blending{{}, texelAt(old, at.x, at.y, 0, at.sample), {}};
        for (int channel = 0; channel < 4; ++channel) {
            const double value = laneOf(format, colour[channel], at.lane);
            blending.source[channel] = blends ? Blending::clamped(format, value) : value;
            blending.constant[channel] = Blending::clamped(format, constants[channel]);
        }
        Value& value = expected.emplace_back(blending.target);
        for (int channel = 0; channel < 4; ++channel) {
            if (!(state.colorWriteMask >> channel & 1)) continue;
            value[channel] = blends ? blending.result(state, channel) : blending.source[channel];
        }
    }
    // The quick ways round the source, the factors and each product to bytes.
    const double steps = format.is8888() ? (blends ? 2.5 : 0.92) : format.is565() ? 1 : 0.75;

    for (const Isa isa : availableIsas()) {
        Image after = before, rest = before;
        const Pixmap target = after.pixmap();
        kernelsFor(isa).writeColour(state, constants, target, {colour, colour + 1, colour + 2, colour + 3}, batch);
        for (size_t index = 0; index < fragments.size(); ++index) {
            const uint8_t* texel = target.texel(fragments[index].x, fragments[index].y, 0, fragments[index].sample);
            if (!holds(format, texel, expected[index], steps)) FAIL(describe(isa, name, round).c_str());
            rest.adopt(after, texel, format.bytes);
        }
        CHECK_TEXT(rest.bytes() == after.bytes(), describe(isa, name, round).c_str());
    }
}

VkStencilOpState randomFace(Dice& dice) {
    const auto op = [&] { return dice.upTo(VK_STENCIL_OP_DECREMENT_AND_WRAP); };
    const auto mask = [&] { return dice.oneIn(2) ? UINT32_MAX : dice.bits() & 0x183; };
    return {op(), op(), op(), dice.upTo(VK_COMPARE_OP_ALWAYS), mask(), mask(), dice.bits()};
}

uint8_t stencilAfter(VkStencilOp op, int value, uint32_t reference) {
    const int byOp[]{
        value, 0, int(reference & 255), std::min(value + 1, 255), std::max(value - 1, 0), ~value, value + 1, value - 1};
    return uint8_t(byOp[op]);
}

// Whether the sample survives.
bool testSample(const DepthStencilState& state, const Pixmap& depth, const Pixmap& stencil, const Fragment& at,
                float z) {
    const VkStencilOpState& face = at.frontFacing ? state.front : state.back;
    uint8_t& value = *stencil.texel(at.x, at.y, 0, at.sample);
    const bool stencilPassed = !state.stencilTest || compare(face.compareOp, face.reference & face.compareMask & 255,
                                                             value & face.compareMask);

    const PackedTexel incoming = packClearValue(depth.format, {.depthStencil = {std::clamp(z, 0.0F, 1.0F), 0}});
    const double rounded = decode(formatOf(depth.format), reinterpret_cast<const uint8_t*>(incoming.words))[0];
    const bool depthPassed =
        !state.depthTest || compare(state.depthCompare, rounded, texelAt(depth, at.x, at.y, 0, at.sample)[0]);

    if (state.stencilTest) {
        const VkStencilOp op = !stencilPassed ? face.failOp : depthPassed ? face.passOp : face.depthFailOp;
        value = uint8_t((stencilAfter(op, value, face.reference) & face.writeMask) | (value & ~face.writeMask));
    }
    if (stencilPassed && depthPassed && state.depthTest && state.depthWrite) {
        std::memcpy(depth.texel(at.x, at.y, 0, at.sample), incoming.words, depth.texelBytes);
    }
    return stencilPassed && depthPassed;
}

}  // namespace

TEST_GROUP(Blend) { Dice dice{1}; };

TEST(Blend, EveryFormatAndStateAgreesWithTheReference) {
    const std::vector<VkFormat> formats = formatsWith(VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT);
    for (int round = 0; round < 600; ++round) {
        checkColourWrite(dice, formats[round % formats.size()], anyBlend(dice), round);
    }
}

TEST(Blend, QuickStatesAgreeWithTheReference) {
    const VkFormat formats[]{VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM,      VK_FORMAT_B8G8R8A8_SRGB,
                             VK_FORMAT_R8G8B8A8_SRGB,  VK_FORMAT_R5G6B5_UNORM_PACK16, VK_FORMAT_B5G6R5_UNORM_PACK16};
    for (int round = 0; round < 600; ++round) checkColourWrite(dice, formats[round % 6], commonBlend(dice), round);
}

TEST(Blend, OverlappingRunsTakeEffectInOrder) {
    for (int round = 0; round < 60; ++round) {
        const VkFormat format = round % 2 ? VK_FORMAT_B8G8R8A8_UNORM : VK_FORMAT_R16G16_SFLOAT;
        const Image before = randomTarget(dice, format, randomExtent(dice), 1);
        Register colour;
        randomise(dice, formatOf(format), colour);
        const BlendAttachment state = commonBlend(dice);
        for (const Isa isa : availableIsas()) {
            Image together = before, apart = before;
            const auto write = [&](Image& image, const QuadBatch& batch) {
                kernelsFor(isa).writeColour(state, {}, image.pixmap(), {&colour, &colour, &colour, &colour}, batch);
            };
            const QuadBatch batch = randomBatch(dice, together.pixmap(), true);
            write(together, batch);
            QuadBatch single = batch;
            single.runCount = 1;
            for (uint32_t index = 0; index < batch.runCount; ++index) {
                single.runs[0] = batch.runs[index];
                write(apart, single);
            }
            CHECK(together.bytes() == apart.bytes());
        }
    }
}

TEST(Blend, OneMinusANegativeSnormOperandExceedsOne) {
    const Register colour{{0.25F}};
    const QuadBatch batch{1, 1, {{0, 0, 0, 1, true}}, {.u = {1}}};
    const BlendAttachment state{VK_TRUE, VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR, {}, {}, {}, {}, {}, 1};
    for (const Isa isa : availableIsas()) {
        Image image = randomTarget(dice, VK_FORMAT_R8_SNORM, {1, 1, 1}, 1);
        fill(image.pixmap(), {0, 0, 1, 1}, packClearValue(VK_FORMAT_R8_SNORM, {{{-1}}}));
        kernelsFor(isa).writeColour(state, {}, image.pixmap(), {&colour, nullptr, nullptr, nullptr}, batch);
        DOUBLES_EQUAL(0.5, texelAt(image.pixmap(), 0, 0)[0], 0.01);
    }
}

TEST(Blend, WildValuesAreClampedAndUnwrittenChannelsKept) {
    Register wild{{INFINITY, -INFINITY, 3e9F, NAN}};
    const QuadBatch batch{1, 1, {{0, 0, 0, 1, true}}, {.u = {1, 1, 1, 1}}};
    for (const Isa isa : availableIsas()) {
        Image image = randomTarget(dice, VK_FORMAT_R8G8B8A8_UNORM, {2, 2, 1}, 1);
        fill(image.pixmap(), {0, 0, 2, 2}, {{0x11223344}});
        kernelsFor(isa).writeColour({.colorWriteMask = 15}, {}, image.pixmap(), {&wild, nullptr, nullptr, nullptr},
                                    batch);
        const uint32_t expected[4]{0x112233ff, 0x11223300, 0x112233ff, 0x11223300};
        MEMCMP_EQUAL(expected, image.pixmap().data, sizeof expected);
    }
}

TEST_GROUP(DepthStencil) { Dice dice{2}; };

TEST(DepthStencil, EveryFormatAndStateAgreesWithTheReference) {
    const VkFormat formats[]{VK_FORMAT_D16_UNORM, VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D32_SFLOAT};
    for (int round = 0; round < 450; ++round) {
        const VkExtent3D extent = randomExtent(dice);
        const uint32_t samples = dice.oneIn(3) ? 4 : 1;
        const Image depthBefore = randomTarget(dice, formats[round % 3], extent, samples);
        const Image stencilBefore = randomTarget(dice, VK_FORMAT_S8_UINT, extent, samples);
        const DepthStencilState state{!dice.oneIn(6), !dice.oneIn(4),   dice.upTo(VK_COMPARE_OP_ALWAYS),
                                      dice.oneIn(2),  randomFace(dice), randomFace(dice)};
        // Few different depths, so that overlapping quads find equal ones.
        Register depths[kMaxSamples];
        for (Register& sample : depths) {
            for (float& depth : sample.f) depth = float(dice.between(-1, 6)) * 0.2F;
        }
        const Register* const pointers[]{depths, depths + 1, depths + 2, depths + 3};

        Image expectedDepth = depthBefore, expectedStencil = stencilBefore;
        const Pixmap depthPlane = expectedDepth.pixmap(), stencilPlane = expectedStencil.pixmap();
        const QuadBatch before = randomBatch(dice, depthPlane, true);
        Register survivors{};
        for (const Fragment& at : fragmentsOf(before)) {
            const bool passed = testSample(state, depthPlane, stencilPlane, at, depths[at.sample].f[at.lane]);
            survivors.u[at.lane] |= uint32_t(passed) << at.sample;
        }
        for (const Isa isa : availableIsas()) {
            Image depth = depthBefore, stencil = stencilBefore;
            QuadBatch batch = before;
            kernelsFor(isa).testDepthStencil(state, depth.pixmap(), stencil.pixmap(), pointers, batch);
            const std::string where = describe(isa, formats[round % 3], round);
            MEMCMP_EQUAL_TEXT(&survivors, &batch.coverage, sizeof survivors, where.c_str());
            CHECK_TEXT(depth.bytes() == expectedDepth.bytes() && stencil.bytes() == expectedStencil.bytes(),
                       where.c_str());
        }
    }
}

TEST(DepthStencil, ATestWithoutItsSurfacePasses) {
    const DepthStencilState never{VK_TRUE, VK_TRUE, VK_COMPARE_OP_NEVER, VK_TRUE};
    QuadBatch batch{1, 1, {{0, 0, 0, 1, true}}, {.u = {1, 1, 1, 1}}};
    for (const Isa isa : availableIsas()) kernelsFor(isa).testDepthStencil(never, {}, {}, nullptr, batch);
    CHECK_EQUAL(1U, batch.coverage.u[3]);
}

}  // namespace vitrine::raster::reference
