#include "raster/fragment/row_shader.h"

#include "raster/base/four.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "raster/base/assert.h"

namespace vitrine::raster {
namespace {

// Blocks are rectangles, so a triangle whose rows are shorter than this on average would waste most of their lanes.
constexpr int64_t kShortestRows = 8;

constexpr uint32_t kWordsBeforeVaryings = (sizeof(Vertex) - offsetof(Vertex, depth)) / 4;

bool readsTargetAlpha(VkBlendFactor factor) {
    return factor == VK_BLEND_FACTOR_DST_ALPHA || factor == VK_BLEND_FACTOR_ONE_MINUS_DST_ALPHA ||
           factor == VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
}

bool suitsBlocks(const Primitive& primitive) {
    const auto& [a, b, c] = primitive.corners;
    if (primitive.shape != Shape::Triangle) return isUprightCorner(*a, *b, *c);
    const auto [top, bottom] = std::minmax({a->y, b->y, c->y});
    return std::abs(doubledArea(*a, *b, *c)) >= 2 * kShortestRows * kSubpixels * (bottom - top);
}

}  // namespace

bool RowShader::isBuilt() { return true; }

bool RowShader::suits(const Pass& pass, const Draw& draw) {
    const Pixmap& target = pass.colours[0].pixmap;
    if (!draw.shader || !draw.shader->tape() || !target.data || draw.mustRun || draw.needsQuads != SlowPath::None ||
        draw.alphaToCoverage || draw.alphaToOne) {
        return false;
    }
    // An RGB565 tile is drawn in BGRA, whose alpha is not the one that such a target has.
    const VkPipelineColorBlendAttachmentState& blend = draw.blend.attachments[0];
    if (target.format == VK_FORMAT_R5G6B5_UNORM_PACK16 && blend.blendEnable &&
        (readsTargetAlpha(blend.srcColorBlendFactor) || readsTargetAlpha(blend.dstColorBlendFactor))) {
        return false;
    }
    // A wider channel would show that sums were rearranged, and that filter weights have seven bits.
    const Format& format = formatOf(target.format);
    return !format.isInteger() && format.bits[0] <= 16;
}

bool RowShader::prepare(const Primitive& primitive, const Pixmap& target) {
    VITRINE_ASSERT(primitive.draw->shader && primitive.draw->shader->tape());
    if (!isAffine(primitive) || !suitsBlocks(primitive)) return false;
    const Draw& draw = *primitive.draw;
    const shader::Tape& tape = *draw.shader->tape();
    bool isLikeLast = std::exchange(draw_, &draw) == &draw && job_.output.target.format == target.format;
    if (!isLikeLast) prepareOutput(draw, target);
    job_.output.target = target;
    job_.originX = primitive.corners[0]->x >> kSubpixelBits;
    job_.originY = primitive.corners[0]->y >> kSubpixelBits;
    if (!findInputs(primitive, tape, isLikeLast)) return false;

    const Rect& bounds = primitive.bounds;
    const Rect pixels{bounds.left - job_.originX, bounds.top - job_.originY, bounds.right - job_.originX,
                      bounds.bottom - job_.originY};
    const Numeric numeric = job_.output.format->numeric;
    shader::RowProgram* program =
        specializer_.find({&tape, draw.bound, values_, pixels, numeric == Numeric::Unorm || numeric == Numeric::Srgb,
                           job_.output.takesBytes, options_.samplesRows},
                          isLikeLast);
    if (!program || !program->aim(values_, tape.varyingCount + shader::BuiltInInputCount, pixels)) return false;
    job_.program = program;
    job_.boundsCells = options_.boundsCells && !program->samples && !program->needsBlocks;
    return true;
}

void RowShader::prepareOutput(const Draw& draw, const Pixmap& target) {
    const VkPipelineColorBlendAttachmentState& state = draw.blend.attachments[0];
    const Format& format = formatOf(target.format);
    RowOutput& output = job_.output;
    output = {
        target, &state, draw.blend.constants, &format, state.colorWriteMask & draw.shader->tape()->writtenChannels,
        false,  {}};
    if (!format.is8888()) return;
    output.blend = classifyBlend(state, output.writeMask, format);
    output.takesBytes =
        format.numeric == Numeric::Unorm && (output.blend.mode != BlendMode::Other || isSumOfFactors(state));
}

inline bool RowShader::takeConstants(const Primitive& primitive, uint32_t varyingCount) {
    const auto wordsOf = [&](int corner, size_t first) { return loadFour(&primitive.corners[corner]->depth + first); };
    Four changes{}, matters{0, 0, ~0U, ~0U};
    for (size_t first = 0; first < kWordsBeforeVaryings + varyingCount; first += 4) {
        const Four words = wordsOf(0, first);
        const Four constants = words | ~Four((words == wordsOf(1, first)) & (words == wordsOf(2, first)));
        changes |= (constants ^ loadFour(constants_ + first)) & std::exchange(matters, ~Four{});
        storeFour(constants_ + first, constants);
    }
    return commonBits(~changes) == UINT32_MAX;
}

inline bool RowShader::findInputs(const Primitive& primitive, const shader::Tape& tape, bool& isLikeLast) {
    const auto& [a, b, c] = primitive.corners;
    const WeightSlopes<float> slopes(primitive.corners);
    const float toCentreX = float(kPixelCentre - (a->x & (kSubpixels - 1))) / kSubpixels;
    const float toCentreY = float(kPixelCentre - (a->y & (kSubpixels - 1))) / kSubpixels;
    const auto across = [&](float first, float second, float third) {
        if (first == second && first == third) return Affine{first, 0, 0};
        const float perX = (second - first) * slopes.alongX[0] + (third - first) * slopes.alongX[1];
        const float perY = (second - first) * slopes.alongY[0] + (third - first) * slopes.alongY[1];
        return Affine{first + (perX * toCentreX + perY * toCentreY), perX, perY};
    };

    const Draw& draw = *primitive.draw;
    isLikeLast &= takeConstants(primitive, tape.varyingCount);
    if (!isLikeLast) {
        changingCount_ = 0;
        for (uint32_t i = 0; i < tape.varyingCount; ++i) {
            values_[i] = {a->varyings()[i], 0, 0};
            if (constants_[kWordsBeforeVaryings + i] == UINT32_MAX) changing_[changingCount_++] = uint8_t(i);
        }
    }
    for (const uint32_t i : std::span(changing_, changingCount_)) {
        const float first = a->varyings()[i];
        const Affine value = draw.varyings[i].interpolation == Interpolation::Flat
                                 ? Affine{first, 0, 0}
                                 : across(first, b->varyings()[i], c->varyings()[i]);
        if (!value.axes() || value.axes() != values_[i].axes()) isLikeLast = false;
        values_[i] = value;
    }
    if (!tape.usesBuiltIns) return true;

    isLikeLast = false;
    Affine* const builtIns = values_ + tape.varyingCount;
    Affine* const fragCoord = builtIns + shader::InputFragCoord;
    fragCoord[0] = {float(job_.originX) + 0.5F, 1, 0};
    fragCoord[1] = {float(job_.originY) + 0.5F, 0, 1};
    fragCoord[2] = across(a->depth, b->depth, c->depth).scaled(1, primitive.depthBias);
    fragCoord[3] = {a->inverseW, 0, 0};
    builtIns[shader::InputFrontFacing] = {std::bit_cast<float>(primitive.frontFacing ? UINT32_MAX : 0), 0, 0};
    // A depth that has to be clamped is not affine.
    const float nearest = std::min({a->depth, b->depth, c->depth}), farthest = std::max({a->depth, b->depth, c->depth});
    return nearest + primitive.depthBias >= draw.nearestDepth && farthest + primitive.depthBias <= draw.farthestDepth;
}

void RowShader::shade(const Rect& area, const Spans* spans) { VITRINE_FOR_ISA(isa_, shadeRows)(job_, area, spans); }

}  // namespace vitrine::raster
