#include "raster/spans/paint.h"

#include <cmath>

#include "raster/image/srgb.h"

namespace vitrine::raster {
namespace {

constexpr int64_t kOneTexel = int64_t(1) << kTexelFractionBits;
// An error of less than half the filter's step changes no weight.
constexpr double kTolerance = 0.5 / (1 << kFilterBits);
// Triangles smaller than this are not worth examining for a row kernel.
constexpr int32_t kLargeArea = 1024;

// Texel coordinates at the corners, by axis.
struct CornerTexels {
    CornerTexels(const Primitive& primitive, const FixedTexture& texture) {
        for (int axis = 0; axis < 2; ++axis) {
            for (int corner = 0; corner < 3; ++corner) {
                at[axis][corner] = primitive.corners[corner]->varyings()[texture.varying[axis]] * texture.scale[axis];
            }
        }
    }

    bool areEqual() const {
        return at[0][0] == at[0][1] && at[0][0] == at[0][2] && at[1][0] == at[1][1] && at[1][0] == at[1][2];
    }

    // False for what is not a number.
    bool lieWithin(int axis, Shape shape, float low, float high) const {
        const float* values = at[axis];
        const auto within = [&](float value) { return value >= low && value <= high; };
        return within(values[0]) && within(values[1]) && within(values[2]) &&
               (shape == Shape::Triangle || within(values[1] + values[2] - values[0]));
    }

    float at[2][3];
};

// Texels for each pixel along x and along y, by axis of the texture. Only without perspective.
struct TexelSlopes {
    TexelSlopes(const Primitive& primitive, const CornerTexels& texels) {
        const WeightSlopes<double> weights(primitive.corners);
        for (int axis = 0; axis < 2; ++axis) {
            const double first = double(texels.at[axis][1]) - texels.at[axis][0];
            const double second = double(texels.at[axis][2]) - texels.at[axis][0];
            along[0][axis] = first * weights.alongX[0] + second * weights.alongX[1];
            along[1][axis] = first * weights.alongY[0] + second * weights.alongY[1];
        }
    }

    bool minify() const {
        const auto squared = [](const double(&slope)[2]) { return slope[0] * slope[0] + slope[1] * slope[1]; };
        return std::max(squared(along[0]), squared(along[1])) > 1.0001;
    }

    double along[2][2];
};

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
    return texture.premultiplies ? multiplyPixel(pixel, (pixel >> 24) * 0x010101 | kAlphaByte) : pixel;
}

// Interfaces draw their plain shapes with every corner at one white texel. Folds such a texel into the tint.
bool foldSingleTexel(const FixedTexture& texture, const CornerTexels& texels, bool targetIsSrgb, Paint& paint) {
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

bool readsOneToOne(double start, double step, int32_t firstPixel, int32_t pixels, int32_t size, bool filtered,
                   int32_t& offset) {
    const double drift = (step - 1) * (pixels - 1);
    // With the half texel that the filter takes off put back, this is the texel that the first pixel lies in.
    const double within = filtered ? start + 0.5 : start;
    const auto texel = int32_t(within);
    const double margin = filtered ? 0.5 - kTolerance : kTolerance;
    const double low = within - texel + std::min(drift, 0.0), high = within - texel + std::max(drift, 0.0);
    offset = texel - firstPixel;
    return low >= margin && high <= 1 - margin && texel + pixels <= size;
}

// Copy or Scaled, when the texture lies square to the target and is read no further out than its filter reaches.
bool mapToRows(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels, Paint& paint) {
    const TexelSlopes slopes(primitive, texels);
    const Rect& bounds = primitive.bounds;
    const int32_t firstPixel[2]{bounds.left, bounds.top}, pixels[2]{bounds.width(), bounds.height()};
    const int32_t origin[2]{primitive.corners[0]->x, primitive.corners[0]->y};
    double distance[2], starts[2];
    for (int axis = 0; axis < 2; ++axis) {
        distance[axis] = (firstPixel[axis] * kSubpixels + kPixelCentre - origin[axis]) * (1.0 / kSubpixels);
    }

    int32_t offsets[2];
    bool oneToOne = true;
    for (int axis = 0; axis < 2; ++axis) {
        const double step = slopes.along[axis][axis], skew = slopes.along[1 - axis][axis];
        const double first = texels.at[axis][0] + step * distance[axis] + skew * distance[1 - axis];
        const double last = first + step * (pixels[axis] - 1), size = texture.size[axis];
        if (!(std::abs(skew) * pixels[1 - axis] < kTolerance && std::abs(step) <= (axis ? size : kMaxRowScale) &&
              first >= 0 && first <= size && last >= 0 && last <= size)) {
            return false;
        }
        starts[axis] = paint.filtered ? first - 0.5 : first;
        oneToOne = oneToOne && readsOneToOne(starts[axis], step, firstPixel[axis], pixels[axis], texture.size[axis],
                                             paint.filtered, offsets[axis]);
    }
    // An sRGB texture is filtered in linear light, and a border is not in the texture.
    if (!oneToOne &&
        ((texture.isSrgb && paint.filtered) || texture.addressMode[0] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER ||
         texture.addressMode[1] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER)) {
        return false;
    }

    paint.kind = oneToOne ? PaintKind::Copy : PaintKind::Scaled;
    for (int axis = 0; axis < 2; ++axis) {
        if (oneToOne) {
            paint.step[axis] = kOneTexel;
            paint.start[axis] = offsets[axis] * kOneTexel;
            continue;
        }
        // Rounds the filter's weight to the nearest, and keeps a pixel on a texel's edge from falling short of it.
        const double rounding = paint.filtered ? kTolerance : 0x1p-12;
        paint.step[axis] = int64_t(slopes.along[axis][axis] * double(kOneTexel));
        paint.start[axis] =
            int64_t((starts[axis] + rounding) * double(kOneTexel)) - firstPixel[axis] * paint.step[axis];
    }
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
bool suitsRows(const Primitive& primitive, const FixedState& fixed) {
    const float depth = primitive.corners[0]->depth;
    return !fixed.depth.tests || (primitive.shape == Shape::Rectangle && depth == primitive.corners[1]->depth &&
                                  depth == primitive.corners[2]->depth);
}

PaintKind chooseUntextured(const Primitive& primitive, const FixedState& fixed, const Paint& paint) {
    return !paint.tintVaries && suitsRows(primitive, fixed) ? PaintKind::Solid : PaintKind::Interpolated;
}

PaintKind chooseTextured(const Primitive& primitive, const FixedState& fixed, Paint& paint) {
    const FixedTexture& texture = fixed.texture;
    const CornerTexels texels(primitive, texture);
    if (texels.areEqual() && foldSingleTexel(texture, texels, fixed.targetIsSrgb, paint)) {
        return chooseUntextured(primitive, fixed, paint);
    }

    paint.textured = true;
    paint.filtered = texture.magnifiesLinearly;
    const bool affine = isAffine(primitive);
    if (texture.minifiesWithStages || texture.minifiesLinearly != texture.magnifiesLinearly) {
        if (!affine) return PaintKind::Stages;
        if (TexelSlopes(primitive, texels).minify()) {
            if (texture.minifiesWithStages) return PaintKind::Stages;
            paint.filtered = texture.minifiesLinearly;
        }
    }
    const bool worthMapping =
        primitive.shape == Shape::Rectangle || primitive.bounds.width() * primitive.bounds.height() >= kLargeArea;
    if (affine && worthMapping && !paint.tintVaries && !texture.premultiplies && suitsRows(primitive, fixed) &&
        mapToRows(primitive, texture, texels, paint)) {
        return paint.kind;
    }
    return chooseAddressing(primitive, texture, texels, paint) ? PaintKind::Interpolated : PaintKind::Stages;
}

// Eight linear bits are too few for the darks of an sRGB target.
void findLinearTint(const Vertex& vertex, const TintRecipe& recipe, Paint& paint) {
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
    if (paint.textured && fixed.texture.setBits < kAlphaByte) return false;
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
    paint.textured = paint.filtered = paint.repeats = false;
    if ((recipe.timesVaryingAlpha || fixed.targetIsSrgb) && !fixed.tintIsFlat) {
        const bool colour = colourVaries(primitive, recipe), alpha = varies(primitive, recipe.varying[3]);
        // The product of two things that vary is not linear, and the sRGB kernel takes one tint.
        if (fixed.targetIsSrgb ? colour || alpha : colour && alpha) return;
    }
    if (fixed.targetIsSrgb) findLinearTint(*primitive.corners[0], recipe, paint);

    paint.kind =
        fixed.texture.data ? chooseTextured(primitive, fixed, paint) : chooseUntextured(primitive, fixed, paint);
    if (fixed.targetIsSrgb && !paint.isRowByRow()) paint.kind = PaintKind::Stages;

    constexpr uint32_t kAllWeighted = 0x03030303;
    const bool hidesTarget = fixed.blend == Blend::Premultiplied || fixed.weightPattern == kAllWeighted;
    paint.blend = hidesTarget && isOpaque(primitive, fixed, paint) ? Blend::Replace : fixed.blend;
}

}  // namespace vitrine::raster
