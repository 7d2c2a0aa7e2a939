// What programs choose without thinking of it: multisampling, stencil clips, stored depth, mipmaps and anisotropy.
// The quads do all of these for each sample, and the cheaper ways are held against them.
#include <CppUTest/TestHarness.h>

#include "raster/draw/slow_path.h"
#include "tests/raster/scene.h"

namespace vitrine::raster::test {
namespace {

constexpr int kWidth = 200, kHeight = 70;
constexpr Rect kScreen{0, 0, kWidth, kHeight};
const RendererOptions kQuadsOnly{.threads = 1, .fixedFunction = false, .rowShading = false};

struct Choices {
    VkFormat format = VK_FORMAT_B8G8R8A8_UNORM, depthFormat = VK_FORMAT_D16_UNORM;
    uint32_t samples = 1;
    bool storesSamples = false, storesDepth = true;
};

Choices randomChoices(Dice& dice) {
    return {dice.oneIn(4) ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_B8G8R8A8_UNORM,
            dice.pick({VK_FORMAT_D16_UNORM, VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D32_SFLOAT}), dice.pick({1U, 4U}),
            dice.oneIn(3), !dice.oneIn(3)};
}

struct Targets {
    explicit Targets(const Choices& chosen) : choices(chosen) {}

    Pass pass(Load load = Load::Clear) {
        Pass made = passOnto(choices.samples > 1 ? samples : shown, load);
        Attachment& colour = made.colours[0];
        colour.clear = {{{0.1F, 0.5F, 0.3F, 1}}};
        if (choices.samples > 1) {
            colour.store = choices.storesSamples;
            colour.resolve = shown.pixmap();
            colour.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
            colour.resolveContents = &shown.contents;
            if (!colour.store) colour.load = Load::Clear;
        }
        const auto attach = [&](Picture& picture) {
            return Attachment{.pixmap = picture.pixmap(),
                              .load = choices.storesDepth ? load : Load::Clear,
                              .store = choices.storesDepth,
                              .clear = {.depthStencil = {0.75F, 1}},
                              .contents = &picture.contents};
        };
        made.depth = attach(depth);
        made.stencil = attach(stencil);
        return made;
    }

    bool hasSameDepthAndStencil(const Targets& other) const {
        return !choices.storesDepth || (depth.hasSamePixels(other.depth) && stencil.hasSamePixels(other.stencil));
    }

    Choices choices;
    Picture shown{choices.format, kWidth, kHeight}, samples{choices.format, kWidth, kHeight, kMaxSamples};
    Picture depth{choices.depthFormat, kWidth, kHeight, choices.samples};
    Picture stencil{VK_FORMAT_S8_UINT, kWidth, kHeight, choices.samples};
};

Shapes randomTestedShapes(Dice& dice, const Picture& texture, uint32_t samples) {
    Shapes shapes = randomShapes(dice, kScreen, texture, dice.oneIn(2));
    shapes.raster.samples = samples;
    shapes.depthStencil.stencilTest = !dice.oneIn(3);
    shapes.depthStencil.front = randomStencilRule(dice);
    shapes.depthStencil.back = dice.oneIn(2) ? shapes.depthStencil.front : randomStencilRule(dice);
    if (dice.oneIn(5)) shapes.blend.colorWriteMask = 0;
    return shapes;
}

// The largest difference of any byte. sRGB codes are compared by the light that they stand for, near enough.
int distanceBetween(const Picture& a, const Picture& b) {
    const bool isSrgb = formatOf(a.pixmap().format).numeric == Numeric::Srgb;
    int largest = 0;
    for (int y = 0; y < a.area().bottom; ++y) {
        const uint8_t *first = a.pixmap().texel(0, y), *second = b.pixmap().texel(0, y);
        for (int i = 0; i < 4 * a.area().right; ++i) {
            const int gap = std::abs(first[i] - second[i]);
            largest = std::max(largest, isSrgb && i % 4 != 3 ? gap * (first[i] + second[i]) / 510 : gap);
        }
    }
    return largest;
}

Shapes pictureOver(const Picture& texture, Corner first, Corner last) {
    Shapes shapes{.shader = Shader::Textured, .picture = &texture, .sampler = {VK_FILTER_LINEAR, VK_FILTER_LINEAR}};
    std::fill_n(shapes.sampler.addressMode, 2, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE);
    shapes.addRectangle(first, last);
    return shapes;
}

}  // namespace

TEST_GROUP(Choices){};

TEST(Choices, SamplesAndTestsAgreeWithQuads) {
    constexpr int kLayers = 5;
    for (const Isa isa : availableIsas()) {
        RendererOptions options = kQuadsOnly;
        options.isa = isa;
        Studio quads(options), quick({.isa = isa, .threads = 1});
        for (int seed = 0; seed < 40; ++seed) {
            Dice dice(seed + 100 * int(isa));
            const Choices choices = randomChoices(dice);
            Targets expected(choices), actual(choices);
            const auto texture = randomTexture(dice, false);
            std::vector<Shapes> scene(kLayers);
            for (Shapes& shapes : scene) {
                // Rounding may tip a nearest texel or an alpha test; the reference renderer checks those.
                shapes = randomTestedShapes(dice, *texture, choices.samples);
                shapes.sampler.magFilter = shapes.sampler.minFilter = VK_FILTER_LINEAR;
                if (shapes.shader == Shader::CutOut) shapes.shader = Shader::Textured;
                if (choices.samples == 1) continue;
                // Where a pixel's centre lies outside, quads extrapolate and kernels may not. Vulkan allows both.
                std::fill_n(shapes.sampler.addressMode, 2, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE);
                for (Corner& corner : shapes.corners) corner.tint = shapes.corners[0].tint;
            }
            LONGS_EQUAL(VK_SUCCESS, quads.render(expected.pass(), scene));
            LONGS_EQUAL(VK_SUCCESS, quick.render(actual.pass(), scene));
            const int distance = distanceBetween(expected.shown, actual.shown);
            const SimpleString where = StringFromFormat("%s, scene %d: %d apart", nameOf(isa), seed, distance);
            CHECK_TEXT(expected.hasSameDepthAndStencil(actual), where.asCharString());
            CHECK_TEXT(distance <= kLayers + 1, where.asCharString());
        }
        LONGS_EQUAL(0, quads.renderer->statistics().fixedPrimitives);
        CHECK(quick.renderer->statistics().fixedPrimitives > quick.renderer->statistics().stagedPrimitives);
    }
}

TEST(Choices, MipmapsAndAnisotropyAgreeWithQuads) {
    for (const Isa isa : availableIsas()) {
        Studio quads(kQuadsOnly), quick({.isa = isa, .threads = 1});
        for (int seed = 0; seed < 40; ++seed) {
            Dice dice(seed + 100 * int(isa));
            const VkFormat format = seed % 4 ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_R8G8B8A8_SRGB;
            Picture texture(format, 301, 160, 1, dice.pick({1U, 5U, 5U}));
            Picture expected(format, kWidth, kHeight), actual(format, kWidth, kHeight);
            texture.scribble(dice);
            const Corner last{.x = dice.real(50, kWidth), .y = dice.real(40, kHeight), .u = 0.9F, .v = 0.9F};
            Shapes shapes = pictureOver(texture, {.x = 3, .y = 2, .u = 0.1F, .v = 0.1F}, last);
            const bool isTransposed = dice.oneIn(3), isSheared = dice.oneIn(3);
            for (Corner& corner : shapes.corners) {
                if (isTransposed) std::swap(corner.u, corner.v);
                if (isSheared) corner.u += (corner.v - 0.5F) / 8;
            }
            shapes.sampler.mipmapMode = dice.upTo(VK_SAMPLER_MIPMAP_MODE_LINEAR);
            shapes.sampler.maxLod = dice.pick({0.7F, 9.0F, 9.0F});
            shapes.sampler.maxAnisotropy = dice.pick({1.0F, 2.0F, 16.0F});
            LONGS_EQUAL(VK_SUCCESS, quads.render(passOnto(expected, Load::Clear), {shapes}));
            LONGS_EQUAL(VK_SUCCESS, quick.render(passOnto(actual, Load::Clear), {shapes}));
            const int distance = distanceBetween(expected, actual);
            CHECK_TEXT(distance <= 4,
                       StringFromFormat("%s, scene %d: %d apart", nameOf(isa), seed, distance).asCharString());
        }
        CHECK(quick.renderer->statistics().fixedPrimitives > 3 * quick.renderer->statistics().stagedPrimitives);
    }
}

// Scenes change a little from frame to frame. One side takes no shortcut, on one thread.
TEST(Choices, TheirShortcutsChangeNoPixel) {
    Studio plain({.threads = 1,
                  .tileSkip = false,
                  .opaqueCover = false,
                  .depthStencilCells = false,
                  .sampleCompression = false,
                  .textureAreas = false});
    Studio quick({.threads = 3});
    for (int seed = 0; seed < 24; ++seed) {
        Dice dice(seed);
        const Choices choices = randomChoices(dice);
        Targets expected(choices), actual(choices);
        const auto texture = randomTexture(dice, false);
        std::vector<Shapes> scene(5);
        for (Shapes& shapes : scene) shapes = randomTestedShapes(dice, *texture, choices.samples);

        for (int frame = 0; frame < 10; ++frame) {
            if (dice.oneIn(2)) scene[dice.between(0, 4)] = randomTestedShapes(dice, *texture, choices.samples);
            if (dice.oneIn(2)) {
                const int x = dice.between(0, texture->area().right - 1),
                          y = dice.between(0, texture->area().bottom - 1);
                *texture->pixmap().texel(x, y) ^= 0x80;
                texture->contents.uploaded(texture->pixmap(), {x, y, x + 1, y + 1});
            }
            const Load load = frame && dice.oneIn(5) ? Load::Keep : Load::Clear;
            const VkClearAttachment clear{
                dice.pick<VkImageAspectFlags>(
                    {VK_IMAGE_ASPECT_COLOR_BIT, VK_IMAGE_ASPECT_DEPTH_BIT, VK_IMAGE_ASPECT_STENCIL_BIT}),
                0,
                {.depthStencil = {0.5F, 2}}};
            const VkRect2D cleared{{dice.between(0, 150), dice.between(0, 40)}, {dice.below(3) * 20, 20}};
            for (auto [studio, targets] : {std::pair{&plain, &expected}, {&quick, &actual}}) {
                studio->renderer->beginPass(targets->pass(load));
                for (const Shapes& shapes : scene) {
                    studio->draw(shapes, kScreen);
                    if (&shapes == &scene[2]) studio->renderer->clear(clear, cleared);
                }
                LONGS_EQUAL(VK_SUCCESS, studio->renderer->endPass());
            }
            const SimpleString where = StringFromFormat("history %d, frame %d", seed, frame);
            CHECK_TEXT(expected.shown.hasSamePixels(actual.shown), where.asCharString());
            CHECK_TEXT(!choices.storesSamples || expected.samples.hasSamePixels(actual.samples), where.asCharString());
            CHECK_TEXT(expected.hasSameDepthAndStencil(actual), where.asCharString());
        }
    }
    CHECK(quick.renderer->statistics().tilesSkipped > 100);
}

TEST(Choices, AStillPictureIsNotDrawnAgainWhateverItsPassKeeps) {
    Dice dice(1);
    const auto texture = randomTexture(dice, false);
    for (const uint32_t samples : {1U, 4U}) {
        Studio studio({});
        Targets targets({.samples = samples});
        const std::vector<Shapes> scene{randomTestedShapes(dice, *texture, samples)};
        LONGS_EQUAL(VK_SUCCESS, studio.render(targets.pass(), scene));
        const uint64_t drawn = studio.renderer->statistics().tilesDrawn;
        LONGS_EQUAL(VK_SUCCESS, studio.render(targets.pass(), scene));
        LONGS_EQUAL(drawn, studio.renderer->statistics().tilesDrawn);
    }
}

TEST(Choices, ASlowDrawNamesItsCause) {
    Picture texture(VK_FORMAT_R8G8B8A8_UNORM, 64, 64, 1, 3);
    const auto causesOf = [&](auto change) {
        Studio studio({});
        Targets targets({.samples = 4});
        Shapes shapes = pictureOver(texture, {0, 0}, {.x = 40, .y = 40, .u = 1, .v = 1});
        shapes.raster.samples = 4;
        shapes.sampler.maxLod = 2;
        change(shapes);
        LONGS_EQUAL(VK_SUCCESS, studio.render(targets.pass(), {shapes}));
        return studio.renderer->statistics().slowPaths;
    };
    LONGS_EQUAL(0, causesOf([](Shapes&) {}));
    LONGS_EQUAL(bitOf(SlowPath::SampleState),
                causesOf([](Shapes& shapes) { shapes.raster.alphaToCoverage = VK_TRUE; }));
    LONGS_EQUAL(bitOf(SlowPath::BlendState), causesOf([](Shapes& shapes) { shapes.blend.colorWriteMask = 1; }));
    LONGS_EQUAL(bitOf(SlowPath::LevelOfDetail), causesOf([](Shapes& shapes) { shapes.corners[0].w = 2; }));
}

}  // namespace vitrine::raster::test
