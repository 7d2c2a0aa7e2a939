// Small scenes, drawn by the renderer without the Vulkan API.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "raster/image/layout.h"
#include "raster/renderer.h"
#include "tests/dice.h"
#include "tests/raster/isas.h"

namespace vitrine::raster::test {

using Colour = std::array<double, 4>;

using vitrine::test::Dice;

struct Picture {
    Picture(VkFormat format, int width, int height, uint32_t samples = 1, uint32_t levels = 1);
    Picture(const Picture&) = delete;

    const Pixmap& pixmap() const { return texture.levels[0]; }
    Rect area() const { return {0, 0, int32_t(pixmap().width), int32_t(pixmap().height)}; }
    uint32_t at(int x, int y) const;
    // Each texel is random, with `setBits` set.
    void scribble(Dice& dice, uint32_t setBits = 0);
    bool hasSamePixels(const Picture& other) const;

    Allocator allocator;
    ImageContents contents{allocator};
    std::vector<uint8_t> bytes;
    Texture texture;
};

// In pixels; the scene turns them into clip coordinates.
struct Corner {
    float x, y, depth = 0.5, w = 1;
    float u = 0, v = 0;
    std::array<float, 4> tint{1, 1, 1, 1};
    float size = 1;
};

// CutOut is Textured, and discards where alpha is below kCutOutAlpha.
enum class Shader : uint8_t { Tinted, Textured, Premultiplying, CutOut };
constexpr double kCutOutAlpha = 0.3;

struct Shapes {
    void addRectangle(Corner first, Corner last);
    void blendWith(VkBlendFactor source, VkBlendFactor target, VkBlendFactor sourceAlpha, VkBlendFactor targetAlpha);

    std::vector<Corner> corners;
    std::vector<uint16_t> indices;
    Shader shader = Shader::Tinted;
    // In place of `shader`.
    const Program* program = nullptr;
    const Picture* picture = nullptr;
    Sampler sampler;
    RasterState raster;
    VkRect2D scissor{{0, 0}, {kMaxImageSize, kMaxImageSize}};
    DepthStencilState depthStencil;
    VkPipelineColorBlendAttachmentState blend{.colorWriteMask = 0xf};
    uint32_t instances = 1;
};

// A few rectangles and triangles that lean towards what the span kernels specialise in.
Shapes randomShapes(Dice& dice, const Rect& target, const Picture& texture, bool withDepth);
VkStencilOpState randomStencilRule(Dice& dice);
std::unique_ptr<Picture> randomTexture(Dice& dice, bool mayBeSrgb);

Pass passOnto(Picture& colour, Load load, Picture* depth = nullptr);

class Studio {
public:
    explicit Studio(const RendererOptions& options, const Allocator& allocator = {});
    Studio(const Studio&) = delete;
    ~Studio();

    // For a target of this size, without descriptors. It points into `shapes` and `vertices`.
    DrawState stateOf(const Shapes& shapes, const Rect& target, std::vector<Corner>& vertices) const;
    // Within a pass over a target of this size.
    void draw(const Shapes& shapes, const Rect& target);
    VkResult render(const Pass& pass, const std::vector<Shapes>& scene);

    Renderer* renderer;

private:
    Program* vertexShader_;
    Program* fragmentShaders_[4];
};

}  // namespace vitrine::raster::test
