// Shading along rows, against shading in quads, and each of its shortcuts against itself turned off.
#include <cmath>
#include <string>
#include <string_view>

#include <CppUTest/TestHarness.h>

#include "tests/raster/fragment/random_shader.h"
#include "tests/raster/scene.h"
#include "tests/raster/shader/test_shaders.h"

namespace vitrine::raster::test {
namespace {

constexpr int kWidth = 200, kHeight = 72;

class FragmentShader {
public:
    FragmentShader(std::span<const uint32_t> code, Isa isa) {
        const BindingLayout binding{.count = 1};
        Diagnostic diagnostic;
        const CompileRequest request{
            .code = code, .stage = VK_SHADER_STAGE_FRAGMENT_BIT, .bindings = {&binding, 1}, .isa = isa};
        CHECK_TEXT(Program::compile({}, request, program, diagnostic) == VK_SUCCESS, diagnostic.text);
    }
    FragmentShader(const FragmentShader&) = delete;
    ~FragmentShader() { Program::destroy({}, program); }

    Program* program = nullptr;
};

std::span<const uint32_t> effect(std::string_view name) {
    for (const vitrine::test::TestShader& shader : vitrine::test::testShaders()) {
        if (shader.name == name) return shader.plain;
    }
    FAIL("no test shader has this name");
    return {};
}

RendererOptions alongRows(Isa isa) { return {.isa = isa, .threads = 1, .fixedFunction = false, .tileSkip = false}; }

RendererOptions without(bool RendererOptions::*shortcut, Isa isa) {
    RendererOptions options = alongRows(isa);
    options.*shortcut = false;
    return options;
}

struct Drawing {
    Drawing(Studio& studio, const std::vector<Shapes>& scene, VkFormat format = VK_FORMAT_B8G8R8A8_UNORM)
        : picture(format, kWidth, kHeight) {
        Dice dice(7);
        picture.scribble(dice, format == VK_FORMAT_R16G16B16A16_SFLOAT ? 0 : 0x20202020);
        if (format == VK_FORMAT_R16G16B16A16_SFLOAT) std::fill(picture.bytes.begin(), picture.bytes.end(), 0x34);
        const RenderStatistics before = studio.renderer->statistics();
        LONGS_EQUAL(VK_SUCCESS, studio.render(passOnto(picture, Load::Keep), scene));
        rowPrimitives = studio.renderer->statistics().rowPrimitives - before.rowPrimitives;
        lanes = studio.renderer->statistics().rowLanes - before.rowLanes;
    }

    // In 255ths, or steps of a coarser channel.
    double channel(int x, int y, int index) const {
        const Format& format = formatOf(picture.pixmap().format);
        const int bits = format.bits[index];
        if (!bits) return 0;
        uint64_t texel = 0;
        std::memcpy(&texel, picture.pixmap().texel(x, y), format.bytes);
        const auto field = uint32_t(texel >> format.shift[index]) & ((1U << bits) - 1);
        if (format.numeric != Numeric::Float) return bits > 8 ? field * 255.0 / ((1 << bits) - 1) : field;
        const int exponent = int(field >> 10 & 31);
        return std::ldexp((field & 1023) + (exponent ? 1024 : 0), std::max(exponent, 1) - 25) *
               (field >> 15 ? -255 : 255);
    }

    int pixelsFartherThan(double tolerance, const Drawing& other) const {
        int count = 0;
        for (int y = 0; y < kHeight; ++y) {
            for (int x = 0; x < kWidth; ++x) {
                if (picture.pixmap().texelBytes <= 4 && picture.at(x, y) == other.picture.at(x, y)) continue;
                bool differs = false;
                for (int i = 0; i < 4; ++i) differs |= std::abs(channel(x, y, i) - other.channel(x, y, i)) > tolerance;
                count += differs;
            }
        }
        return count;
    }

    Picture picture;
    uint64_t rowPrimitives, lanes;
};

void chooseBlend(Dice& dice, Shapes& shapes) {
    constexpr VkBlendFactor kOne = VK_BLEND_FACTOR_ONE, kRest = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    switch (dice.between(0, 6)) {
        case 0:
        case 1: shapes.blendWith(VK_BLEND_FACTOR_SRC_ALPHA, kRest, kOne, kRest); break;
        case 2: shapes.blendWith(kOne, kRest, kOne, kRest); break;
        case 3: shapes.blendWith(kOne, kOne, kOne, kOne); break;
        case 4: shapes.blendWith(VK_BLEND_FACTOR_DST_COLOR, VK_BLEND_FACTOR_ZERO, kOne, VK_BLEND_FACTOR_ZERO); break;
        default: break;
    }
    if (dice.oneIn(10)) shapes.blend.colorWriteMask = dice.between(1, 15);
}

// A rectangle or half of one, whose texture coordinates run from `first` at this many a pixel.
Shapes panel(Dice& dice, const Program* program, std::array<float, 2> first, std::array<float, 2> perPixel) {
    Corner from{float(dice.between(-8, 60)), float(dice.between(-8, 20))};
    from.tint = {dice.real(0, 1), dice.real(0, 1), dice.real(0, 1), dice.oneIn(2) ? 1 : dice.real(0, 1)};
    from.u = first[0];
    from.v = first[1];
    Corner to = from;
    const auto width = float(dice.oneIn(5) ? dice.between(3, 20) : dice.between(40, 190)),
               height = float(dice.between(12, 70));
    to.x += width;
    to.y += height;
    to.u += perPixel[0] * width;
    to.v += perPixel[1] * height;
    Shapes shapes;
    shapes.program = program;
    shapes.addRectangle(from, to);
    if (dice.oneIn(5)) shapes.corners.resize(3);
    chooseBlend(dice, shapes);
    return shapes;
}

Shapes texturedPanel(Dice& dice, const Program* program, const Picture& texture) {
    const float size[2]{float(texture.area().right), float(texture.area().bottom)};
    const bool isLinear = !dice.oneIn(4), isOneToOne = dice.oneIn(2);
    std::array<float, 2> first{}, perPixel{};
    for (int axis = 0; axis < 2; ++axis) {
        // A nearest filter is kept off the borders between texels, where rounding decides.
        const float step = isOneToOne ? 1
                           : isLinear ? dice.real(0.1F, dice.oneIn(3) ? 5 : 2)
                                      : dice.pick({0.25F, 0.5F, 2.0F, 3.0F});
        const float fraction = !isLinear ? 0.0625F : dice.oneIn(2) ? 0 : dice.real(0, 1);
        first[axis] = (float(dice.between(-20, 40)) + fraction) / size[axis];
        perPixel[axis] = (dice.oneIn(6) ? -step : step) / size[axis];
    }
    Shapes shapes = panel(dice, program, first, perPixel);
    shapes.picture = &texture;
    shapes.sampler.magFilter = shapes.sampler.minFilter = isLinear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
    for (VkSamplerAddressMode& mode : shapes.sampler.addressMode)
        mode = dice.upTo(VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE);
    shapes.sampler.borderColour = VkBorderColor(2 * dice.between(0, 2));
    if (texture.texture.levelCount > 1) {
        shapes.sampler.maxLod = 8;
        shapes.sampler.mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR;
    }
    return shapes;
}

Shapes plainPanel(Dice& dice, const Program* program) {
    Shapes shapes = panel(dice, program, {dice.real(-0.5F, 0.3F), dice.real(-0.5F, 0.3F)},
                          {dice.real(0.003F, 0.015F), dice.real(0.01F, 0.03F)});
    // Turned, so that both coordinates change both ways.
    for (Corner& corner : std::span(shapes.corners).first(dice.oneIn(5) ? shapes.corners.size() : 0)) {
        corner.y += std::floor(corner.x / 8);
    }
    return shapes;
}

}  // namespace

TEST_GROUP(RowShading){};

TEST(RowShading, DrawsEffectsAsQuadsDo) {
    for (const Isa isa : availableIsas()) {
        Studio rows(alongRows(isa)), quads(without(&RendererOptions::rowShading, isa));
        Studio gathering(without(&RendererOptions::rowSampling, isa));
        Dice dice(1);
        for (const vitrine::test::TestShader& shader : vitrine::test::testShaders()) {
            const std::string_view name = shader.name;
            const FragmentShader plain(shader.plain, isa), optimised(shader.optimised, isa);
            uint64_t rowPrimitives = 0;
            for (int round = 0; round < 24; ++round) {
                const VkFormat format =
                    dice.pick({VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8_UNORM,
                               VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8_UNORM, VK_FORMAT_R8G8B8A8_SRGB});
                Picture texture(format, dice.pick({2, 64, 256}), dice.pick({1, 32, 128})), half(format, 128, 64);
                texture.scribble(dice);
                half.scribble(dice);
                if (texture.area() == Rect{0, 0, 256, 128} && name == "plain.frag") {
                    texture.texture.levels[texture.texture.levelCount++] = half.pixmap();
                }
                if (dice.oneIn(4))
                    texture.texture.swizzle = {VK_COMPONENT_SWIZZLE_G, VK_COMPONENT_SWIZZLE_ONE,
                                               VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_R};
                const Program* program = round % 2 ? optimised.program : plain.program;
                const bool isShape = name == "box.frag" || name == "edge_coverage.frag" || name == "shade.frag";
                Shapes shapes = isShape ? plainPanel(dice, program) : texturedPanel(dice, program, texture);
                if (name == "warped.frag") shapes.sampler.magFilter = shapes.sampler.minFilter = VK_FILTER_LINEAR;
                const VkFormat target =
                    round % 3 ? dice.pick({VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM})
                              : dice.pick({VK_FORMAT_A2B10G10R10_UNORM_PACK32, VK_FORMAT_R5G6B5_UNORM_PACK16,
                                           VK_FORMAT_R16G16B16A16_SFLOAT, VK_FORMAT_R8_UNORM});

                const Drawing expected(quads, {shapes}, target), quick(rows, {shapes}, target),
                    gathered(gathering, {shapes}, target);
                const std::string where = std::string(name) + " on " + nameOf(isa) + ", round " + std::to_string(round);
                LONGS_EQUAL_TEXT(0, quick.pixelsFartherThan(4, expected), where.c_str());
                LONGS_EQUAL_TEXT(0, gathered.pixelsFartherThan(2, expected), where.c_str());
                LONGS_EQUAL(0, expected.rowPrimitives);
                rowPrimitives += quick.rowPrimitives;
            }
            CHECK_TEXT(name.starts_with("quads_") ? rowPrimitives == 0 : rowPrimitives >= 24, shader.name);
        }
    }
}

TEST(RowShading, BlendsOntoSrgbAsQuadsDo) {
    for (const Isa isa : availableIsas()) {
        Studio rows(alongRows(isa)), quads(without(&RendererOptions::rowShading, isa));
        Dice dice(2);
        for (const char* name : {"box.frag", "shade.frag", "cutout.frag"}) {
            const FragmentShader shader(effect(name), isa);
            for (int round = 0; round < 12; ++round) {
                const std::vector<Shapes> scene{plainPanel(dice, shader.program)};
                const VkFormat target = dice.pick({VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB});
                LONGS_EQUAL_TEXT(0, Drawing(rows, scene, target).pixelsFartherThan(1, Drawing(quads, scene, target)),
                                 name);
            }
        }
    }
}

TEST(RowShading, ComputesRandomShadersAsQuadsDo) {
    for (const Isa isa : availableIsas()) {
        Studio rows(alongRows(isa)), quads(without(&RendererOptions::rowShading, isa));
        for (uint32_t seed = 0; seed < 150; ++seed) {
            Dice dice(seed);
            const FragmentShader shader(randomShader(dice, false), isa);
            const std::vector<Shapes> scene{plainPanel(dice, shader.program)};
            const std::string where = "seed " + std::to_string(seed) + " on " + nameOf(isa);
            LONGS_EQUAL_TEXT(0, Drawing(rows, scene).pixelsFartherThan(2, Drawing(quads, scene)), where.c_str());
        }
    }
}

TEST(RowShading, IntervalBoundsNeverChangeAPixel) {
    for (const Isa isa : availableIsas()) {
        Studio bounded(alongRows(isa)), plain(without(&RendererOptions::intervalBounds, isa));
        uint64_t boundedLanes = 0, allLanes = 0;
        for (uint32_t seed = 0; seed < 1000; ++seed) {
            Dice dice(seed);
            const FragmentShader shader(randomShader(dice, seed % 4 != 0), isa);
            std::vector<Shapes> scene{plainPanel(dice, shader.program)};
            if (dice.oneIn(16)) scene[0].corners[0].u = dice.pick({INFINITY, NAN, 3e38F});
            const VkFormat target = dice.oneIn(6) ? VK_FORMAT_A2B10G10R10_UNORM_PACK32 : VK_FORMAT_B8G8R8A8_UNORM;
            const Drawing quick(bounded, scene, target), expected(plain, scene, target);
            const std::string where = "seed " + std::to_string(seed) + " on " + nameOf(isa);
            CHECK_TEXT(quick.picture.hasSamePixels(expected.picture), where.c_str());
            boundedLanes += quick.lanes;
            allLanes += expected.lanes;
        }
        CHECK(4 * boundedLanes < 3 * allLanes);
    }
}

TEST(RowShading, ShadesLittleButTheCornersOfABox) {
    Studio studio(alongRows(bestIsa()));
    const auto lanesFor = [&](const char* name) {
        const FragmentShader shader(effect(name), bestIsa());
        Shapes shapes;
        shapes.program = shader.program;
        shapes.addRectangle({0, 0}, {.x = kWidth, .y = kHeight, .u = 1, .v = 1});
        return Drawing(studio, {shapes}).lanes;
    };
    CHECK(lanesFor("box.frag") < kWidth * kHeight / 2);
    CHECK(lanesFor("shade.frag") <= kHeight * 8);
    CHECK(lanesFor("edge_coverage.frag") <= kWidth * kHeight / 16);
}

// An opaque rectangle that is drawn later cuts up what lies under it, and other primitives fill the cache of programs.
TEST(RowShading, PixelsDependOnTheirPrimitiveAlone) {
    RendererOptions busy = alongRows(bestIsa());
    busy.fixedFunction = true;
    busy.threads = 3;
    Studio alone(alongRows(bestIsa())), crowded(busy);
    Dice dice(3);
    Picture texture(VK_FORMAT_R8G8B8A8_UNORM, 256, 128);
    texture.scribble(dice);
    for (const vitrine::test::TestShader& shader : vitrine::test::testShaders()) {
        if (std::string_view(shader.name).starts_with("quads_")) continue;
        const FragmentShader compiled(shader.plain, bestIsa());
        for (int round = 0; round < 4; ++round) {
            Shapes shapes = texturedPanel(dice, compiled.program, texture), cover;
            const Corner first{float(dice.between(20, 90)), float(dice.between(5, 30))};
            cover.addRectangle(first, {first.x + 41, first.y + 23});
            const Drawing expected(alone, {shapes, cover});

            // The same draw, after a like primitive that is then covered.
            Corner small = shapes.corners[0], smallEnd = small;
            small.x = first.x;
            small.y = first.y;
            smallEnd = {small.x + 39, small.y + 21, small.depth, 1, 0.9F, 0.7F, small.tint};
            Shapes before;
            before.addRectangle(small, smallEnd);
            shapes.corners.insert(shapes.corners.begin(), before.corners.begin(), before.corners.end());
            CHECK_TEXT(Drawing(crowded, {shapes, cover}).picture.hasSamePixels(expected.picture), shader.name);
        }
    }
}

}  // namespace vitrine::raster::test
