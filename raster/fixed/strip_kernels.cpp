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
    uint8_t* const depthOrigin = DepthBytes ? depths->data : nullptr;
    const auto depthPitch = DepthBytes ? ptrdiff_t(depths->rowPitch) : 0;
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
          size_(texture.base.size[axis]),
          last_(float((size_ - 1) * kSteps)),
          repeats_(texture.base.addressMode[axis] == VK_SAMPLER_ADDRESS_MODE_REPEAT) {}

    VITRINE_INLINE I32 clamped(Weights weights) const { return truncateToInt(clamp(plane_.at(weights), 0.0F, last_)); }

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
void applyVaryingTint(const Primitive& primitive, bool textured, Strips strips) {
    constexpr uint32_t kFields = 0x00ff00ff, kHalves = 0x00800080;
    const auto& [a, b, c] = primitive.corners;
    const auto fieldsOf = [](const Vertex* corner, int shift) { return corner->tint >> shift & kFields; };
    const uint32_t even = fieldsOf(a, 0), odd = fieldsOf(a, 8);
    const U32 evenBase = splat(256 * even + kHalves), oddBase = splat(256 * odd + kHalves);
    const U32 evenFirst = splat(fieldsOf(b, 0) - even), evenSecond = splat(fieldsOf(c, 0) - even);
    const U32 oddFirst = splat(fieldsOf(b, 8) - odd), oddSecond = splat(fieldsOf(c, 8) - odd);
    const I32 weightSum = splat(primitive.shape == Shape::Triangle ? 256 : 512);
    const auto weightOf = [](F32 weight) {
        return max(truncateToInt(mulAdd(weight, splat(256.0F), splat(0.5F))), I32{});
    };
    for (Strip& strip : strips) {
        // The weights of a sliver are coarse, and a value past 255 would spill into the next byte.
        const I32 first = min(weightOf(strip.weights.first), splat(256));
        const I32 second = min(weightOf(strip.weights.second), min(weightSum - first, splat(256)));
        const U32 evens = evenBase + evenFirst * as<U32>(first) + evenSecond * as<U32>(second);
        const U32 odds = oddBase + oddFirst * as<U32>(first) + oddSecond * as<U32>(second);
        const Pixels tint = select(as<I32>(splat(kFields)), evens >> 8, odds);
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

void paintStrips(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Pixmap* depth,
                 const Rect& piece, const Spans* given) {
    Spans found;
    if (!given && (primitive.shape != Shape::Triangle || !findSmallSpans(primitive, piece, found)))
        findSpans(primitive, piece, {}, found);
    const Spans& spans = given ? *given : found;
    const FixedState& fixed = *primitive.draw->fixed;
    const auto cut = !depth ? cutRows<0> : depth->texelBytes == 2 ? cutRows<2> : cutRows<4>;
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
