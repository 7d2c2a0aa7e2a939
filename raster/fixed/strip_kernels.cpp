// Interpolated paint. Covered rows are cut into strips of one vector, and each step runs over many strips, so that
// every loop is short enough to keep its values in registers.
#include "raster/blend/depth_test.h"
#include "raster/blend/integer_blend.h"
#include "raster/draw/interpolation.h"
#include "raster/fixed/span_kernels.h"
#include "raster/fixed/texel_order.h"
#include "raster/sample/bilinear.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

struct Strip {
    Weights weights;
    I32 covered;
    Pixels colour;
    // Between finding and filtering texels; `colour` holds their offsets then.
    Pixels across, down;
    uint8_t* pixels;
};

// Room for a whole row beyond the count at which strips are painted.
constexpr int kEnoughStrips = 96 / kLanes, kMaxStrips = kEnoughStrips + kTileWidth / kLanes;

using Strips = std::span<Strip>;

// Adds rows from `y` on, until there are enough strips. `DepthBytes` is zero without a depth test.
template <uint32_t DepthBytes>
Strip* cutRows(const Primitive& primitive, const ColourRows& sharedRows, const Pixmap& depths, const Spans& spans,
               int32_t& y, Strip* next) {
    const ColourRows rows = sharedRows;
    const Interpolator interpolator(primitive);
    const PlaneEquation depthAt = depthPlane(primitive);
    const DepthTest<DepthBytes> test(primitive.draw->fixed->depth, primitive.draw->nearestDepth,
                                     primitive.draw->farthestDepth);
    uint8_t* const depthOrigin = depths.data;
    const auto depthPitch = ptrdiff_t(depths.rowPitch);
    const int32_t top = spans.top, bottom = spans.bottom;
    int32_t row = y;
    for (const Strip* enough = next + kEnoughStrips; row < bottom && next < enough; ++row) {
        const int32_t left = spans.left[row - top], right = spans.right[row - top];
        if (left >= right) continue;
        const F32 distanceY = interpolator.distanceY(splat(row));
        const int32_t start = std::min(left, rows.limit - alignUp(right - left, kLanes));
        VITRINE_ASSERT(start >= (left & -kTileWidth) && right <= rows.limit);
        I32 columns = laneIndex() + start;
        uint8_t *pixels = rows.pixel(start, row),
                *at = depthOrigin + (DepthBytes ? row * depthPitch + start * DepthBytes : 0);
        for (const uint8_t* end = rows.pixel(right, row); pixels < end;
             pixels += sizeof(Pixels), at += kLanes * DepthBytes, columns += kLanes) {
            I32 covered = (columns >= left) & (columns < right);
            const Weights weights = interpolator.at(interpolator.distanceX(columns), distanceY);
            if constexpr (DepthBytes != 0) {
                const U32 depth = test.encode(depthAt.at(weights)), stored = test.read(at);
                covered &= test.passes(depth, stored);
                if (!any(covered)) continue;
                test.update(at, covered, depth, stored);
            }
            next->weights.first = weights.first;
            next->weights.second = weights.second;
            next->covered = covered;
            next++->pixels = pixels;
        }
    }
    y = row;
    return next;
}

void correctPerspective(const Primitive& primitive, Strips strips) {
    const Perspective perspective(primitive);
    for (Strip& strip : strips) strip.weights = perspective.correct(strip.weights);
}

// One texture coordinate, in steps of the filter from the centre of the first texel (or its edge, when unfiltered).
class Axis {
public:
    static constexpr int32_t kSteps = 1 << kFilterBits;

    VITRINE_INLINE Axis(const Primitive& primitive, const FixedTexture& texture, int axis, bool filtered)
        : plane_(steps(primitive, texture, axis, 0), steps(primitive, texture, axis, 1),
                 steps(primitive, texture, axis, 2), filtered ? 0.5F - kSteps / 2.0F : 0),
          size_(texture.size[axis]),
          last_(float((size_ - 1) * kSteps)),
          repeats_(texture.addressMode[axis] == VK_SAMPLER_ADDRESS_MODE_REPEAT) {}

    VITRINE_INLINE I32 clamped(Weights weights) const { return truncateToInt(clamp(plane_.at(weights), 0.0F, last_)); }

    // At the far edge this is the last texel but one at full weight, so that the pair always lies side by side.
    VITRINE_INLINE I32 firstOfPair(I32 position) const {
        return min(position >> kFilterBits, splat(std::max(size_ - 2, 0)));
    }

    VITRINE_INLINE I32 wrapped(Weights weights) const {
        if (!repeats_) return clamped(weights);
        const auto period = float(size_ * kSteps);
        const F32 position = plane_.at(weights);
        return truncateToInt(clamp(position - floor(position * (1 / period)) * period, 0.0F, period - 1));
    }

    // A clamped coordinate gives no weight to what follows its last texel.
    VITRINE_INLINE I32 following(I32 texel) const { return (texel + 1) & (texel + 1 < size_); }

private:
    VITRINE_INLINE static float steps(const Primitive& primitive, const FixedTexture& texture, int axis, int corner) {
        return primitive.corners[corner]->varyings()[texture.coordinates.varying[axis]] *
               (texture.coordinates.scale[axis] * kSteps);
    }

    PlaneEquation plane_;
    int32_t size_;
    float last_;
    bool repeats_;
};

VITRINE_INLINE Pixels weightPast(I32 position, I32 texel) {
    return spreadByte<0>(as<Pixels>(position - (texel << kFilterBits)));
}

template <uint32_t TexelBytes>
void sampleBilinear(const Primitive& primitive, const FixedTexture& texture, Strips strips) {
    const Axis across(primitive, texture, 0, true), down(primitive, texture, 1, true);
    const uint32_t pitch = texture.rowPitch;
    for (Strip& strip : strips) {
        const I32 u = across.clamped(strip.weights), v = down.clamped(strip.weights);
        const I32 x = across.firstOfPair(u), y = down.firstOfPair(v);
        strip.colour = as<U32>(y) * pitch + as<U32>(x) * TexelBytes;
        strip.across = weightPast(u, x);
        strip.down = weightPast(v, y);
    }

    const TexelOrder order(texture);
    const uint8_t *upper = texture.data, *lower = texture.row(texture.size[1] > 1);
    for (Strip& strip : strips) {
        const auto* offsets = reinterpret_cast<const uint32_t*>(&strip.colour);
        Footprint2x2 texels;
        gatherPairs([&](int lane) { return upper + offsets[lane]; }, texels.upperLeft, texels.upperRight);
        gatherPairs([&](int lane) { return lower + offsets[lane]; }, texels.lowerLeft, texels.lowerRight);
        strip.colour =
            order(TexelBytes == 1 ? bilinearOfBytes(texels.upperLeft, texels.lowerLeft, strip.across, strip.down)
                                  : bilinear(texels, strip.across, strip.down));
    }
}

// Nearest sampling, and the texels of a repeating texture, which do not lie side by side.
void sampleOneByOne(const Primitive& primitive, const FixedTexture& texture, const Paint& paint, Strips strips) {
    const Axis across(primitive, texture, 0, paint.filtered), down(primitive, texture, 1, paint.filtered);
    const TexelOrder order(texture);
    const auto texelsAt = [&](I32 x, I32 y) {
        return gather(texture.data, as<U32>(y) * texture.rowPitch + as<U32>(x) * texture.texelBytes);
    };
    for (Strip& strip : strips) {
        const I32 u = across.wrapped(strip.weights), v = down.wrapped(strip.weights);
        const I32 x = u >> kFilterBits, y = v >> kFilterBits;
        Pixels texels = texelsAt(x, y);
        if (paint.filtered) {
            const I32 nextX = across.following(x), nextY = down.following(y);
            texels = bilinear({texels, texelsAt(nextX, y), texelsAt(x, nextY), texelsAt(nextX, nextY)},
                              weightPast(u, x), weightPast(v, y));
        }
        strip.colour = order(texels);
    }
}

void sample(const Primitive& primitive, const FixedTexture& texture, const Paint& paint, Strips strips) {
    if (!paint.filtered || paint.repeats) {
        sampleOneByOne(primitive, texture, paint, strips);
    } else {
        (texture.texelBytes == 1 ? sampleBilinear<1> : sampleBilinear<4>)(primitive, texture, strips);
    }
    if (!texture.premultiplies) return;
    for (Strip& strip : strips) strip.colour = multiply(strip.colour, spreadByte<3>(strip.colour) | kAlphaByte);
}

void applyVaryingTint(const Primitive& primitive, bool textured, Strips strips) {
    const auto planeOf = [&](int shift) {
        const auto byteOf = [&](int corner) { return float(int32_t(primitive.corners[corner]->tint >> shift & 0xff)); };
        return PlaneEquation(byteOf(0), byteOf(1), byteOf(2), 0.5F);
    };
    const PlaneEquation planes[4]{planeOf(0), planeOf(8), planeOf(16), planeOf(24)};
    const F32 weightSum = splat(primitive.shape == Shape::Triangle ? 1.0F : 2.0F);
    for (Strip& strip : strips) {
        // The weights of a sliver are coarse, and a value past 255 would spill into the next byte.
        const F32 first = clamp(strip.weights.first, 0.0F, 1.0F);
        const Weights weights{first, min(max(strip.weights.second, F32{}), weightSum - first)};
        const auto byteOf = [&](int byte) { return as<U32>(truncateToInt(planes[byte].at(weights))) << (8 * byte); };
        const Pixels tint = byteOf(0) | byteOf(1) | byteOf(2) | byteOf(3);
        strip.colour = textured ? multiply(strip.colour, tint) : tint;
    }
}

void applyTint(const Primitive& primitive, const Paint& paint, Strips strips) {
    if (paint.tintVaries) return applyVaryingTint(primitive, paint.textured, strips);
    if (paint.textured && paint.tint == kWhite) return;
    const Pixels tint = splat(paint.tint);
    const bool textured = paint.textured;
    for (Strip& strip : strips) strip.colour = textured ? multiply(strip.colour, tint) : tint;
}

template <BlendMode Mode>
void blendStrips(const FixedState& fixed, Strips strips) {
    const Blender<Mode> blend(fixed.blend);
    for (const Strip& strip : strips) {
        const auto target = load<Pixels>(strip.pixels);
        store(strip.pixels, select(strip.covered, blend(strip.colour, target), target));
    }
}

// By BlendMode.
constexpr void (*kBlendStrips[])(const FixedState&, Strips){
    blendStrips<BlendMode::Replace>, blendStrips<BlendMode::Over>, blendStrips<BlendMode::Premultiplied>,
    blendStrips<BlendMode::Add>};

}  // namespace

void paintStrips(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Pixmap& depth,
                 const Spans& spans) {
    const FixedState& fixed = *primitive.draw->fixed;
    const auto cut = !fixed.depth.tests ? cutRows<0> : depth.texelBytes == 2 ? cutRows<2> : cutRows<4>;
    Strip storage[kMaxStrips];
    for (int32_t y = spans.top; y < spans.bottom;) {
        const Strips strips(storage, cut(primitive, rows, depth, spans, y, storage));
        if (strips.empty()) return;
        if (!isAffine(primitive)) correctPerspective(primitive, strips);
        if (paint.textured) sample(primitive, fixed.texture, paint, strips);
        applyTint(primitive, paint, strips);
        kBlendStrips[size_t(paint.blend)](fixed, strips);
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
