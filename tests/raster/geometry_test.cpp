#include <CppUTest/TestHarness.h>

#include <cmath>

#include "raster/draw/coverage.h"
#include "tests/raster/reference.h"

namespace vitrine::raster::test {

TEST_GROUP(Coverage){};

// Corners on a coarse grid put many samples exactly on edges; far ones try the arithmetic's range.
TEST(Coverage, SpansAndBlocksFollowTheTopLeftRule) {
    Dice dice(1);
    for (int round = 0; round < 1500; ++round) {
        const int grid = dice.pick({1, 32, 128}), reach = dice.pick({6, 30, 8000}) * kSubpixels / grid;
        const int32_t left = dice.pick({0, 7900}), top = dice.pick({0, 7900});
        const Rect piece{left, top, left + 12, top + dice.between(1, kTileHeight)};
        Vertex vertices[3]{};
        int64_t x[3], y[3];
        for (int i = 0; i < 3; ++i) {
            x[i] = vertices[i].x = (left + 6) * kSubpixels + dice.between(-reach, reach) * grid;
            y[i] = vertices[i].y = (top + 6) * kSubpixels + dice.between(-reach, reach) * grid;
        }
        if (doubledArea(vertices[0], vertices[1], vertices[2]) == 0) continue;
        const Primitive triangle{.corners = {vertices, vertices + 1, vertices + 2}, .shape = Shape::Triangle};
        const SamplePosition sample = dice.oneIn(2) ? SamplePosition{} : kFourSamples[dice.between(0, 3)];
        Spans spans;
        findSpans(triangle, piece, sample, spans);
        const Overlap overlap = overlapOf(triangle, piece);

        int wrong = 0;
        for (int32_t row = piece.top; row < piece.bottom; ++row) {
            for (int32_t column = piece.left; column < piece.right; ++column) {
                const bool expected = covers(x, y, column * kSubpixels + sample.x, row * kSubpixels + sample.y);
                wrong += expected != (row >= spans.top && row < spans.bottom && column >= spans.left[row - spans.top] &&
                                      column < spans.right[row - spans.top]);
                wrong += overlap == (expected ? Overlap::None : Overlap::All);
            }
        }
        LONGS_EQUAL(0, wrong);
    }
}

// Every primitive adds one to the alpha of what it covers.
TEST_GROUP(Geometry) {
    Picture target{VK_FORMAT_B8G8R8A8_UNORM, 200, 70};
    Studio studio{{}};
    Shapes shapes;

    void draw() {
        shapes.blendWith(VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE);
        for (Corner& corner : shapes.corners) corner.tint[3] = 1.0F / 255;
        LONGS_EQUAL(VK_SUCCESS, studio.render(passOnto(target, Load::Clear), {shapes}));
    }

    void checkCoveredOnce(const Rect& area) const {
        int wrong = 0;
        for (int y = 0; y < target.area().bottom; ++y) {
            for (int x = 0; x < target.area().right; ++x)
                wrong += target.at(x, y) >> 24 != area.contains({x, y, x + 1, y + 1});
        }
        LONGS_EQUAL(0, wrong);
    }
};

TEST(Geometry, AFanFarPastTheGuardBandCoversEachPixelOnce) {
    shapes.raster.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN;
    shapes.corners = {{90.5F, 30.5F}};
    for (int i = 0; i <= 23; ++i) {
        const double angle = i % 23 * 2 * M_PI / 23;
        shapes.corners.push_back(
            {float(1e6 * std::cos(angle)), float(1e6 * std::sin(angle)), 0.5F, float(1 + i % 23 % 3)});
    }
    draw();
    checkCoveredOnce(target.area());
}

// The order of the triangles shows, and some need clipping.
TEST(Geometry, ThreadsThatShareADrawKeepItsOrder) {
    Dice dice(4);
    for (int triangle = 0; triangle < 5000; ++triangle) {
        Corner corner{dice.real(0, 200), dice.real(0, 70), 0.5F, 1, 0, 0, {dice.real(0, 1), dice.real(0, 1), 0, 1}};
        for (int i = 0; i < 3; ++i) {
            corner.x += dice.real(-6, 6);
            corner.y += dice.real(-6, 6);
            corner.depth = triangle == 1500 && i == 0 ? -1 : 0.5F;
            shapes.corners.push_back(corner);
        }
    }
    shapes.instances = 2;
    Picture expected(VK_FORMAT_B8G8R8A8_UNORM, 200, 70);
    LONGS_EQUAL(VK_SUCCESS, Studio({.threads = 1}).render(passOnto(expected, Load::Clear), {shapes}));
    LONGS_EQUAL(VK_SUCCESS, Studio({.threads = 4}).render(passOnto(target, Load::Clear), {shapes}));
    CHECK(expected.hasSamePixels(target));
}

TEST(Geometry, NearAndFarPlanesCut) {
    shapes.addRectangle({0, 0, -0.5F}, {200, 70, 1.5F});
    shapes.corners[1].depth = 1.5F;
    draw();
    checkCoveredOnce({50, 0, 150, 70});
    shapes.raster.depthClamp = VK_TRUE;
    draw();
    checkCoveredOnce(target.area());
}

TEST(Geometry, WhatIsBehindTheEyeOrNotANumberDrawsNothing) {
    shapes.addRectangle({0, 0, 0.5F, -1}, {200, 70, 0.5F, -1});
    shapes.addRectangle({NAN, 0}, {200, 70});
    shapes.addRectangle({0, 0, 0.5F, 0}, {200, 70, 0.5F, 0});
    draw();
    checkCoveredOnce({});
}

TEST(Geometry, StripsRestartAndBecomeRectangles) {
    shapes.raster = {.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP, .primitiveRestart = VK_TRUE};
    shapes.corners = {{10, 5}, {10, 40}, {80, 5}, {80, 40}, {150, 5}, {150, 40}};
    shapes.indices = {0, 1, 2, 3, 0xffff, 2, 3, 4, 5, 0xffff, 0, 5};
    draw();
    checkCoveredOnce({10, 5, 150, 40});
    LONGS_EQUAL(2, studio.renderer->statistics().rectangles);
}

TEST(Geometry, TrianglesOntoFloatsStayTriangles) {
    Picture floats(VK_FORMAT_R32_SFLOAT, 200, 70);
    shapes.addRectangle({10, 10}, {50, 20});
    LONGS_EQUAL(VK_SUCCESS, studio.render(passOnto(floats, Load::Clear), {shapes}));
    UNSIGNED_LONGS_EQUAL(0x3f800000, floats.at(49, 19));
    LONGS_EQUAL(0, studio.renderer->statistics().rectangles);
}

TEST(Geometry, CullingFollowsTheFrontFace) {
    shapes.addRectangle({10, 10}, {50, 20});  // clockwise
    shapes.addRectangle({90, 10}, {60, 20});
    shapes.raster.cullMode = VK_CULL_MODE_BACK_BIT;
    draw();
    checkCoveredOnce({60, 10, 90, 20});
    shapes.raster.frontFace = VK_FRONT_FACE_CLOCKWISE;
    draw();
    checkCoveredOnce({10, 10, 50, 20});
}

TEST(Geometry, IndicesPastTheVertexBufferReadZero) {
    shapes.addRectangle({10, 10}, {50, 20});
    shapes.indices = {0, 1, 2, 3, 4, 5, 60000, 60001, 60002};
    draw();
    checkCoveredOnce({10, 10, 50, 20});
}

TEST(Geometry, PointsAreSquares) {
    shapes.raster.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    shapes.corners = {{.x = 128, .y = 32, .size = 6}, {.x = -1, .y = 32, .size = 20}};
    draw();
    checkCoveredOnce({125, 29, 131, 35});
}

TEST(Geometry, APointSamplesOneTexelThroughout) {
    Dice dice(1);
    Picture texture(VK_FORMAT_B8G8R8A8_UNORM, 8, 8);
    texture.scribble(dice);
    shapes = {
        .shader = Shader::Textured, .picture = &texture, .raster = {.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST}};
    // At a whole distance from its texel, the point could be taken for a sprite.
    shapes.corners = {{.x = 100.5F, .y = 30.5F, .u = 0.5625F, .v = 0.5625F, .size = 5}};
    LONGS_EQUAL(VK_SUCCESS, studio.render(passOnto(target, Load::Clear), {shapes}));
    UNSIGNED_LONGS_EQUAL(texture.at(4, 4), target.at(98, 28));
    UNSIGNED_LONGS_EQUAL(texture.at(4, 4), target.at(102, 32));
}

TEST(Geometry, ALineHasOnePixelInEachColumn) {
    shapes.raster.topology = VK_PRIMITIVE_TOPOLOGY_LINE_STRIP;
    shapes.corners = {{0, 3.3F}, {120, 60.1F}, {200, 20}};
    draw();
    for (int x = 0; x < 200; ++x) {
        uint32_t count = 0;
        for (int y = 0; y < 70; ++y) count += target.at(x, y) >> 24;
        LONGS_EQUAL(1, count);
    }
}

TEST(Geometry, FourSamplesResolveAnEdgeWithoutLeavingTheTile) {
    Picture samples(VK_FORMAT_B8G8R8A8_UNORM, 200, 70, 4);
    const std::vector<uint8_t> untouched = samples.bytes;
    Pass pass = passOnto(target, Load::Clear);
    pass.colours[0] = {.pixmap = samples.pixmap(),
                       .load = Load::Clear,
                       .store = false,
                       .resolve = target.pixmap(),
                       .resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT};
    shapes.raster.samples = 4;
    shapes.addRectangle({10.25F, 0}, {140.5F, 70});
    LONGS_EQUAL(VK_SUCCESS, studio.render(pass, {shapes}));
    for (auto [x, share] : {std::pair{9, 0.0}, {10, 0.75}, {11, 1.0}, {140, 0.5}, {141, 0.0}}) {
        DOUBLES_EQUAL(255 * share, target.at(x, 40) >> 24, 0.5);
    }
    CHECK(samples.bytes == untouched);
}

}  // namespace vitrine::raster::test
