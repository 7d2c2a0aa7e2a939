// The scaler for sRGB textures, which Vulkan decodes before it filters them. Each row of texels is decoded once, and
// the result is encoded again, so that the block kernels see it as any sRGB texture.
#include <utility>

#include "raster/fixed/resample.h"
#include "raster/fixed/scaler.h"
#include "raster/sample/linear_texels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Four linear numbers.
using Texel = uint64_t;
using TexelVector = uint64_t __attribute__((vector_size(sizeof(I16))));
using TexelPair = uint64_t __attribute__((vector_size(2 * sizeof(Texel))));
constexpr int kVectorTexels = kLanes / 2;
constexpr size_t kLineTexels = kTileWidth * kMaxRowScale + 2 * ScaledColumns::kStep + 2 * kLanes;

I16 weightVector(uint32_t outOf128) { return splatShort(int16_t(outOf128 << 8)); }

class LinearScaler {
public:
    LinearScaler(const TextureTap& tap, bool filtered, int32_t left, int32_t right)
        : tap_(tap), columns_(tap.level, tap.map, left, right), weightMask_(filtered ? UINT32_MAX : 0), left_(left) {
        constexpr Texel kEachChannel = 0x0001000100010001;
        int64_t coordinate = columns_.start;
        const ptrdiff_t count = right - left;
        for (ptrdiff_t i = 0; i < count; ++i, coordinate += tap.map.alongX[0]) {
            pairs_[i] = line_ + texelOf(coordinate);
            weights_[i] = ((weightOf(coordinate) & weightMask_) << 8) * kEachChannel;
        }
        std::fill_n(pairs_ + count, kVectorTexels, line_);
        std::fill_n(weights_ + count, kVectorTexels, 0);
    }

    void loadRow(int32_t y) {
        const int64_t coordinate = tap_.map.origin[1] + y * tap_.map.alongY[1];
        const auto* upper = reinterpret_cast<const uint8_t*>(decoded(texelOf(coordinate)));
        const auto* lower = reinterpret_cast<const uint8_t*>(decoded(texelOf(coordinate) + 1));
        const I16 weight = weightVector(weightOf(coordinate) & weightMask_);
        for (auto *to = reinterpret_cast<uint8_t*>(line_), *end = to + sizeof(Texel) * (columns_.end - columns_.first);
             to < end;) {
            I16 above[4], below[4];
            loadEachNext(upper, above);
            loadEachNext(lower, below);
#pragma GCC unroll 4
            for (int i = 0; i < 4; ++i) above[i] = interpolate(above[i], below[i], weight);
            storeEachNext(to, above);
        }
    }

    // Stores finish(texels, to) in whole vectors, for `count` columns of the row that was last loaded.
    template <class Finish>
    VITRINE_INLINE void storeRow(Texel* to, int32_t left, int32_t count, Finish finish) const {
        const Texel* const* pairs = pairs_ + (left - left_);
        const auto* weights = reinterpret_cast<const uint8_t*>(weights_ + (left - left_));
        for (auto *next = reinterpret_cast<uint8_t*>(to), *end = next + sizeof(Texel) * count; next < end;
             stepOn(pairs, kVectorTexels)) {
            const auto pairAt = [&](int n) { return load<TexelPair>(pairs[n]); };
#if VITRINE_LANES == 8
            const TexelVector even = __builtin_shufflevector(pairAt(0), pairAt(2), 0, 1, 2, 3),
                              odd = __builtin_shufflevector(pairAt(1), pairAt(3), 0, 1, 2, 3);
            const TexelVector first = __builtin_shufflevector(even, odd, 0, 4, 2, 6),
                              second = __builtin_shufflevector(even, odd, 1, 5, 3, 7);
#else
            const TexelVector even = pairAt(0), odd = pairAt(1);
            const TexelVector first = __builtin_shufflevector(even, odd, 0, 2),
                              second = __builtin_shufflevector(even, odd, 1, 3);
#endif
            const I16 filtered = interpolate(as<I16>(first), as<I16>(second), loadNext<I16>(weights));
            storeNext(next, finish(filtered, next));
        }
    }

private:
    // The two rows of a pair have different parities, and so a place each.
    const Texel* decoded(int32_t row) {
        Texel* const line = rows_[row & 1];
        if (std::exchange(rowNumbers_[row & 1], row) == row) return line;
        const uint8_t* const texels = tap_.level.row(tap_.level.wrap(1, row));
        const uint8_t* from = texels + 4 * columns_.inside;
        auto* to = reinterpret_cast<uint8_t*>(line + (columns_.inside - columns_.first));
        for (const uint8_t* end = to + sizeof(Texel) * columns_.insideCount; to < end; stepOn(from, sizeof(Pixels))) {
            const Shorts bytes = loadTimes128(from);
            storePairNext(to, decodeSrgb(bytes.low), decodeSrgb(bytes.high));
        }
        columns_.forEachOutside(tap_.level, [&](int32_t column, int32_t x) {
            line[column - columns_.first] = as<TexelVector>(decodeSrgb(loadTimes128(texels + 4 * x).low))[0];
        });
        return line;
    }

    const TextureTap& tap_;
    ScaledColumns columns_;
    uint32_t weightMask_;
    int32_t left_;
    int32_t rowNumbers_[2]{INT32_MIN, INT32_MIN};
    const Texel* pairs_[kTileWidth + kVectorTexels];
    alignas(32) Texel weights_[kTileWidth + kVectorTexels];
    alignas(32) Texel rows_[2][kLineTexels], line_[kLineTexels];
};

// `count` may be rounded up to two.
void encodeRow(const Texel* narrowed, int32_t count, uint8_t* to) {
    const uint8_t* table = kSrgb.fromLinear12;
    stepOn(table, 0);
    for (const Texel* end = narrowed + count; narrowed < end; narrowed += 2, to += 8) {
        const auto* channels = reinterpret_cast<const uint16_t*>(narrowed);
        uint8_t bytes[8];
#pragma GCC unroll 8
        for (int i = 0; i < 8; ++i) bytes[i] = i % 4 == 3 ? uint8_t(channels[i]) : table[channels[i]];
            // One store a byte is cheaper than joining them.
#pragma GCC unroll 8
        for (int i = 0; i < 8; ++i) static_cast<volatile uint8_t*>(to)[i] = bytes[i];
    }
}

}  // namespace

void resampleInLinearLight(const FixedTexture& texture, const Paint& paint, const Rect& piece, const Spans* spans,
                           const ColourRows& to) {
    VITRINE_ASSERT(paint.kind == PaintKind::Scaled && texture.base.texelBytes == 4);
    const int taps = paint.taps.count();
    // A single tap is encoded row by row, and so needs only one.
    alignas(32) Texel sums[PieceBuffer::kWords];
    const ptrdiff_t pitch = taps > 1 ? to.pitch / 4 : 0;
    for (int index = 0; index < taps; ++index) {
        const TextureTap tap(texture, paint, index);
        LinearScaler scaler(tap, paint.filtered, piece.left, piece.right);
        forEachRow(piece, spans, [&](int32_t y, int32_t left, int32_t count) {
            Texel* const row = sums + (y - piece.top) * pitch + (left - piece.left);
            const bool isFirst = index == 0, isLast = index == taps - 1;
            scaler.loadRow(y);
            if (isFirst && isLast) {
                scaler.storeRow(row, left, count, [](I16 texels, const uint8_t*) { return narrowLinear(texels); });
            } else {
                const I16 weight = weightVector(std::min(tap.weight, 127U));
                scaler.storeRow(row, left, count, [=](I16 texels, const uint8_t* sum) {
                    if (!isFirst) texels = interpolate(load<I16>(sum), texels, weight);
                    return isLast ? narrowLinear(texels) : texels;
                });
            }
            if (isLast) encodeRow(row, count, to.pixel(left, y));
        });
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
