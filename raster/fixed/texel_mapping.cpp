#include "raster/fixed/texel_mapping.h"

#include <algorithm>
#include <cmath>

namespace vitrine::raster {
namespace {

// Texels for each pixel along x and along y, by axis of the texture.
struct TexelSlopes {
    TexelSlopes(const Primitive& primitive, const CornerTexels& texels) {
        const WeightSlopes<double> weights(primitive.corners);
#pragma GCC unroll 2
        for (int axis = 0; axis < 2; ++axis) {
            const double first = double(texels.at[axis][1]) - texels.at[axis][0];
            const double second = double(texels.at[axis][2]) - texels.at[axis][0];
            along[0][axis] = first * weights.alongX[0] + second * weights.alongX[1];
            along[1][axis] = first * weights.alongY[0] + second * weights.alongY[1];
        }
    }

    double along[2][2];
};

// Whether each pixel along one axis of the target reads one whole texel, the next one up or down by `direction`.
// That holds throughout when the corners all lie the same whole distance from their texels.
bool stepsByOne(const Primitive& primitive, int axis, const float (&texels)[3], int32_t size, int32_t direction,
                bool filtered, int32_t& start) {
    const auto distanceOf = [&](int corner) {
        const Vertex& vertex = *primitive.corners[corner];
        return texels[corner] - float(direction * (axis ? vertex.y : vertex.x)) / kSubpixels;
    };
    const float first = distanceOf(0), second = distanceOf(1), third = distanceOf(2);
    constexpr int32_t kBias = 1 << 15;  // keeps the value positive, where truncation rounds down
    if (!(std::abs(first) < kBias)) return false;
    const int32_t whole = int32_t(first + (kBias + 0.5F)) - kBias;
    const auto reach = float(filtered ? kTolerance : 0.5 - kTolerance);
    const auto isNear = [&](float distance) { return std::abs(distance - float(whole)) < reach; };
    if (!isNear(first) || !isNear(second) || !isNear(third) || !isNear(second + third - first)) return false;

    const Rect& bounds = primitive.bounds;
    start = direction > 0 ? whole : whole - 1;
    const auto isInside = [&](int32_t pixel) { return uint32_t(start + direction * pixel) < uint32_t(size); };
    return isInside(axis ? bounds.top : bounds.left) && isInside((axis ? bounds.bottom : bounds.right) - 1);
}

bool mapOneToOne(const Primitive& primitive, const TextureLevel& texture, const CornerTexels& texels,
                 const TexelSlopes& slopes, Paint& paint) {
    paint.copy.origin = 0;
    for (int axis = 0; axis < 2; ++axis) {
        const int followed = axis ^ paint.transposed;
        const int32_t direction = slopes.along[axis][followed] < 0 ? -1 : 1;
        int32_t start = 0;
        if (!stepsByOne(primitive, axis, texels.at[followed], texture.size[followed], direction, paint.filtered,
                        start)) {
            return false;
        }
        const size_t stride = followed ? texture.rowPitch : texture.texelBytes;
        paint.copy.origin = ptrdiff_t(size_t(paint.copy.origin) + size_t(start) * stride);
        (axis ? paint.copy.alongY : paint.copy.alongX) = direction * ptrdiff_t(stride);
    }
    return true;
}

// Texel coordinates at the centre of the first pixel of the bounds, and how far the taps stray from a centre.
struct FirstTexel {
    FirstTexel(const Primitive& primitive, const CornerTexels& texels, const TexelSlopes& slopes, const Taps& taps) {
        const double x =
            double(primitive.bounds.left * kSubpixels + kPixelCentre - primitive.corners[0]->x) / kSubpixels;
        const double y =
            double(primitive.bounds.top * kSubpixels + kPixelCentre - primitive.corners[0]->y) / kSubpixels;
        for (int axis = 0; axis < 2; ++axis) {
            at[axis] = texels.at[axis][0] + slopes.along[0][axis] * x + slopes.along[1][axis] * y;
            reach[axis] = taps.probes > 1 ? std::abs(taps.probeStep[axis]) * (taps.probes - 1) / 2 : 0;
        }
    }

    double at[2], reach[2];
};

void setMap(const Rect& bounds, int axis, double first, double alongX, double alongY, TexelMap& map) {
    const auto fixedPoint = [](double texels) { return int64_t(texels * double(kOneTexel)); };
    map.alongX[axis] = fixedPoint(alongX);
    map.alongY[axis] = fixedPoint(alongY);
    map.origin[axis] = fixedPoint(first) - bounds.left * map.alongX[axis] - bounds.top * map.alongY[axis];
}

// The scaler reads no further out than its filter reaches.
bool mapScaled(const Rect& bounds, const TextureLevel& texture, const FirstTexel& first, const TexelSlopes& slopes,
               Paint& paint) {
    const int32_t pixels[2]{bounds.width(), bounds.height()};
    for (int axis = 0; axis < 2; ++axis) {
        const int followed = axis ^ paint.transposed;
        const double step = slopes.along[axis][followed], skew = slopes.along[1 - axis][followed];
        const double size = texture.size[followed], reach = first.reach[followed];
        const auto isInside = [&](double texel) { return texel >= reach && texel <= size - reach; };
        if (!(std::abs(skew) * pixels[1 - axis] < kTolerance &&
              std::abs(step) <= (followed ? size : kMaxRowScale << paint.taps.level) && isInside(first.at[followed]) &&
              isInside(first.at[followed] + step * (pixels[axis] - 1))) ||
            texture.addressMode[followed] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER) {
            return false;
        }
        setMap(bounds, followed, first.at[followed], axis ? 0 : step, axis ? step : 0, paint.map);
    }
    return true;
}

// The affine kernel filters linearly and clamps, with 16 bits for the whole texels of a coordinate.
bool mapAffine(const Primitive& primitive, const TextureLevel& texture, const CornerTexels& texels,
               const FirstTexel& first, const TexelSlopes& slopes, Paint& paint) {
    constexpr float kFarthest = 2 * kMaxImageSize;
    constexpr double kSteepest = 64;
    if (!paint.filtered) return false;
    for (int axis = 0; axis < 2; ++axis) {
        const double alongX = slopes.along[0][axis], alongY = slopes.along[1][axis];
        // Half a texel of the coarser level, and a pixel for the centres that multisampling takes outside.
        const auto margin = float((1 << paint.taps.level) + first.reach[axis] + std::abs(alongX) + std::abs(alongY));
        const bool clamps = texture.addressMode[axis] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
        if (!(std::abs(alongX) <= kSteepest && std::abs(alongY) <= kSteepest) ||
            !texels.lieWithin(axis, primitive.shape, clamps ? -kFarthest : margin,
                              clamps ? kFarthest : float(texture.size[axis]) - margin)) {
            return false;
        }
        setMap(primitive.bounds, axis, first.at[axis], alongX, alongY, paint.map);
    }
    return true;
}

// The whole texels that a filter reads between two coordinates. False for what is not a number.
bool takeRange(double lowest, double highest, int32_t& begin, int32_t& end) {
    if (!(lowest > -0x1p20 && highest < 0x1p20)) return false;
    begin = int32_t(std::floor(lowest)) - 1;
    end = int32_t(std::floor(highest)) + 2;
    return true;
}

}  // namespace

// Vulkan, "Scale Factor Operation, LOD Operation and Image Level(s) Selection", as sample/sample.cpp has it for lanes.
bool chooseTaps(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels, Paint& paint) {
    const TexelSlopes slopes(primitive, texels);
    const auto lengthOf = [](const double(&slope)[2]) {
        return std::sqrt(float(slope[0] * slope[0] + slope[1] * slope[1]));
    };
    const float lengths[2]{lengthOf(slopes.along[0]), lengthOf(slopes.along[1])};
    const int major = lengths[1] >= lengths[0];
    if (!(lengths[0] < 0x1p20F && lengths[1] < 0x1p20F)) return false;
    if (lengths[major] <= 1.00005F) return true;

    const Sampler& sampler = *texture.sampler;
    // Probes need not lie closer than a texel.
    const float ratio =
        std::min({lengths[major] / std::max(lengths[1 - major], 1.0F), sampler.maxAnisotropy, kMaxAnisotropy});
    const auto probes = int(std::ceil(ratio - kIgnoredAnisotropy));
    if (probes > Taps::kMaxProbes) return false;
    Taps& taps = paint.taps;
    taps.probes = uint8_t(std::max(probes, 1));
    for (int axis = 0; axis < 2 && probes > 1; ++axis) {
        taps.probeStep[axis] = float(slopes.along[major][axis]) * (1 - 1 / ratio) / float(probes - 1);
    }

    const float detail = std::min(std::log2(lengths[major] / ratio), sampler.maxLod);
    if (!(detail > 0)) return true;
    paint.filtered = texture.minifiesLinearly;
    const float level = std::min(detail, float(texture.view->levelCount - 1));
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is positive, and on ARMv7 lrint is a call
    const int steps = sampler.mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR ? int(level * 128 + 0.5F)
                                                                          : 128 * int(std::ceil(level - 0.5F));
    taps.level = uint8_t(steps / 128);
    taps.nextLevelWeight = uint8_t(steps % 128);
    // The texture's class speaks of its first level alone.
    if (steps) paint.layout.fullBytes = paint.layout.setBits;
    return true;
}

bool mapToRows(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels, Paint& paint) {
    const TexelSlopes slopes(primitive, texels);
    paint.transposed = std::abs(slopes.along[0][1]) + std::abs(slopes.along[1][0]) >
                       std::abs(slopes.along[0][0]) + std::abs(slopes.along[1][1]);
    paint.kind = PaintKind::Copy;
    if (paint.taps.level == 0 && paint.taps.count() == 1 && mapOneToOne(primitive, texture.base, texels, slopes, paint))
        return true;
    const FirstTexel first(primitive, texels, slopes, paint.taps);
    paint.kind = PaintKind::Scaled;
    if (mapScaled(primitive.bounds, texture.base, first, slopes, paint)) return true;
    paint.kind = PaintKind::Affine;
    return mapAffine(primitive, texture.base, texels, first, slopes, paint);
}

Rect texelsUnder(const Primitive& primitive, const Rect& piece) {
    const FixedTexture& texture = primitive.draw->fixed->texture;
    const Rect all{0, 0, texture.base.size[0], texture.base.size[1]};
    Paint paint;
    choosePaint(primitive, paint);
    if (paint.kind == PaintKind::Copy) {
        const auto texelAt = [&](int32_t x, int32_t y) {
            const auto offset = uint32_t(paint.copy.offsetOf(x, y));
            const auto column = int32_t(offset % texture.base.rowPitch / texture.base.texelBytes),
                       row = int32_t(offset / texture.base.rowPitch);
            return Rect{column, row, column + 1, row + 1};
        };
        return texelAt(piece.left, piece.top).joinedWith(texelAt(piece.right - 1, piece.bottom - 1));
    }

    const bool isMapped = paint.kind == PaintKind::Scaled || paint.kind == PaintKind::Affine;
    const bool staysWithinCorners = primitive.draw->samples == 1 || primitive.shape == Shape::Rectangle;
    if (isMapped ? paint.taps.level != 0 || paint.taps.count() > 1
                 : paint.kind == PaintKind::Stages || !staysWithinCorners)
        return all;
    const CornerTexels texels(primitive, texture);
    int32_t begin[2], end[2];
    for (int axis = 0; axis < 2; ++axis) {
        const float* at = texels.at[axis];
        double corners[4]{at[0], at[1], at[2], primitive.shape == Shape::Triangle ? at[0] : at[1] + at[2] - at[0]};
        for (int i = 0; i < 4 && isMapped; ++i) {
            corners[i] =
                double(paint.map.at(axis, i & 1 ? piece.right - 1 : piece.left, i & 2 ? piece.bottom - 1 : piece.top)) /
                double(kOneTexel);
        }
        const auto [lowest, highest] = std::minmax_element(corners, corners + 4);
        if (std::isnan(corners[0] + corners[1] + corners[2]) || !takeRange(*lowest, *highest, begin[axis], end[axis]))
            return all;
        const int32_t size = texture.base.size[axis];
        if ((begin[axis] < 0 || end[axis] > size) &&
            texture.base.addressMode[axis] != VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE)
            return all;
        begin[axis] = std::clamp(begin[axis], 0, size - 1);
        end[axis] = std::clamp(end[axis], 1, size);
    }
    return {begin[0], begin[1], end[0], end[1]};
}

}  // namespace vitrine::raster
