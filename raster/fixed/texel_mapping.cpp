#include "raster/fixed/texel_mapping.h"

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
                bool filtered, Paint& paint) {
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
    const int32_t start = direction > 0 ? whole : whole - 1;
    const auto isInside = [&](int32_t pixel) { return uint32_t(start + direction * pixel) < uint32_t(size); };
    paint.start[axis] = start * kOneTexel;
    paint.step[axis] = direction * kOneTexel;
    return isInside(axis ? bounds.top : bounds.left) && isInside((axis ? bounds.bottom : bounds.right) - 1);
}

bool mapOneToOne(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels,
                 const TexelSlopes& slopes, Paint& paint) {
    for (int axis = 0; axis < 2; ++axis) {
        const int followed = axis ^ paint.transposed;
        const int32_t direction = slopes.along[axis][followed] < 0 ? -1 : 1;
        if (!stepsByOne(primitive, axis, texels.at[followed], texture.size[followed], direction, paint.filtered,
                        paint)) {
            return false;
        }
    }
    // Only texels of four bytes can be reoriented as they are.
    return texture.texelBytes == 4 || (!paint.transposed && paint.step[0] > 0);
}

bool mapScaled(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels,
               const TexelSlopes& slopes, Paint& paint) {
    const Rect& bounds = primitive.bounds;
    const int32_t firstPixel[2]{bounds.left, bounds.top}, pixels[2]{bounds.width(), bounds.height()};
    const double distance[2]{double(bounds.left * kSubpixels + kPixelCentre - primitive.corners[0]->x) / kSubpixels,
                             double(bounds.top * kSubpixels + kPixelCentre - primitive.corners[0]->y) / kSubpixels};
    // Rounds the filter's weight to the nearest, and keeps a pixel on a texel's edge from falling short of it.
    const double shift = paint.filtered ? kTolerance - 0.5 : 0x1p-12;
    for (int axis = 0; axis < 2; ++axis) {
        const int followed = axis ^ paint.transposed;
        const double step = slopes.along[axis][followed], skew = slopes.along[1 - axis][followed];
        const double first = texels.at[followed][0] + step * distance[axis] + skew * distance[1 - axis];
        const double last = first + step * (pixels[axis] - 1), size = texture.size[followed];
        if (!(std::abs(skew) * pixels[1 - axis] < kTolerance && std::abs(step) <= (followed ? size : kMaxRowScale) &&
              first >= 0 && first <= size && last >= 0 && last <= size) ||
            texture.addressMode[followed] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER) {
            return false;
        }
        paint.step[axis] = int64_t(step * double(kOneTexel));
        paint.start[axis] = int64_t((first + shift) * double(kOneTexel)) - firstPixel[axis] * paint.step[axis];
    }
    return !(texture.isSrgb && paint.filtered);  // that must be filtered in linear light
}

}  // namespace

bool minifies(const Primitive& primitive, const CornerTexels& texels) {
    const TexelSlopes slopes(primitive, texels);
    const auto squared = [](const double(&slope)[2]) { return slope[0] * slope[0] + slope[1] * slope[1]; };
    return std::max(squared(slopes.along[0]), squared(slopes.along[1])) > 1.0001;
}

bool mapToRows(const Primitive& primitive, const FixedTexture& texture, const CornerTexels& texels, Paint& paint) {
    const TexelSlopes slopes(primitive, texels);
    paint.transposed = std::abs(slopes.along[0][1]) + std::abs(slopes.along[1][0]) >
                       std::abs(slopes.along[0][0]) + std::abs(slopes.along[1][1]);
    paint.kind = mapOneToOne(primitive, texture, texels, slopes, paint) ? PaintKind::Copy : PaintKind::Scaled;
    return paint.kind == PaintKind::Copy || mapScaled(primitive, texture, texels, slopes, paint);
}

}  // namespace vitrine::raster
