// Interpolated paints. Covered rows are cut into strips of one vector, and each step runs over many strips, so that
// every loop is short enough to keep its values in registers.
#include "raster/blend/depth_test.h"
#include "raster/blend/integer_blend.h"
#include "raster/draw/interpolation.h"
#include "raster/draw/small_triangle.h"
#include "raster/fixed/bilinear_gather.h"
#include "raster/fixed/span_kernels.h"
#include "raster/fixed/texel_order.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

struct Strip {
    Weights weights;
    I32 covered;
    Pixels colour;
    GatherPlan gather;
    uint8_t* pixels;
};

// Room for a whole row beyond the count at which strips are painted.
constexpr int kEnoughStrips = 96 / kLanes, kMaxStrips = kEnoughStrips + kTileWidth / kLanes;

using Strips = std::span<Strip>;

// Adds rows from `y` on, until there are enough strips. `DepthBytes` is zero without a depth test.
template <uint32_t DepthBytes>
Strip* cutRows(const Primitive& primitive, const ColourRows& sharedRows, const Pixmap* depths, const Spans& spans,
               int32_t& y, Strip* next) {
    const ColourRows rows = sharedRows;
    const Interpolator interpolator(primitive);
    const PlaneEquation depthAt = depthPlane(primitive);
    const DepthTest<DepthBytes> test(primitive.draw->depth, primitive.draw->nearestDepth,
                                     primitive.draw->farthestDepth);
    const auto depthPitch = DepthBytes ? ptrdiff_t(depths->rowPitch) : 0;
    uint8_t *pixelRow = rows.pixel(0, y), *depthRow = DepthBytes ? depths->data + y * depthPitch : nullptr;
    const ptrdiff_t lastStart = rows.limit - kLanes, top = spans.top, count = spans.bottom - top;
    const F32 firstDistancesX = interpolator.distanceX(laneIndex());
    F32 distanceY = interpolator.distanceY(splat(y));
    ptrdiff_t row = y - top;
    for (const Strip* enough = next + kEnoughStrips; row < count && next < enough;
         ++row, distanceY += 1.0F, pixelRow += rows.pitch, depthRow += depthPitch) {
        const ptrdiff_t right = spans.right[row];
        for (ptrdiff_t left = spans.left[row]; left < right; left += kLanes) {
            const ptrdiff_t start = std::min(left, lastStart);
            VITRINE_ASSERT(start >= (left & -kTileWidth) && right <= rows.limit);
            I32 covered = as<U32>(laneIndex() + int32_t(start - left)) < uint32_t(right - left);
            const Weights weights = interpolator.at(firstDistancesX + toFloat(splat(int32_t(start))), distanceY);
            if constexpr (DepthBytes != 0) {
                uint8_t* const at = depthRow + start * DepthBytes;
                const U32 depth = test.encode(depthAt.at(weights)), stored = test.read(at);
                covered &= test.passes(depth, stored);
                if (!any(covered)) continue;
                test.update(at, covered, depth, stored);
            }
            next->weights.first = weights.first;
            next->weights.second = weights.second;
            next->covered = covered;
            next++->pixels = pixelRow + 4 * start;
        }
    }
    y = int32_t(top + row);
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
          size_(texture.base.size[axis]),
          last_((size_ - 1) * kSteps),
          repeats_(texture.base.addressMode[axis] == VK_SAMPLER_ADDRESS_MODE_REPEAT) {}

    VITRINE_INLINE I32 clamped(Weights weights) const { return clampToInt(plane_.at(weights), splat(last_)); }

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
    int32_t size_, last_;
    bool repeats_;
};

template <uint32_t TexelBytes>
void sampleBilinear(const Primitive& primitive, const FixedTexture& texture, Strips strips) {
    const Axis across(primitive, texture, 0, true), down(primitive, texture, 1, true);
    const BilinearGather<TexelBytes> gather(texture.base);
    for (Strip& strip : strips) strip.gather = gather.plan(across.clamped(strip.weights), down.clamped(strip.weights));
    const TexelOrder order(texture.layout);
    for (Strip& strip : strips) strip.colour = order(gather.texels(strip.gather));
}

// Nearest sampling, and the texels of a repeating texture, which do not lie side by side.
void sampleOneByOne(const Primitive& primitive, const FixedTexture& texture, const Paint& paint, Strips strips) {
    const Axis across(primitive, texture, 0, paint.filtered), down(primitive, texture, 1, paint.filtered);
    const TexelOrder order(texture.layout);
    const auto texelsAt = [&](I32 x, I32 y) {
        return gather(texture.base.data, as<U32>(y) * texture.base.rowPitch + as<U32>(x) * texture.base.texelBytes);
    };
    for (Strip& strip : strips) {
        const I32 u = across.wrapped(strip.weights), v = down.wrapped(strip.weights);
        const I32 x = u >> kFilterBits, y = v >> kFilterBits;
        Pixels texels = texelsAt(x, y);
        if (paint.filtered) {
            const I32 nextX = across.following(x), nextY = down.following(y);
            texels = bilinear(Footprint2x2{texels, texelsAt(nextX, y), texelsAt(x, nextY), texelsAt(nextX, nextY)},
                              weightPast(u, x), weightPast(v, y));
        }
        strip.colour = order(texels);
    }
}

void sample(const Primitive& primitive, const FixedTexture& texture, const Paint& paint, Strips strips) {
    if (!paint.filtered || paint.repeats) {
        sampleOneByOne(primitive, texture, paint, strips);
    } else {
        (texture.base.texelBytes == 1 ? sampleBilinear<1> : sampleBilinear<4>)(primitive, texture, strips);
    }
    if (paint.lowestTexelAlpha) {
        for (Strip& strip : strips) strip.covered &= strip.colour >= uint32_t(paint.lowestTexelAlpha) << 24;
    }
    if (!texture.premultiplies) return;
    for (Strip& strip : strips) strip.colour = multiply(strip.colour, spreadByte<3>(strip.colour) | kAlphaByte);
}

// Weights have eight bits, so that the even bytes of a tint, or the odd ones, are weighed in one word. The differences
// between corners may borrow from the neighbouring field, but the sum gives that back.
class VaryingTint {
public:
    VITRINE_INLINE VaryingTint(const Primitive& primitive, Shape shape)
        : evens_(primitive, 0), odds_(primitive, 8), triangleMask_(shape == Shape::Triangle ? -1 : 0) {}

    VITRINE_INLINE Pixels at(Weights weights) const {
        const auto weightOf = [](F32 weight, I32 most) {
            return clampToInt(mulAdd(weight, splat(256.0F), splat(0.5F)), most);
        };
        // The weights of a sliver are coarse, and a value past 255 would spill into the next byte.
        const I32 first = weightOf(weights.first, splat(256));
        const I32 second = weightOf(weights.second, 256 - (first & triangleMask_));
        return highBytes(evens_.at(first, second), odds_.at(first, second));
    }

private:
    struct Fields {
        VITRINE_INLINE Fields(const Primitive& primitive, int shift) {
            const auto of = [&](int corner) { return primitive.corners[corner]->tint >> shift & 0x00ff00ffU; };
            base = 256 * of(0) + 0x00800080;
            toFirst = of(1) - of(0);
            toSecond = of(2) - of(0);
        }
        VITRINE_INLINE U32 at(I32 first, I32 second) const {
            return base + toFirst * as<U32>(first) + toSecond * as<U32>(second);
        }

        uint32_t base, toFirst, toSecond;
    };

    Fields evens_, odds_;
    // A triangle's two weights add up to one at most.
    int32_t triangleMask_;
};

void applyVaryingTint(const Primitive& primitive, bool textured, Strips strips) {
    const VaryingTint tint(primitive, primitive.shape);
    for (Strip& strip : strips)
        strip.colour = textured ? multiply(strip.colour, tint.at(strip.weights)) : tint.at(strip.weights);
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

[[gnu::noinline]] void paintStepByStep(const Primitive& primitive, const Paint& paint, Strips strips) {
    const FixedState& fixed = *primitive.draw->fixed;
    if (!isAffine(primitive)) correctPerspective(primitive, strips);
    if (paint.textured) sample(primitive, fixed.texture, paint, strips);
    applyTint(primitive, paint, strips);
    kBlendStrips[size_t(paint.blend)](fixed, strips);
}

// The commonest whole chain in 3D: opaque, with a filtered picture under the light at the corners.
VITRINE_INLINE bool isLitSurface(const Primitive& primitive, const Paint& paint) {
    const FixedTexture& texture = primitive.draw->fixed->texture;
    return primitive.shape == Shape::Triangle && paint.tintVaries && paint.filtered && !paint.repeats &&
           paint.blend == BlendMode::Replace && !paint.lowestTexelAlpha && texture.base.texelBytes == 4 &&
           !texture.premultiplies;
}

[[gnu::noinline]] void paintLitSurface(const Primitive& primitive, const Paint&, Strips strips) {
    const FixedTexture& texture = primitive.draw->fixed->texture;
    const BilinearGather<4> gather(texture.base);
    const Perspective perspective(primitive);
    const Axis across(primitive, texture, 0, true), down(primitive, texture, 1, true);
    const VaryingTint tint(primitive, Shape::Triangle);
    for (Strip& strip : strips) {
        const Weights weights = perspective.correct(strip.weights);
        strip.gather = gather.plan(across.clamped(weights), down.clamped(weights));
        strip.colour = tint.at(weights);
    }
    const TexelOrder order(texture.layout);
    for (const Strip& strip : strips) {
        const Pixels colour = multiply(order(gather.texels(strip.gather)), strip.colour);
        store(strip.pixels, select(strip.covered, colour, load<Pixels>(strip.pixels)));
    }
}

}  // namespace

void paintStrips(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Pixmap* depth,
                 const Rect& piece, const Spans* given) {
    Spans found;
    if (!given && (primitive.shape != Shape::Triangle || !findSmallSpans(primitive, piece, found)))
        findSpans(primitive, piece, {}, found);
    const Spans& spans = given ? *given : found;
    const auto cut = !depth ? cutRows<0> : depth->texelBytes == 2 ? cutRows<2> : cutRows<4>;
    Strip storage[kMaxStrips];
    for (int32_t y = spans.top; y < spans.bottom;) {
        const Strips strips(storage, cut(primitive, rows, depth, spans, y, storage));
        if (strips.empty()) return;
        (isLitSurface(primitive, paint) ? paintLitSurface : paintStepByStep)(primitive, paint, strips);
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
