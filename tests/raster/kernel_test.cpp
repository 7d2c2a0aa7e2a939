// Span kernels and stages, on every instruction set, against the reference.
#include <CppUTest/TestHarness.h>

#include "tests/raster/reference.h"
#include "tests/raster/vector_checks.h"

namespace vitrine::raster::test {
namespace {

// Returns what the best instruction set's span kernels counted.
RenderStatistics compareWithReference(VkFormat format, VkFormat depthFormat, int scenes) {
    struct Contestant {
        std::unique_ptr<Studio> studio;
        std::string name;
    };
    std::vector<Contestant> contestants;
    for (const Isa isa : availableIsas()) {
        for (const bool fixedFunction : {false, true}) {
            contestants.push_back(
                {std::make_unique<Studio>(RendererOptions{.isa = isa, .threads = 1, .fixedFunction = fixedFunction}),
                 nameOf(isa) + std::string(fixedFunction ? " span kernels" : " stages")});
        }
    }
    for (int seed = 0; seed < scenes; ++seed) {
        Dice dice(seed + 1000 * format + depthFormat);
        const int width = dice.pick({5, 61, 139}), height = dice.pick({3, 37});
        const bool withDepth = depthFormat != VK_FORMAT_UNDEFINED;
        Picture start(format, width, height), target(format, width, height);
        Picture depth(withDepth ? depthFormat : VK_FORMAT_D16_UNORM, width, height);
        start.scribble(dice);
        const auto texture = randomTexture(dice, formatOf(format).numeric == Numeric::Srgb);
        ReferencePicture expected(start, 0.75);
        std::vector<Shapes> scene;
        for (int i = 0; i < (withDepth ? 4 : 2); ++i) {
            expected.draw(scene.emplace_back(randomShapes(dice, start.area(), *texture, withDepth)));
        }
        for (const Contestant& contestant : contestants) {
            std::copy(start.bytes.begin(), start.bytes.end(), target.bytes.begin());
            target.contents.changed();
            LONGS_EQUAL(VK_SUCCESS,
                        contestant.studio->render(passOnto(target, Load::Keep, withDepth ? &depth : nullptr), scene));
            const std::string where = contestant.name + ", scene " + std::to_string(seed);
            STRCMP_EQUAL_TEXT("", expected.differenceFrom(target).c_str(), where.c_str());
        }
    }
    LONGS_EQUAL(0, contestants.front().studio->renderer->statistics().fixedPrimitives);
    return contestants.back().studio->renderer->statistics();
}

void checkMostlyFixed(const RenderStatistics& statistics) {
    CHECK(statistics.fixedPrimitives > 2 * statistics.stagedPrimitives);
    CHECK(statistics.rectangles > 0);
}

}  // namespace

TEST_GROUP(Kernels){};

TEST(Kernels, ArmBuildsSelectNeon) {
#if defined(__aarch64__) || defined(__arm__)
    STRCMP_EQUAL("neon", nameOf(RendererOptions{}.isa));
#elif defined(__x86_64__)
    STRCMP_EQUAL(__builtin_cpu_supports("avx2") ? "avx2" : "sse2", nameOf(RendererOptions{}.isa));
#endif
    CHECK(isAvailable(RendererOptions{}.isa));
}

TEST(Kernels, VectorOperationsMatchScalarArithmetic) {
    for (const Isa isa : availableIsas()) {
        STRCMP_EQUAL_TEXT("", VITRINE_FOR_ISA(isa, firstWrongByteOperation)(), nameOf(isa));
        STRCMP_EQUAL_TEXT("", VITRINE_FOR_ISA(isa, firstWrongFloatOperation)(), nameOf(isa));
    }
}

TEST(Kernels, SrgbCodesSurviveFilteringInLinearLight) {
    for (const Isa isa : availableIsas())
        LONGS_EQUAL_TEXT(-1, VITRINE_FOR_ISA(isa, firstSrgbCodeThatChanges)(), nameOf(isa));
}

TEST(Kernels, SmallTrianglesHaveTheSpansOfLargeOnes) {
    for (const Isa isa : availableIsas())
        LONGS_EQUAL_TEXT(0, VITRINE_FOR_ISA(isa, smallTrianglesWithWrongSpans)(), nameOf(isa));
}

TEST(Kernels, Bgra) { checkMostlyFixed(compareWithReference(VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_UNDEFINED, 400)); }
TEST(Kernels, Rgba) { checkMostlyFixed(compareWithReference(VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_UNDEFINED, 80)); }
TEST(Kernels, Rgb565) {
    checkMostlyFixed(compareWithReference(VK_FORMAT_R5G6B5_UNORM_PACK16, VK_FORMAT_UNDEFINED, 100));
}
TEST(Kernels, Srgb) {
    CHECK(compareWithReference(VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_UNDEFINED, 200).fixedPrimitives > 50);
}

TEST(Kernels, Rgb565TakesTheNearestValue) {
    Picture ramp(VK_FORMAT_R8G8B8A8_UNORM, 256, 1), target(VK_FORMAT_R5G6B5_UNORM_PACK16, 256, 1);
    for (int x = 0; x < 256; ++x) std::memset(ramp.pixmap().texel(x, 0), x, 4);
    Shapes shapes{.shader = Shader::Textured, .picture = &ramp};
    shapes.addRectangle({0, 0}, {.x = 256, .y = 1, .u = 1, .v = 1});
    LONGS_EQUAL(VK_SUCCESS, Studio({}).render(passOnto(target, Load::Clear), {shapes}));
    for (int x = 0; x < 256; ++x)
        LONGS_EQUAL((x * 31 + 127) / 255 * 0x801 + (x * 63 + 127) / 255 * 32, target.at(x, 0));
}

TEST(Kernels, Depth) {
    for (const VkFormat depth : {VK_FORMAT_D16_UNORM, VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D32_SFLOAT}) {
        checkMostlyFixed(compareWithReference(VK_FORMAT_B8G8R8A8_UNORM, depth, 50));
    }
}

// Multi-pass effects lay down depth with one shader and test for equality with another.
TEST(Kernels, SpanKernelsAndStagesAgreeOnDepth) {
    for (const Isa isa : availableIsas()) {
        Studio fixed({.isa = isa}), staged({.isa = isa, .fixedFunction = false});
        Picture colour(VK_FORMAT_B8G8R8A8_UNORM, 150, 70);
        Picture first(VK_FORMAT_D32_SFLOAT, 150, 70), second(VK_FORMAT_D32_SFLOAT, 150, 70);
        Dice dice(7);
        const auto texture = randomTexture(dice, false);
        std::vector<Shapes> scene(40);
        for (Shapes& shapes : scene) shapes = randomShapes(dice, colour.area(), *texture, true);
        for (auto [studio, depth] : {std::pair{&fixed, &first}, {&staged, &second}}) {
            Pass pass = passOnto(colour, Load::Clear, depth);
            pass.depth.store = true;
            LONGS_EQUAL(VK_SUCCESS, studio->render(pass, scene));
        }
        CHECK(first.hasSamePixels(second));
    }
}

// The shape of the Khronos suite's draw.output_location, where some values lie just halfway between two codes.
TEST(Kernels, AGradientTakesANearestCodeOnEveryPath) {
    constexpr int kSide = 60;
    Shapes shapes;
    shapes.corners = {{.x = 0, .y = 0, .tint = {1, 0, 0, 1}},
                      {.x = kSide, .y = 0, .tint = {0, 1, 0, 1}},
                      {.x = 0, .y = kSide, .tint = {0, 0, 1, 1}}};
    for (const Isa isa : availableIsas()) {
        for (const bool fixedFunction : {false, true}) {
            Picture target(VK_FORMAT_R8G8B8A8_UNORM, kSide, kSide);
            Studio studio({.isa = isa, .fixedFunction = fixedFunction, .rowShading = false});
            LONGS_EQUAL(VK_SUCCESS, studio.render(passOnto(target, Load::Clear), {shapes}));
            for (int y = 0; y < kSide; ++y) {
                for (int x = 0; x + y + 1 < kSide; ++x) {
                    const double green = (x + 0.5) / kSide, blue = (y + 0.5) / kSide,
                                 exact[3]{1 - green - blue, green, blue};
                    for (int i = 0; i < 3; ++i) DOUBLES_EQUAL(exact[i] * 255, target.pixmap().texel(x, y)[i], 0.501);
                }
            }
        }
    }
}

TEST(Kernels, WideScaledRowsMatchTheReference) {
    Dice dice(3);
    Picture texture(VK_FORMAT_R8G8B8A8_UNORM, 4000, 4), target(VK_FORMAT_B8G8R8A8_UNORM, 1366, 16);
    texture.scribble(dice);
    Shapes shapes{.shader = Shader::Textured, .picture = &texture, .sampler = {VK_FILTER_LINEAR, VK_FILTER_LINEAR}};
    shapes.addRectangle({.x = 0, .y = 0, .u = 1}, {.x = 1366, .y = 16, .u = 0, .v = 1});
    ReferencePicture expected(target, 1);
    expected.draw(shapes);
    for (const Isa isa : availableIsas()) {
        target.scribble(dice);
        LONGS_EQUAL(VK_SUCCESS, Studio({.isa = isa}).render(passOnto(target, Load::Clear), {shapes}));
        STRCMP_EQUAL("", expected.differenceFrom(target).c_str());
    }
}

}  // namespace vitrine::raster::test
