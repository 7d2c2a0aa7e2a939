#include "raster/sample/transform.h"

#include <cmath>
#include <cstring>

#include "tests/raster/image/reference_sampler.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster::reference {
namespace {

// Just off the centre of a pixel, towards one of its corners: on the edge of a texel, either side will do.
Value expectedAt(const TransformedCopy& copy, int x, int y, int corner) {
    // Undoes the turns one by one, and then the mirror.
    double u = (x - copy.toArea.left + 0.5 + (corner & 1 ? 1e-7 : -1e-7)) / copy.toArea.width();
    double v = (y - copy.toArea.top + 0.5 + (corner & 2 ? 1e-7 : -1e-7)) / copy.toArea.height();
    const int index = __builtin_ctz(copy.transform);
    for (int turn = 0; turn < index % 4; ++turn) {
        std::swap(u, v);
        v = 1 - v;
    }
    if (index >= 4) u = 1 - u;

    Texture texture;
    Pixmap& part = texture.levels[0] = copy.from;
    part.data = copy.from.texel(copy.fromArea.left, copy.fromArea.top);
    part.width = copy.fromArea.width();
    part.height = copy.fromArea.height();
    constexpr VkSamplerAddressMode kEdge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    Value value = sample(texture, {.magFilter = copy.filter, .addressMode = {kEdge, kEdge}}, {{u, v}});
    if (copy.forceOpaque) value[3] = 1;
    for (int channel = 0; channel < 4; ++channel) {
        value[channel] *= (copy.premultiply && channel < 3 ? value[3] : 1) * copy.globalAlpha;
    }
    return value;
}

struct Scene {
    Image source, target;
    TransformedCopy copy;

    static VkFormat randomFormat(Dice& dice) {
        return dice.pick<VkFormat>({VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM,
                                    VK_FORMAT_R5G6B5_UNORM_PACK16, VK_FORMAT_A2R10G10B10_UNORM_PACK32});
    }

    // Now and then the target is wider than one of the kernel's blocks.
    Scene(Dice& dice, int round, int32_t width, int32_t height)
        : source(randomFormat(dice), (round % 2 ? height : width) + 2, (round % 2 ? width : height) + 1, dice),
          target(randomFormat(dice), width + 1, height + 2, dice),
          copy{source.pixmap(), target.pixmap()} {
        copy.transform = VkSurfaceTransformFlagBitsKHR(1 << round % 8);
        copy.fromArea = {1, 1, int32_t(copy.from.width) - 1, int32_t(copy.from.height)};
        copy.toArea = {1, 1, 1 + width, 1 + height};
        if (dice.oneIn(3)) copy.toArea = {dice.between(-9, 0), 0, dice.between(1, width + 9), dice.between(1, 30)};
        copy.filter = dice.upTo(VK_FILTER_LINEAR);
        copy.forceOpaque = dice.oneIn(4);
        copy.premultiply = dice.oneIn(5);
        if (dice.oneIn(5)) copy.globalAlpha = dice.real(0, 1);
    }

    static Scene make(Dice& dice, int round) {
        const bool wide = round / 8 % 8 == 0;
        const int32_t width = wide ? dice.between(129, 140) : dice.between(1, 20);
        return {dice, round, width, dice.between(1, wide ? 6 : 21)};
    }

    // Exact where texels are only moved; a filter also rounds to the source's precision.
    bool agreesAt(int x, int y) const {
        const Format &from = formatOf(copy.from.format), &to = formatOf(copy.to.format);
        const bool scaled = copy.toArea.top == 0;
        const Value actual = texelAt(copy.to, x, y);
        for (int corner = 0; corner < 4; ++corner) {
            const Value expected = expectedAt(copy, x, y, corner);
            bool agrees = true;
            for (int channel = 0; channel < 4 && to.bits[channel]; ++channel) {
                const auto halfStep = [](int bits) { return bits ? 0.501 / ((1 << bits) - 1) : 0; };
                double tolerance = halfStep(to.bits[channel]) + (from.is565() ? 0.8 / 255 : 0);
                if (copy.premultiply || copy.globalAlpha != 1) tolerance += 1.5 / 255;
                if (scaled && copy.filter == VK_FILTER_LINEAR) {
                    tolerance += 0.012 + halfStep(from.bits[channel]) + (copy.premultiply ? halfStep(from.bits[3]) : 0);
                }
                agrees &= std::abs(actual[channel] - expected[channel]) <= tolerance;
            }
            if (agrees) return true;
        }
        return false;
    }
};

constexpr Rect kEverything{-1000, -1000, 1000, 1000};

}  // namespace

TEST_GROUP(Transform) { Dice dice{1}; };

TEST(Transform, AQuarterTurnTakesTheUpperLeftToTheUpperRight) {
    Image source(VK_FORMAT_B8G8R8A8_SRGB, 8, 4, dice), target(VK_FORMAT_B8G8R8A8_UNORM, 4, 8, dice);
    const TransformedCopy copy{
        source.pixmap(), target.pixmap(), {0, 0, 8, 4}, {0, 0, 4, 8}, VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR};
    copyTransformed(bestIsa(), copy, kEverything);
    MEMCMP_EQUAL(copy.from.texel(0, 0), copy.to.texel(3, 0), 4);
    MEMCMP_EQUAL(copy.from.texel(7, 0), copy.to.texel(3, 7), 4);
    CHECK((Rect{3, 0, 4, 2}) == copy.affectedBy({0, 0, 2, 1}));
}

TEST(Transform, AgreesWithTheReferenceInsideTheClipAndLeavesTheRest) {
    for (int round = 0; round < 256; ++round) {
        const Isa isa = dice.pick(availableIsas());
        Scene scene = Scene::make(dice, round);
        Image rest = scene.target;
        const TransformedCopy& copy = scene.copy;
        const Rect clip{dice.between(0, 3), dice.between(0, 2), int32_t(copy.to.width), int32_t(copy.to.height)};
        copyTransformed(isa, copy, {clip.left, clip.top, 1000, 1000});
        const Rect area = clip.clippedTo(copy.toArea);
        for (int y = area.top; y < area.bottom; ++y) {
            for (int x = area.left; x < area.right; ++x) {
                if (!scene.agreesAt(x, y)) FAIL(describe(isa, copy.to.format, round).c_str());
                rest.adopt(scene.target, copy.to.texel(x, y), copy.to.texelBytes);
            }
        }
        CHECK(rest.bytes() == scene.target.bytes());
    }
}

TEST(Transform, CopyingOnlyWhatAChangeAffectsGivesTheSamePicture) {
    for (int round = 0; round < 256; ++round) {
        const Isa isa = dice.pick(availableIsas());
        Scene scene = Scene::make(dice, round);
        const TransformedCopy& copy = scene.copy;
        copyTransformed(isa, copy, kEverything);
        const int32_t x = dice.between(0, int32_t(copy.from.width) - 1),
                      y = dice.between(0, int32_t(copy.from.height) - 1);
        const Rect change{x, y, x + 1, y + 1};
        fill(copy.from, change, {{0x1234}});
        copyTransformed(isa, copy, copy.affectedBy(change));
        const std::vector<uint8_t> patched = scene.target.bytes();
        copyTransformed(isa, copy, kEverything);
        CHECK_TEXT(patched == scene.target.bytes(), describe(isa, copy.to.format, round).c_str());
    }
}

}  // namespace vitrine::raster::reference
