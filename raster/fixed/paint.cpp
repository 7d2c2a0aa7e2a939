#include "raster/fixed/paint.h"

#include <cmath>

#include "raster/fixed/texel_mapping.h"
#include "raster/image/srgb.h"

namespace vitrine::raster {
namespace {

// Triangles smaller than this are not worth examining for a row kernel.
constexpr int32_t kLargeArea = 1024;

bool varies(const Primitive& primitive, uint8_t varying) {
    if (varying == TintRecipe::kNone) return false;
    const float value = primitive.corners[0]->varyings()[varying];
    return value != primitive.corners[1]->varyings()[varying] || value != primitive.corners[2]->varyings()[varying];
}

bool colourVaries(const Primitive& primitive, const TintRecipe& recipe) {
    return varies(primitive, recipe.varying[0]) || varies(primitive, recipe.varying[1]) ||
           varies(primitive, recipe.varying[2]);
}

uint32_t texelAt(const TextureLevel& level, int32_t x, int32_t y) {
    uint32_t texel;
    std::memcpy(&texel, level.row(y) + size_t(x) * level.texelBytes, sizeof texel);
    return level.texelBytes == 1 ? texel & 0xff : texel;
}

uint32_t pixelOf(const FixedTexture& texture, uint32_t texel) {
    uint32_t pixel = texture.layout.setBits;
    for (int shift = 0; shift < 32; shift += 8) {
        const uint32_t source = texture.layout.pattern >> shift & 0xff;
        if (source != kZeroByte) pixel |= (texel >> (8 * source) & 0xff) << shift;
    }
    return texture.premultiplies ? multiplyPixel(pixel, (pixel >> 24) * kEachByte | kAlphaByte) : pixel;
}

PaintKind refuse(Paint& paint, SlowPath reason) {
    paint.reason = reason;
    return PaintKind::Stages;
}

// Interfaces draw their plain shapes with every corner at one white texel. Folds such a texel into the tint.
[[gnu::noinline]] bool foldSingleTexel(const FixedState& fixed, const CornerTexels& texels, Paint& paint) {
    const FixedTexture& texture = fixed.texture;
    int32_t first[2]{}, last[2]{};
    for (int axis = 0; axis < 2 && !texture.isOneTexel; ++axis) {
        const float reach = texture.magnifiesLinearly ? float(0.5 - kTolerance) : 0;
        const float centre = texels.at[axis][0];
        if (!(centre - reach >= 0 && centre + reach < float(texture.base.size[axis]))) return false;
        first[axis] = int32_t(centre - reach);
        last[axis] = int32_t(centre + reach);
    }
    const uint32_t texel = texelAt(texture.base, first[0], first[1]);
    if (texelAt(texture.base, last[0], first[1]) != texel || texelAt(texture.base, first[0], last[1]) != texel ||
        texelAt(texture.base, last[0], last[1]) != texel) {
        return false;
    }
    const uint32_t pixel = pixelOf(texture, texel);
    if (pixel == kWhite) return true;
    if (paint.tintVaries || fixed.targetIsSrgb || fixed.alphaTest != FixedFunction::AlphaTest::None) return false;
    paint.tint = multiplyPixel(pixel, paint.tint);
    return true;
}

// The interpolating kernel clamps or repeats; other modes are the same as clamping until the filter meets an edge.
bool chooseAddressing(const Primitive& primitive, const TextureLevel& texture, const CornerTexels& texels,
                      Paint& paint) {
    for (int axis = 0; axis < 2; ++axis) {
        const VkSamplerAddressMode mode = texture.addressMode[axis];
        if (mode == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE) continue;
        const bool mirrors = mode != VK_SAMPLER_ADDRESS_MODE_REPEAT && mode != VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
        const float margin = mirrors ? 0 : 0.5F;
        if (texels.lieWithin(axis, primitive.shape, margin, float(texture.size[axis]) - margin)) continue;
        if (mode != VK_SAMPLER_ADDRESS_MODE_REPEAT) return false;
        paint.repeats = true;
    }
    return true;
}

// Rows have their depth tested as whole runs, which takes one depth throughout.
[[gnu::always_inline]] inline bool suitsRows(const Primitive& primitive) {
    return !primitive.draw->depth.tests || hasOneDepth(primitive);
}

[[gnu::always_inline]] inline bool isSmallTriangle(const Primitive& primitive) {
    return primitive.shape == Shape::Triangle && primitive.bounds.width() * primitive.bounds.height() < kLargeArea;
}

// Whether a row kernel can follow what varies across it. Under multisampling, the centre of an edge's pixel may lie
// outside the primitive, where a gradient would overflow.
[[gnu::always_inline]] inline bool suitsVaryingRows(const Primitive& primitive, const Paint& paint) {
    return !isSmallTriangle(primitive) && isAffine(primitive) && suitsRows(primitive) &&
           (!paint.tintVaries || primitive.draw->samples == 1 || primitive.shape == Shape::Rectangle);
}

PaintKind chooseUntextured(const Primitive& primitive, const Paint& paint) {
    const bool hasRows = paint.tintVaries ? suitsVaryingRows(primitive, paint) : suitsRows(primitive);
    return hasRows ? PaintKind::Colour : PaintKind::Interpolated;
}

// Most glyphs and icons are upright and one to one, which their vertices already tell.
[[gnu::always_inline]] inline bool mapAsSprite(const Primitive& primitive, const TextureLevel& texture, Paint& paint) {
    const auto& [a, b, c] = primitive.corners;
    const uint32_t offset = a->spriteOffset;
    if (offset != b->spriteOffset || offset != c->spriteOffset || !suitsVaryingRows(primitive, paint)) return false;
    // kNotASprite lies outside every texture.
    const int32_t dx = int16_t(offset), dy = int16_t(offset >> 16);
    const auto bytes = ptrdiff_t(texture.texelBytes), pitch = ptrdiff_t(texture.rowPitch);
    paint.copy = {ptrdiff_t(size_t(dx) * bytes + size_t(dy) * pitch), bytes, pitch};
    paint.textured = Rect{-dx, -dy, texture.size[0] - dx, texture.size[1] - dy}.contains(primitive.bounds);
    return paint.textured;
}

[[gnu::noinline]] PaintKind chooseTextured(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    const FixedTexture& texture = fixed.texture;
    const CornerTexels texels(primitive, texture);
    if ((texture.isOneTexel || texels.areEqual()) && foldSingleTexel(fixed, texels, paint))
        return chooseUntextured(primitive, paint);

    paint.textured = true;
    paint.filtered = texture.magnifiesLinearly;
    paint.taps = kOneTap;
    if (texture.takesSeveralTaps || texture.minifiesLinearly != texture.magnifiesLinearly) {
        if (!isAffine(primitive) || !chooseTaps(primitive, texture, texels, paint))
            return refuse(paint, SlowPath::LevelOfDetail);
    }
    const bool suits = suitsVaryingRows(primitive, paint);
    if (suits && mapToRows(primitive, texture, texels, paint)) return paint.kind;
    if (paint.taps.level != 0 || paint.taps.count() > 1)
        return refuse(paint, suits ? SlowPath::AddressMode : SlowPath::LevelOfDetail);
    return chooseAddressing(primitive, texture.base, texels, paint) ? PaintKind::Interpolated
                                                                    : refuse(paint, SlowPath::AddressMode);
}

// A mesh's many small triangles can only go one way, which is worth finding quickly.
[[gnu::always_inline]] inline bool isPlainlyInterpolated(const Primitive& primitive, const FixedTexture& texture,
                                                         Paint& paint) {
    if (!isSmallTriangle(primitive) || !texture.alwaysClamps || !varies(primitive, texture.coordinates.varying[0]))
        return false;
    paint.textured = true;
    paint.filtered = texture.magnifiesLinearly;
    return true;
}

// Eight linear bits are too few for the darks of an sRGB target.
[[gnu::noinline]] void findLinearTint(const Vertex& vertex, const TintRecipe& recipe, Paint& paint) {
    const auto varying = [&](int byte) {
        return recipe.varying[byte] == TintRecipe::kNone ? 1 : vertex.varyings()[recipe.varying[byte]];
    };
#pragma GCC unroll 4
    for (int byte = 0; byte < 4; ++byte) {
        const float value =
            varying(byte) * recipe.constant[byte] * (recipe.timesVaryingAlpha && byte < 3 ? varying(3) : 1);
        paint.linearTint[byte] =
            value > 0 ? uint16_t((int32_t(std::min(value, 1.0F) * (2 * kLargestLinear12)) + 1) / 2) : 0;
    }
}

// The same test for every fragment becomes none at all, and under one tint any test is one of the texel's alpha.
[[gnu::noinline]] PaintKind chooseAlphaTest(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    float lowest = 1, highest = 1;
    if (fixed.alphaTest == FixedFunction::AlphaTest::Output) {
        const auto alphaAt = [&](int corner) {
            const uint8_t varying = fixed.tint.varying[3];
            const Vertex& vertex = *primitive.corners[fixed.tintIsFlat ? 0 : corner];
            return fixed.tint.constant[3] * (varying == TintRecipe::kNone ? 1 : vertex.varyings()[varying]);
        };
        lowest = std::min({alphaAt(0), alphaAt(1), alphaAt(2)});
        highest = std::max({alphaAt(0), alphaAt(1), alphaAt(2)});
    }
    // A reference that is not a number discards all or nothing, by how the shader put it.
    if (std::isnan(fixed.lowestAlpha)) return refuse(paint, SlowPath::DiscardWithWrites);
    if (highest < fixed.lowestAlpha) return PaintKind::Discarded;
    const bool texelsVary = paint.textured && paint.layout.fullBytes < kAlphaByte;
    if (fixed.lowestAlpha <= (texelsVary ? 0 : lowest)) return paint.kind;
    if (lowest != highest || paint.tintVaries || primitive.draw->writesDepthOrStencil)
        return refuse(paint, SlowPath::DiscardWithWrites);
    paint.lowestTexelAlpha = uint8_t(std::clamp(std::ceil(fixed.lowestAlpha * 255 / highest), 1.0F, 255.0F));
    return paint.kind;
}

[[gnu::always_inline]] inline bool isOpaque(const Primitive& primitive, const Paint& paint) {
    if (paint.textured && paint.layout.fullBytes < kAlphaByte) return false;
    return (paint.tintVaries ? paint.tint & primitive.corners[1]->tint & primitive.corners[2]->tint : paint.tint) >=
           kAlphaByte;
}

// Stages, when neither of the two commonest kinds is plain to see.
[[gnu::always_inline]] inline PaintKind chooseAtAGlance(const Primitive& primitive, const FixedTexture& texture,
                                                        Paint& paint) {
    if (isPlainlyInterpolated(primitive, texture, paint)) return PaintKind::Interpolated;
    return mapAsSprite(primitive, texture.base, paint) ? PaintKind::Copy : PaintKind::Stages;
}

[[gnu::always_inline]] inline PaintKind chooseKind(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    if (!primitive.tintsFit) return refuse(paint, SlowPath::ColourRange);
    const TintRecipe& recipe = fixed.tint;
    if ((recipe.timesVaryingAlpha || fixed.targetIsSrgb) && !fixed.tintIsFlat) {
        const bool colour = colourVaries(primitive, recipe), alpha = varies(primitive, recipe.varying[3]);
        // The sRGB kernels take one tint, and the product of two things that vary is not linear.
        if (fixed.targetIsSrgb && (colour || alpha)) return refuse(paint, SlowPath::SrgbInterpolation);
        if (colour && alpha) return refuse(paint, SlowPath::Interpolation);
    }
    if (!fixed.texture.base.data) return chooseUntextured(primitive, paint);
    const PaintKind kind =
        fixed.isPlainlyTextured ? PaintKind::Stages : chooseAtAGlance(primitive, fixed.texture, paint);
    return kind != PaintKind::Stages ? kind : chooseTextured(primitive, fixed, paint);
}

[[gnu::noinline]] void chooseInFull(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    paint.kind = chooseKind(primitive, fixed, paint);
    if (paint.kind == PaintKind::Stages) return;
    if (fixed.targetIsSrgb) {
        findLinearTint(*primitive.corners[0], fixed.tint, paint);
        if (!paint.isRowByRow() || (paint.textured && fixed.texture.premultiplies) ||
            (paint.kind == PaintKind::Affine && filtersInLinearLight(paint))) {
            paint.kind = refuse(paint, SlowPath::SrgbInterpolation);
            return;
        }
    }
    if (fixed.alphaTest != FixedFunction::AlphaTest::None) paint.kind = chooseAlphaTest(primitive, fixed, paint);
    const bool hides = isOpaque(primitive, paint) && (!fixed.targetIsSrgb || paint.linearTint[3] == kLargestLinear12);
    paint.blend = hides ? fixed.opaqueBlend : fixed.blend.mode;
}

}  // namespace

void choosePaint(const Primitive& primitive, Paint& paint) {
    if (!primitive.draw->fixed) {
        paint.kind = refuse(paint, primitive.draw->slowPath);
        return;
    }
    const FixedState& fixed = *primitive.draw->fixed;
    paint.tint = primitive.corners[0]->tint;
    paint.tintVaries =
        !fixed.tintIsFlat && (paint.tint != primitive.corners[1]->tint || paint.tint != primitive.corners[2]->tint);
    paint.textured = paint.filtered = paint.repeats = false;
    paint.lowestTexelAlpha = 0;
    paint.layout = fixed.texture.layout;
    if (!fixed.isPlainlyTextured || !primitive.tintsFit) return chooseInFull(primitive, fixed, paint);
    paint.kind = chooseAtAGlance(primitive, fixed.texture, paint);
    if (paint.kind == PaintKind::Stages) return chooseInFull(primitive, fixed, paint);
    paint.blend = isOpaque(primitive, paint) ? fixed.opaqueBlend : fixed.blend.mode;
}

}  // namespace vitrine::raster
