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

uint32_t pixelAt(const FixedTexture& texture, int32_t x, int32_t y) {
    uint32_t texel;
    std::memcpy(&texel, texture.row(y) + size_t(x) * texture.texelBytes, sizeof texel);
    uint32_t pixel = texture.setBits;
    for (int shift = 0; shift < 32; shift += 8) {
        const uint32_t source = texture.pattern >> shift & 0xff;
        if (source != kZeroByte) pixel |= (texel >> (8 * source) & 0xff) << shift;
    }
    return texture.premultiplies ? multiplyPixel(pixel, (pixel >> 24) * kEachByte | kAlphaByte) : pixel;
}

// Interfaces draw their plain shapes with every corner at one white texel. Folds such a texel into the tint.
[[gnu::noinline]] bool foldSingleTexel(const FixedTexture& texture, const CornerTexels& texels, bool targetIsSrgb,
                                       Paint& paint) {
    int32_t first[2], last[2];
    for (int axis = 0; axis < 2; ++axis) {
        const float reach = texture.magnifiesLinearly ? float(0.5 - kTolerance) : 0;
        const float centre = texels.at[axis][0];
        if (!(centre - reach >= 0 && centre + reach < float(texture.size[axis]))) return false;
        first[axis] = int32_t(centre - reach);
        last[axis] = int32_t(centre + reach);
    }
    const uint32_t pixel = pixelAt(texture, first[0], first[1]);
    if ((last[0] != first[0] || last[1] != first[1]) &&
        (pixelAt(texture, last[0], first[1]) != pixel || pixelAt(texture, first[0], last[1]) != pixel ||
         pixelAt(texture, last[0], last[1]) != pixel)) {
        return false;
    }
    if (pixel == kWhite) return true;
    if (paint.tintVaries || targetIsSrgb) return false;
    paint.tint = multiplyPixel(pixel, paint.tint);
    return true;
}

// The interpolating kernel clamps or repeats; other modes are the same as clamping until the filter meets an edge.
bool chooseAddressing(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels,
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

// The row kernels test depth only where it is the same throughout.
inline bool suitsRows(const Primitive& primitive, const FixedState& fixed) {
    const float depth = primitive.corners[0]->depth;
    return !fixed.depth.tests || (primitive.shape == Shape::Rectangle && depth == primitive.corners[1]->depth &&
                                  depth == primitive.corners[2]->depth);
}

PaintKind chooseUntextured(const Primitive& primitive, const FixedState& fixed, const Paint& paint) {
    return !paint.tintVaries && suitsRows(primitive, fixed) ? PaintKind::Solid : PaintKind::Interpolated;
}

// Whether a row kernel could draw it, if its texture lies square to the target.
[[gnu::always_inline]] inline bool suitsTexturedRows(const Primitive& primitive, const FixedState& fixed,
                                                     const Paint& paint) {
    return !paint.tintVaries && !fixed.texture.premultiplies &&
           (primitive.shape == Shape::Rectangle || primitive.bounds.area() >= kLargeArea) && isAffine(primitive) &&
           suitsRows(primitive, fixed);
}

// Most glyphs and icons are upright and one to one, which their vertices already tell.
bool mapAsSprite(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    const auto& [a, b, c] = primitive.corners;
    const uint32_t offset = a->spriteOffset;
    if (offset != b->spriteOffset || offset != c->spriteOffset || !suitsTexturedRows(primitive, fixed, paint)) {
        return false;
    }
    // kNotASprite lies outside every texture.
    const int32_t dx = int16_t(offset), dy = int16_t(offset >> 16);
    const Rect& bounds = primitive.bounds;
    paint.start[0] = dx * kOneTexel;
    paint.start[1] = dy * kOneTexel;
    paint.step[0] = paint.step[1] = kOneTexel;
    paint.textured = Rect{-dx, -dy, fixed.texture.size[0] - dx, fixed.texture.size[1] - dy}.contains(bounds);
    return paint.textured;
}

[[gnu::noinline]] PaintKind chooseTextured(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    const FixedTexture& texture = fixed.texture;
    const CornerTexels texels(primitive, texture);
    if (texels.areEqual() && foldSingleTexel(texture, texels, fixed.targetIsSrgb, paint)) {
        return chooseUntextured(primitive, fixed, paint);
    }

    paint.textured = true;
    paint.filtered = texture.magnifiesLinearly;
    if (texture.minifiesWithStages || texture.minifiesLinearly != texture.magnifiesLinearly) {
        if (!isAffine(primitive)) return PaintKind::Stages;
        if (minifies(primitive, texels)) {
            if (texture.minifiesWithStages) return PaintKind::Stages;
            paint.filtered = texture.minifiesLinearly;
        }
    }
    if (suitsTexturedRows(primitive, fixed, paint) && mapToRows(primitive, texture, texels, paint)) return paint.kind;
    return chooseAddressing(primitive, texture, texels, paint) ? PaintKind::Interpolated : PaintKind::Stages;
}

// Eight linear bits are too few for the darks of an sRGB target.
[[gnu::noinline]] void findLinearTint(const Vertex& vertex, const TintRecipe& recipe, Paint& paint) {
    const auto varying = [&](int byte) {
        return recipe.varying[byte] == TintRecipe::kNone ? 1 : vertex.varyings()[recipe.varying[byte]];
    };
    for (int byte = 0; byte < 4; ++byte) {
        const float value =
            varying(byte) * recipe.constant[byte] * (recipe.timesVaryingAlpha && byte < 3 ? varying(3) : 1);
        paint.linearTint[byte] = uint16_t(std::lrint(std::clamp(value, 0.0F, 1.0F) * kLargestLinear12));
    }
}

bool isOpaque(const Primitive& primitive, const FixedState& fixed, const Paint& paint) {
    if (paint.textured && fixed.texture.fullBytes < kAlphaByte) return false;
    if (fixed.targetIsSrgb) return paint.linearTint[3] == kLargestLinear12;
    return (paint.tintVaries ? paint.tint & primitive.corners[1]->tint & primitive.corners[2]->tint : paint.tint) >=
           kAlphaByte;
}

}  // namespace

void choosePaint(const Primitive& primitive, Paint& paint) {
    paint.kind = PaintKind::Stages;
    if (!primitive.draw->fixed || !primitive.tintsFit) return;
    const FixedState& fixed = *primitive.draw->fixed;
    const TintRecipe& recipe = fixed.tint;

    paint.tint = primitive.corners[0]->tint;
    paint.tintVaries =
        !fixed.tintIsFlat && (paint.tint != primitive.corners[1]->tint || paint.tint != primitive.corners[2]->tint);
    paint.textured = paint.filtered = paint.repeats = paint.transposed = false;
    if ((recipe.timesVaryingAlpha || fixed.targetIsSrgb) && !fixed.tintIsFlat) {
        const bool colour = colourVaries(primitive, recipe), alpha = varies(primitive, recipe.varying[3]);
        // The product of two things that vary is not linear, and the sRGB kernel takes one tint.
        if (fixed.targetIsSrgb ? colour || alpha : colour && alpha) return;
    }
    if (fixed.targetIsSrgb) findLinearTint(*primitive.corners[0], recipe, paint);

    if (!fixed.texture.data) {
        paint.kind = chooseUntextured(primitive, fixed, paint);
    } else {
        paint.kind = mapAsSprite(primitive, fixed, paint) ? PaintKind::Copy : chooseTextured(primitive, fixed, paint);
    }
    if (fixed.targetIsSrgb && !paint.isRowByRow()) paint.kind = PaintKind::Stages;

    const bool hidesTarget = fixed.blend.mode != BlendMode::Add && fixed.blend.writtenBits == kWhite;
    paint.blend = hidesTarget && isOpaque(primitive, fixed, paint) ? BlendMode::Replace : fixed.blend.mode;
}

}  // namespace vitrine::raster
