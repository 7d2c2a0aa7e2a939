#include <utility>

#include "raster/fixed/bilinear_gather.h"
#include "raster/fixed/resample.h"
#include "raster/fixed/scaler.h"
#include "raster/fixed/texel_mapping.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// One coordinate along the rows of a tile, with 16 bits of fraction. It is exact at the tile's left edge, so a
// pixel's value does not depend on where its run starts.
class AffineAxis {
public:
    VITRINE_INLINE AffineAxis(const TextureTap& tap, int axis, int32_t tileLeft)
        : origin_(tap.map.at(axis, tileLeft, 0)),
          alongY_(tap.map.alongY[axis]),
          alongX_(narrowed(tap.map.alongX[axis] + (1 << 15))),
          last_((tap.level.size[axis] - 1) << kFilterBits) {}

    VITRINE_INLINE U32 at(int32_t column, int32_t y) const {
        return as<U32>(laneIndex() + column) * alongX_ + narrowed(origin_ + y * alongY_);
    }
    VITRINE_INLINE uint32_t perVector() const { return alongX_ * kLanes; }
    VITRINE_INLINE I32 clamped(U32 coordinate) const {
        return clamp(as<I32>(coordinate) >> (16 - kFilterBits), 0, last_);
    }

private:
    static uint32_t narrowed(int64_t coordinate) { return uint32_t(coordinate >> (kTexelFractionBits - 16)); }

    int64_t origin_, alongY_;
    uint32_t alongX_;
    int32_t last_;
};

template <uint32_t TexelBytes>
void gatherRows(const TextureTap& tap, const Rect& piece, const Spans* spans, ColourRows to) {
    const int32_t tileLeft = piece.left & -kTileWidth;
    const AffineAxis across(tap, 0, tileLeft), down(tap, 1, tileLeft);
    const BilinearGather<TexelBytes> gather(tap.level);
    forEachRow(
        piece, spans, [&](int32_t y, int32_t left, int32_t count) __attribute__((always_inline)) {
            GatherPlan plans[kTileWidth / kLanes];
            const GatherPlan* const end = plans + uint32_t(count + kLanes - 1) / kLanes;
            U32 u = across.at(left - tileLeft, y), v = down.at(left - tileLeft, y);
            for (GatherPlan* plan = plans; plan != end; ++plan, u += across.perVector(), v += down.perVector()) {
                *plan = gather.plan(across.clamped(u), down.clamped(v));
            }
            uint8_t* out = to.pixel(left, y);
            for (const GatherPlan* plan = plans; plan != end; ++plan) storeNext(out, gather.texels(*plan));
        });
}

void fetchTap(const TextureTap& tap, const Paint& paint, const Rect& piece, const Spans* spans, const ColourRows& to) {
    if (paint.kind == PaintKind::Scaled) return scaleRows(tap, paint.filtered, kPixelLayout.pattern, piece, spans, to);
    (tap.level.texelBytes == 1 ? gatherRows<1> : gatherRows<4>)(tap, piece, spans, to);
}

[[gnu::noinline]] void addTap(const TextureTap& tap, const Paint& paint, const Rect& piece, const Spans* spans,
                              ColourRows sums) {
    PieceBuffer buffer;
    const ColourRows texels = buffer.rowsFor(piece);
    fetchTap(tap, paint, piece, spans, texels);
    const Pixels weight = splat(tap.weight * kEachByte);
    forEachRow(piece, spans, [&](int32_t y, int32_t left, int32_t count) {
        const uint8_t* from = texels.pixel(left, y);
        for (uint8_t *sum = sums.pixel(left, y), *end = sum + 4 * count; sum < end;) {
            storeNext(sum, filter(load<Pixels>(sum), loadNext<Pixels>(from), weight));
        }
    });
}

}  // namespace

TextureTap::TextureTap(const FixedTexture& texture, const Paint& paint, int index)
    : level(texture.base), map(paint.map), weight(128) {
    const Taps& taps = paint.taps;
    if (taps.level != 0 || taps.count() > 1) {
        const int isNextLevel = index >= taps.probes, probe = index - isNextLevel * taps.probes;
        const int first = 128 - taps.nextLevelWeight, own = isNextLevel ? taps.nextLevelWeight : first;
        const int sum = isNextLevel * first * taps.probes + own * (probe + 1);
        weight = uint32_t((128 * own + sum / 2) / sum);
        level = texture.level(taps.level + isNextLevel);
        for (int axis = 0; axis < 2; ++axis) {
            const double scale = double(level.size[axis]) / texture.base.size[axis];
            const double offset = taps.probes > 1 ? taps.probeStep[axis] * (probe - (taps.probes - 1) / 2.0) : 0;
            map.origin[axis] = int64_t((double(map.origin[axis]) + offset * double(kOneTexel)) * scale);
            map.alongX[axis] = int64_t(double(map.alongX[axis]) * scale);
            map.alongY[axis] = int64_t(double(map.alongY[axis]) * scale);
        }
    }
    // Rounds the filter's weight to the nearest, and keeps a pixel on a texel's edge from falling short of it.
    const int64_t shift = paint.filtered ? int64_t((kTolerance - 0.5) * kOneTexel) : kOneTexel >> 12;
    for (int64_t& origin : map.origin) origin += shift;
    if (paint.kind == PaintKind::Scaled && paint.transposed) std::swap(map.alongX, map.alongY);
}

void scaleRows(const TextureTap& tap, bool filtered, uint32_t order, const Rect& piece, const Spans* spans,
               const ColourRows& to) {
    Scaler scaler(tap.level, tap.map, filtered, piece.left, piece.right);
    const Shuffle shuffle(order);
    const ColourRows rows = to;
    const bool hasBytes = tap.level.texelBytes == 1;
    forEachRow(
        piece, spans, [&](int32_t y, int32_t left, int32_t count) __attribute__((always_inline)) {
            hasBytes ? scaler.loadRow<1>(y) : scaler.loadRow<4>(y);
            scaler.storeRow(rows.pixel(left, y), left, count, shuffle);
        });
}

void resample(const FixedTexture& texture, const Paint& paint, const Rect& piece, const Spans* spans,
              const ColourRows& to) {
    if (filtersInLinearLight(paint)) return resampleInLinearLight(texture, paint, piece, spans, to);
    fetchTap({texture, paint, 0}, paint, piece, spans, to);
    for (int index = 1; index < paint.taps.count(); ++index) addTap({texture, paint, index}, paint, piece, spans, to);
}

}  // namespace vitrine::raster::VITRINE_ISA
