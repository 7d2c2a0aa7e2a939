#include <thread>

#include <CppUTest/TestHarness.h>

#include "tests/counting_allocator.h"
#include "tests/raster/scene.h"

namespace vitrine::raster::test {
namespace {

constexpr int kWidth = 300, kHeight = 100, kTiles = 12;

Shapes solid(Corner first, float right, float bottom) {
    Corner last = first;
    last.x = right;
    last.y = bottom;
    Shapes shapes;
    shapes.addRectangle(first, last);
    return shapes;
}

}  // namespace

TEST_GROUP(Tiles) {
    Picture target{VK_FORMAT_B8G8R8A8_UNORM, kWidth, kHeight};
    Studio studio{{}};

    uint64_t tilesDrawnBy(const std::vector<Shapes>& scene, Load load = Load::Clear) {
        const uint64_t before = studio.renderer->statistics().tilesDrawn;
        LONGS_EQUAL(VK_SUCCESS, studio.render(passOnto(target, load), scene));
        return studio.renderer->statistics().tilesDrawn - before;
    }
};

TEST(Tiles, OnlyThoseThatChangeAreDrawn) {
    std::vector<Shapes> scene{solid({10, 10}, 290, 90), solid({.x = 5, .y = 5, .tint = {1, 0, 0, 1}}, 9, 9)};
    LONGS_EQUAL(kTiles, tilesDrawnBy(scene));
    const uint64_t version = target.contents.version();
    LONGS_EQUAL(0, tilesDrawnBy(scene));
    CHECK(target.contents.version() == version);

    scene[1] = solid({.x = 270, .y = 70, .tint = {1, 0, 0, 1}}, 274, 74);
    LONGS_EQUAL(2, tilesDrawnBy(scene));
    UNSIGNED_LONGS_EQUAL(0, target.at(6, 6));
    UNSIGNED_LONGS_EQUAL(0xffff0000, target.at(271, 71));
    CHECK(target.contents.version() != version);
    LONGS_EQUAL(1, tilesDrawnBy({scene[1]}, Load::Keep));
}

TEST(Tiles, WhatAnotherQueueWritesDuringAPassIsNotForgotten) {
    const std::vector<Shapes> scene{solid({10, 10}, 290, 90)};
    ImageContents& contents = target.contents;
    tilesDrawnBy(scene);
    // An upload, under a pass that then stores its signature for the same tile.
    uint64_t* signatures = contents.beginRendering();
    const uint64_t stored = signatures[0];
    contents.uploaded(target.pixmap(), {0, 0, 4, 4});
    signatures[0] = stored;
    contents.endRendering();
    LONGS_EQUAL(kTiles, tilesDrawnBy(scene));

    // A second pass may neither skip nor leave its signatures behind.
    CHECK(contents.beginRendering());
    LONGS_EQUAL(kTiles, tilesDrawnBy(scene));
    contents.endRendering();
    LONGS_EQUAL(kTiles, tilesDrawnBy(scene));
    LONGS_EQUAL(0, tilesDrawnBy(scene));
}

TEST(Tiles, TheVersionSeenDuringAPassIsNotThatOfItsResult) {
    target.contents.beginRendering();
    target.contents.rendered(target.area());
    const uint64_t during = target.contents.version();
    target.contents.endRendering();
    CHECK(target.contents.version() != during);
}

TEST(Tiles, UploadsFromTwoThreadsBothCountForTheClass) {
    Picture atlas(VK_FORMAT_B8G8R8A8_UNORM, 512, 512);
    for (int round = 0; round < 20; ++round) {
        std::fill(atlas.bytes.begin(), atlas.bytes.end(), 0xff);
        atlas.contents.uploaded(atlas.pixmap(), atlas.area());
        std::thread opaque([&] { atlas.contents.uploaded(atlas.pixmap(), {0, 1, 512, 512}); });
        atlas.pixmap().texel(0, 0)[3] = 0;
        atlas.contents.uploaded(atlas.pixmap(), {0, 0, 512, 1});
        opaque.join();
        UNSIGNED_LONGS_EQUAL(0x00ffffff, atlas.contents.bitsSetThroughout(atlas.pixmap()));
    }
}

TEST(Tiles, WhatIsNotTrustedIsDrawnAgain) {
    Picture texture(VK_FORMAT_R8G8B8A8_UNORM, 8, 8);
    Shapes shapes = solid({0, 0}, 20, 20);
    shapes.shader = Shader::Textured;
    shapes.picture = &texture;
    tilesDrawnBy({shapes});
    texture.contents.setTrusted(false);
    for (int frame = 0; frame < 2; ++frame) LONGS_EQUAL(1, tilesDrawnBy({shapes}));
    target.contents.setTrusted(false);
    for (int frame = 0; frame < 2; ++frame) LONGS_EQUAL(kTiles, tilesDrawnBy({}));
    target.contents.setTrusted(true);
    LONGS_EQUAL(kTiles, tilesDrawnBy({}));
    LONGS_EQUAL(0, tilesDrawnBy({}));
}

TEST(Tiles, AnUploadRedrawsOnlyWhatSamplesIt) {
    Dice dice(2);
    Picture texture(VK_FORMAT_R8G8B8A8_UNORM, kWidth, 2 * kHeight);
    texture.scribble(dice);
    Shapes shapes{.shader = Shader::Textured, .picture = &texture};
    shapes.addRectangle({0, 0}, {.x = kWidth, .y = kHeight, .u = 1, .v = 0.5F});
    const auto afterUploading = [&](const Rect& area) {
        texture.contents.uploaded(texture.pixmap(), area);
        return tilesDrawnBy({shapes});
    };
    afterUploading({0, 150, 8, 158});
    LONGS_EQUAL(0, afterUploading({20, 150, 28, 158}));
    LONGS_EQUAL(1, afterUploading({140, 40, 148, 48}));
    LONGS_EQUAL(kTiles, afterUploading(texture.area()));
}

TEST(Tiles, AnOpaqueCoverDropsWhatItHides) {
    const Shapes cover = solid({0, 0}, kWidth, kHeight);
    tilesDrawnBy({solid({10, 10}, 200, 80), cover});
    LONGS_EQUAL(kTiles, studio.renderer->statistics().tilesCovered);
    LONGS_EQUAL(kTiles, studio.renderer->statistics().fixedPrimitives);
    LONGS_EQUAL(0, tilesDrawnBy({solid({30, 30}, 100, 50), cover}));
}

TEST(Tiles, LayersAcrossManyTilesAreDrawnAsBands) {
    constexpr int kWide = 1366;
    Dice dice(5);
    Picture texture(VK_FORMAT_R8G8B8A8_UNORM, kWide, 50), expected(VK_FORMAT_B8G8R8A8_UNORM, kWide, 50);
    texture.scribble(dice);
    Shapes picture{.shader = Shader::Textured, .picture = &texture};
    picture.addRectangle({0, 0}, {.x = kWide, .y = 50, .u = 1, .v = 1});
    Shapes tint = solid({.x = 70, .y = 7, .tint = {1, 0, 0, 0.5F}}, 1300, 45);
    tint.blendWith(VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA, VK_BLEND_FACTOR_ONE,
                   VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA);
    LONGS_EQUAL(VK_SUCCESS, Studio({.opaqueCover = false}).render(passOnto(expected, Load::Clear), {picture, tint}));
    for (const bool direct : {false, true}) {
        Picture cached(VK_FORMAT_B8G8R8A8_UNORM, kWide, 50), scanout(VK_FORMAT_B8G8R8A8_UNORM, kWide, 50);
        Pass pass = passOnto(cached, Load::Clear);
        if (direct) pass.colours[0].direct = scanout.pixmap();
        LONGS_EQUAL(VK_SUCCESS, studio.render(pass, {picture, tint}));
        CHECK(expected.hasSamePixels(direct ? scanout : cached));
    }
}

TEST(Tiles, UploadsClassifyATexture) {
    Dice dice(1);
    target.scribble(dice, 0xff000000);
    UNSIGNED_LONGS_EQUAL(0xff000000, target.contents.bitsSetThroughout(target.pixmap()));
    target.pixmap().texel(299, 99)[3] = 254;
    target.contents.uploaded(target.pixmap(), {290, 90, 300, 100});
    UNSIGNED_LONGS_EQUAL(0, target.contents.bitsSetThroughout(target.pixmap()));
    target.scribble(dice, 0x00ffffff);
    UNSIGNED_LONGS_EQUAL(0x00ffffff, target.contents.bitsSetThroughout(target.pixmap()));
    tilesDrawnBy({});
    UNSIGNED_LONGS_EQUAL(0, target.contents.bitsSetThroughout(target.pixmap()));
}

TEST(Tiles, APassLargerThanTheBinsDrawsEverything) {
    Shapes dots;
    dots.blendWith(VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE);
    for (int x = 0; x < kWidth; ++x) {
        const std::array<float, 4> one{0, 0, 1.0F / 255, 0};
        dots.addRectangle({.x = float(x), .y = 40, .tint = one}, {.x = float(x + 1), .y = 41, .tint = one});
    }
    dots.instances = 120;
    CHECK(tilesDrawnBy({dots}) > kTiles);
    for (int x = 0; x < kWidth; ++x) UNSIGNED_LONGS_EQUAL(120, target.at(x, 40));
}

// Scenes change a little from frame to frame, as the shortcuts expect. One side takes none of them, on one thread.
// The other draws half of the histories into "scanout" memory, whose old contents must never show through.
TEST(Tiles, ShortcutsThreadsAndDirectOutputChangeNoPixel) {
    Studio plain({.threads = 1, .tileSkip = false, .opaqueCover = false, .textureClasses = false});
    Studio quick({.threads = 3});
    for (int seed = 0; seed < 12; ++seed) {
        Dice dice(seed);
        const VkFormat format = seed % 3 == 0   ? VK_FORMAT_R5G6B5_UNORM_PACK16
                                : seed % 3 == 1 ? VK_FORMAT_B8G8R8A8_UNORM
                                                : VK_FORMAT_R8G8B8A8_SRGB;
        const bool direct = seed % 2, withDepth = seed >= 8;
        Picture expected(format, kWidth, kHeight), cached(format, kWidth, kHeight), scanout(format, kWidth, kHeight);
        Picture depth(VK_FORMAT_D16_UNORM, kWidth, kHeight);
        scanout.scribble(dice);
        const auto texture = randomTexture(dice, false);
        std::vector<Shapes> scene(5);
        for (Shapes& shapes : scene) shapes = randomShapes(dice, expected.area(), *texture, withDepth);

        for (int frame = 0; frame < 12; ++frame) {
            scene[dice.between(0, 4)] = randomShapes(dice, expected.area(), *texture, withDepth);
            if (dice.oneIn(5)) scene[dice.between(0, 2)] = solid({.x = 0, .y = 0, .tint = {0, 0, 1, 1}}, 270, 70);
            if (dice.oneIn(6)) texture->scribble(dice, dice.pick({0U, 0xff000000U, 0x00ffffffU}));
            Pass pass =
                passOnto(expected, !direct && dice.oneIn(4) ? Load::Keep : Load::Clear, withDepth ? &depth : nullptr);
            if (!direct && dice.oneIn(4)) pass.area = {{dice.between(0, 40), dice.between(0, 40)}, {251, 59}};
            if (dice.oneIn(6)) pass.colours[0].clear.color.float32[1] = 1;
            LONGS_EQUAL(VK_SUCCESS, plain.render(pass, scene));
            pass.colours[0].pixmap = cached.pixmap();
            pass.colours[0].contents = &cached.contents;
            if (direct) pass.colours[0].direct = scanout.pixmap();
            LONGS_EQUAL(VK_SUCCESS, quick.render(pass, scene));
            CHECK_TEXT(expected.hasSamePixels(direct ? scanout : cached),
                       StringFromFormat("history %d, frame %d", seed, frame).asCharString());
        }
    }
    CHECK(quick.renderer->statistics().tilesSkipped > 100);
    CHECK(quick.renderer->statistics().tilesCovered > 20);
}

TEST(Tiles, RunningOutOfMemoryFailsThePassAndTheNextOneWorks) {
    vitrine::test::CountingAllocator heap;
    for (long allowed = 0; allowed == 0 || heap.hasFailed(); ++allowed) {
        LONGS_EQUAL(0, heap.live());
        heap.failAt(heap.requests() + allowed);
        Studio starved({.threads = 2}, {heap.callbacks(), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE});
        if (!starved.renderer) continue;
        Picture picture(VK_FORMAT_B8G8R8A8_UNORM, kWidth, kHeight);
        const VkResult result = starved.render(passOnto(picture, Load::Clear), {solid({0, 0}, 200, 50)});
        LONGS_EQUAL(heap.hasFailed() ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS, result);
        LONGS_EQUAL(VK_SUCCESS, starved.render(passOnto(picture, Load::Clear), {solid({0, 0}, 200, 50)}));
        UNSIGNED_LONGS_EQUAL(0xffffffff, picture.at(199, 49));
    }
}

}  // namespace vitrine::raster::test
