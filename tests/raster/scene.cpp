#include "tests/raster/scene.h"

#include <CppUTest/TestHarness.h>

#include <cmath>

#include "cut_out.frag.h"
#include "premultiplying.frag.h"
#include "scene.vert.h"
#include "textured.frag.h"
#include "tinted.frag.h"

namespace vitrine::raster::test {
namespace {

Program* compile(std::span<const uint32_t> code, VkShaderStageFlagBits stage, Isa isa) {
    const BindingLayout binding{.count = 1};
    Program* program = nullptr;
    Diagnostic diagnostic;
    const CompileRequest request{.code = code, .stage = stage, .bindings = {&binding, 1}, .isa = isa};
    CHECK_TEXT(Program::compile({}, request, program, diagnostic) == VK_SUCCESS, diagnostic.text);
    return program;
}

std::array<float, 4> randomTint(Dice& dice) {
    if (dice.oneIn(4)) return {1, 1, 1, dice.oneIn(2) ? 1 : dice.real(0, 1)};
    return {dice.real(0, 1), dice.real(0, 1), dice.real(0, 1), dice.oneIn(3) ? 1 : dice.real(0, 1)};
}

void addRandomRectangle(Dice& dice, const Rect& target, const Picture& texture, Shapes& shapes) {
    const int columns = texture.area().right, rows = texture.area().bottom;
    const bool oneToOne = dice.oneIn(3), fills = !oneToOne && dice.oneIn(4);
    const int width = fills ? target.right : dice.between(1, dice.oneIn(2) ? std::min(columns, 12) : columns);
    const int height = fills ? target.bottom : dice.between(1, rows);
    Corner first{float(dice.between(-8, target.right - 1)), float(dice.between(-8, target.bottom - 1)),
                 dice.real(0, 1)};
    if (fills) first.x = first.y = 0;
    first.tint = randomTint(dice);
    Corner last = first;
    last.x += float(width);
    last.y += float(height);
    if (oneToOne) {
        const int left = dice.between(0, columns - width), top = dice.between(0, rows - height);
        first.u = float(left) / float(columns);
        first.v = float(top) / float(rows);
        last.u = float(left + width) / float(columns);
        last.v = float(top + height) / float(rows);
    } else if (dice.oneIn(5)) {
        last.u = first.u = (float(dice.between(0, columns - 1)) + 0.5F) / float(columns);
        last.v = first.v = (float(dice.between(0, rows - 1)) + 0.5F) / float(rows);
    } else {
        const float reach = dice.oneIn(4) ? 0.7F : 0;
        for (float* coordinate : {&first.u, &first.v, &last.u, &last.v}) {
            *coordinate = dice.oneIn(3) ? float(dice.between(0, 1)) : dice.real(-reach, 1 + reach);
        }
        last.x += float(dice.between(0, 64)) / 16;
        last.y += float(dice.between(0, 64)) / 16;
    }
    shapes.addRectangle(first, last);

    Corner* corners = &shapes.corners[shapes.corners.size() - 6];
    const bool mirrored = dice.oneIn(5), flipped = dice.oneIn(5), transposed = dice.oneIn(5);
    for (Corner& corner : std::span(corners, 6)) {
        float across = mirrored ? last.x - corner.x : corner.x - first.x;
        float down = flipped ? last.y - corner.y : corner.y - first.y;
        if (transposed) std::swap(across, down);
        corner.x = first.x + across;
        corner.y = first.y + down;
    }
    if (dice.oneIn(8)) corners[2].tint = corners[4].tint = corners[5].tint = randomTint(dice);
    if (dice.oneIn(6)) shapes.corners.resize(shapes.corners.size() - 3);  // a triangle with a rectangle's mapping
}

void addRandomTriangle(Dice& dice, const Rect& target, Shapes& shapes) {
    const bool perspective = dice.oneIn(2), oneTint = dice.oneIn(3);
    const int reach = dice.pick({6, 40, 300}) * 16;
    const int x = dice.between(0, target.right * 16), y = dice.between(0, target.bottom * 16);
    for (int i = 0; i < 3; ++i) {
        shapes.corners.push_back({float(x + dice.between(-reach, reach)) / 16,
                                  float(y + dice.between(-reach, reach)) / 16, dice.real(0, 1),
                                  perspective ? dice.real(1, 3) : 1, dice.real(-0.2F, 1.2F), dice.real(0, 1),
                                  i && oneTint ? shapes.corners.back().tint : randomTint(dice)});
    }
}

void chooseBlend(Dice& dice, Shapes& shapes) {
    constexpr VkBlendFactor kOne = VK_BLEND_FACTOR_ONE, kAlpha = VK_BLEND_FACTOR_SRC_ALPHA;
    constexpr VkBlendFactor kRest = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    switch (dice.between(0, 9)) {
        case 0:
        case 1:
        case 2: shapes.blendWith(kAlpha, kRest, kOne, kRest); break;
        case 3: shapes.blendWith(kAlpha, kRest, kAlpha, kRest); break;
        case 4: shapes.blendWith(kAlpha, kRest, VK_BLEND_FACTOR_ZERO, kOne); break;
        case 5: shapes.blendWith(kOne, kRest, kOne, kRest); break;
        case 6: shapes.blendWith(kOne, kOne, kOne, kOne); break;
        default: break;
    }
    if (dice.oneIn(12)) shapes.blend.colorWriteMask = dice.between(0, 15);
}

}  // namespace

Picture::Picture(VkFormat format, int width, int height, uint32_t samples, uint32_t levels) {
    const ImageLayout layout{
        .format = format, .extent = {uint32_t(width), uint32_t(height), 1}, .levels = levels, .samples = samples};
    bytes.resize(layout.size() + kReadSlack);
    texture.levelCount = levels;
    for (uint32_t level = 0; level < levels; ++level)
        texture.levels[level] = layout.pixmap(bytes.data(), formatOf(format).aspects, level);
    texture.contents = &contents;
    CHECK(contents.keepTiles(width, height));
    contents.keepAreas(pixmap());
}

uint32_t Picture::at(int x, int y) const {
    uint32_t texel = 0;
    std::memcpy(&texel, pixmap().texel(x, y), pixmap().texelBytes);
    return texel;
}

void Picture::scribble(Dice& dice, uint32_t setBits) {
    uint32_t noise = dice.bits();
    for (size_t i = 0; i + 4 <= bytes.size(); i += 4) {
        noise = noise * 1664525 + 1013904223;
        const uint32_t word = (noise ^ noise >> 16) | setBits;
        std::memcpy(bytes.data() + i, &word, 4);
    }
    contents.uploaded(pixmap(), area());
}

bool Picture::hasSamePixels(const Picture& other) const {
    const Pixmap& own = pixmap();
    for (uint32_t sample = 0; sample < own.samples; ++sample) {
        for (uint32_t y = 0; y < own.height; ++y) {
            if (std::memcmp(own.texel(0, y, 0, sample), other.pixmap().texel(0, y, 0, sample),
                            size_t(own.width) * own.texelBytes) != 0)
                return false;
        }
    }
    return true;
}

void Shapes::addRectangle(Corner first, Corner last) {
    Corner across = first, below = first;
    across.x = last.x;
    across.u = last.u;
    below.y = last.y;
    below.v = last.v;
    corners.insert(corners.end(), {first, across, last, first, last, below});
}

void Shapes::blendWith(VkBlendFactor source, VkBlendFactor target, VkBlendFactor sourceAlpha,
                       VkBlendFactor targetAlpha) {
    blend = {VK_TRUE, source, target, VK_BLEND_OP_ADD, sourceAlpha, targetAlpha, VK_BLEND_OP_ADD, 0xf};
}

Shapes randomShapes(Dice& dice, const Rect& target, const Picture& texture, bool withDepth) {
    Shapes shapes;
    shapes.shader = dice.pick(
        {Shader::Tinted, Shader::Textured, Shader::Textured, Shader::Textured, Shader::Premultiplying, Shader::CutOut});
    shapes.picture = &texture;
    shapes.sampler.magFilter = shapes.sampler.minFilter = dice.oneIn(4) ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
    for (VkSamplerAddressMode& mode : shapes.sampler.addressMode) {
        mode = dice.pick({VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                          VK_SAMPLER_ADDRESS_MODE_REPEAT, VK_SAMPLER_ADDRESS_MODE_REPEAT,
                          VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT});
    }
    chooseBlend(dice, shapes);
    if (dice.oneIn(4)) {
        shapes.scissor = {{dice.between(0, 40), dice.between(0, 20)},
                          {uint32_t(dice.between(1, target.right)), uint32_t(dice.between(1, target.bottom))}};
    }
    if (withDepth) {
        shapes.depthStencil = {!dice.oneIn(5), dice.oneIn(2),
                               dice.oneIn(2) ? VK_COMPARE_OP_LESS : VkCompareOp(dice.between(0, 7))};
    }
    dice.oneIn(3) ? addRandomTriangle(dice, target, shapes) : addRandomRectangle(dice, target, texture, shapes);
    return shapes;
}

VkStencilOpState randomStencilRule(Dice& dice) {
    const auto operation = [&] {
        return dice.oneIn(2) ? VK_STENCIL_OP_KEEP : dice.upTo(VK_STENCIL_OP_DECREMENT_AND_WRAP);
    };
    const auto mask = [&] { return dice.oneIn(3) ? dice.below(256) : 0xff; };
    return {
        operation(), operation(), operation(),  dice.oneIn(3) ? VK_COMPARE_OP_ALWAYS : dice.upTo(VK_COMPARE_OP_ALWAYS),
        mask(),      mask(),      dice.below(3)};
}

std::unique_ptr<Picture> randomTexture(Dice& dice, bool mayBeSrgb) {
    const VkFormat format = dice.pick({VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8_UNORM,
                                       mayBeSrgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM});
    auto picture = std::make_unique<Picture>(format, dice.pick({1, 2, 37, 150, 150}), dice.pick({1, 9, 50, 50}));
    picture->scribble(dice, dice.pick({0U, 0xff000000U, 0x00ffffffU}));
    if (format == VK_FORMAT_R8_UNORM && !dice.oneIn(4)) {
        const VkComponentSwizzle colour = dice.oneIn(2) ? VK_COMPONENT_SWIZZLE_ONE : VK_COMPONENT_SWIZZLE_R;
        picture->texture.swizzle = {colour, colour, colour, VK_COMPONENT_SWIZZLE_R};
    }
    return picture;
}

Pass passOnto(Picture& colour, Load load, Picture* depth) {
    Pass pass;
    pass.area = {{0, 0}, {colour.pixmap().width, colour.pixmap().height}};
    pass.colours[0] = {.pixmap = colour.pixmap(), .load = load, .contents = &colour.contents};
    if (depth)
        pass.depth = {
            .pixmap = depth->pixmap(), .load = Load::Clear, .store = false, .clear = {.depthStencil = {0.75F}}};
    return pass;
}

Studio::Studio(const RendererOptions& options, const Allocator& allocator)
    : renderer(Renderer::create(allocator, options)),
      vertexShader_(compile(scene_vert, VK_SHADER_STAGE_VERTEX_BIT, options.isa)),
      fragmentShaders_{compile(tinted_frag, VK_SHADER_STAGE_FRAGMENT_BIT, options.isa),
                       compile(textured_frag, VK_SHADER_STAGE_FRAGMENT_BIT, options.isa),
                       compile(premultiplying_frag, VK_SHADER_STAGE_FRAGMENT_BIT, options.isa),
                       compile(cut_out_frag, VK_SHADER_STAGE_FRAGMENT_BIT, options.isa)} {}

Studio::~Studio() {
    if (renderer) renderer->destroy();
    Program::destroy({}, vertexShader_);
    for (Program* program : fragmentShaders_) Program::destroy({}, program);
}

DrawState Studio::stateOf(const Shapes& shapes, const Rect& target, std::vector<Corner>& vertices) const {
    vertices = shapes.corners;
    for (Corner& vertex : vertices) {
        vertex.x = float((2.0 * vertex.x / target.right - 1) * vertex.w);
        vertex.y = float((2.0 * vertex.y / target.bottom - 1) * vertex.w);
        vertex.depth *= vertex.w;
    }
    const auto count = uint32_t(vertices.size());
    vertices.resize(count + 2);  // the slack that kernels may read

    static constexpr uint8_t kPushConstants[kMaxPushConstantBytes]{};
    DrawState state{.vertexShader = vertexShader_,
                    .fragmentShader = shapes.program ? shapes.program : fragmentShaders_[int(shapes.shader)],
                    .resources = {.pushConstants = kPushConstants},
                    .indices = reinterpret_cast<const uint8_t*>(shapes.indices.data()),
                    .indexBytes = shapes.indices.size() * 2,
                    .raster = shapes.raster,
                    .scissor = shapes.scissor,
                    .depthStencil = shapes.depthStencil};
    state.attributes[0] = {VK_FORMAT_R32G32B32A32_SFLOAT, 0, offsetof(Corner, x)};
    state.attributes[1] = {VK_FORMAT_R32G32_SFLOAT, 0, offsetof(Corner, u)};
    state.attributes[2] = {VK_FORMAT_R32G32B32A32_SFLOAT, 0, offsetof(Corner, tint)};
    state.attributes[3] = {VK_FORMAT_R32_SFLOAT, 0, offsetof(Corner, size)};
    state.bindings[0] = {reinterpret_cast<const uint8_t*>(vertices.data()), count * sizeof(Corner), sizeof(Corner)};
    state.raster.viewport = {0, 0, float(target.right), float(target.bottom), 0, 1};
    state.blend.attachments[0] = shapes.blend;
    return state;
}

void Studio::draw(const Shapes& shapes, const Rect& target) {
    std::vector<Corner> vertices;
    DrawState state = stateOf(shapes, target, vertices);
    const Descriptor descriptor{shapes.picture ? &shapes.picture->texture : nullptr, &shapes.sampler};
    state.resources.sets[0] = &descriptor;
    const bool indexed = !shapes.indices.empty();
    renderer->draw(state, {.indexed = indexed,
                           .count = uint32_t(indexed ? shapes.indices.size() : shapes.corners.size()),
                           .instanceCount = shapes.instances});
}

VkResult Studio::render(const Pass& pass, const std::vector<Shapes>& scene) {
    const Pixmap& pixmap = pass.colours[0].pixmap;
    renderer->beginPass(pass);
    for (const Shapes& shapes : scene) draw(shapes, pixmap.bounds());
    return renderer->endPass();
}

}  // namespace vitrine::raster::test
