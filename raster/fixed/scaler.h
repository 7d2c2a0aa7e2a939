// Bilinear scaling in two passes: down, along whole rows of texels, and then across, through a table that serves
// every row. Each texel is loaded in a vector, and only the second pass gathers.
#pragma once

#include "raster/fixed/paint.h"
#include "raster/fixed/row_walk.h"
#include "raster/sample/bilinear.h"

namespace vitrine::raster::VITRINE_ISA {

// The columns of a level that a run of pixels reads. In `map`, x follows the columns and y the rows, and a coordinate
// names the first texel of a pair.
struct ScaledColumns {
    static constexpr int32_t kMaxPixels = 2 * kTileWidth;
    // Texels that are loaded at once. As many may be read past a row's end.
    static constexpr size_t kStep = kReadSlack / 4;
    static constexpr size_t kMaxTexels = kMaxPixels * kMaxRowScale + 2 * kStep;

    ScaledColumns(const TextureLevel& level, const TexelMap& map, int32_t left, int32_t right) {
        start = map.origin[0] + left * map.alongX[0];
        const int32_t from = texelOf(start), to = texelOf(start + (right - left - 1) * map.alongX[0]);
        first = std::min(from, to);
        end = std::max(from, to) + 2;
        VITRINE_ASSERT(right - left <= kMaxPixels && size_t(end - first) + kStep <= kMaxTexels);
        VITRINE_ASSERT(first >= -1 && end <= level.size[0] + 2);
        inside = std::max(first, 0);
        insideCount = std::min(end, level.size[0]) - inside;
        start -= first * kOneTexel;
    }

    // Calls visit(column, stand-in) for those that the level lacks.
    template <class Visit>
    VITRINE_INLINE void forEachOutside(const TextureLevel& level, Visit visit) const {
        if (insideCount == end - first) return;
        if (first < 0) visit(-1, level.wrap(0, -1));
        for (int32_t column = std::max(first, level.size[0]); column < end; ++column)
            visit(column, level.wrap(0, column));
    }

    int32_t first, end;
    // Those of them that the level has.
    ptrdiff_t inside, insideCount;
    // The first pixel's coordinate, from `first`.
    int64_t start;
};

class Scaler {
public:
    Scaler(const TextureLevel& level, const TexelMap& map, bool filtered, int32_t left, int32_t right)
        : level_(level),
          columns_(level, map, left, right),
          rowStart_(map.origin[1]),
          rowStep_(map.alongY[1]),
          ahead_(texelOf(3 * rowStep_ + kOneTexel / 2) * ptrdiff_t(level.rowPitch)),
          weightBytes_(filtered ? kEachByte : 0),
          left_(left) {
        const int64_t step = map.alongX[0];
        const ptrdiff_t count = right - left;
        int64_t coordinate = columns_.start;
        const int64_t last = coordinate + (count - 1) * step;
        copiesAcross_ = step > 0 && texelOf(last) == count - 1 && (weightOf(coordinate) | weightOf(last)) == 0;
        if (copiesAcross_) return;
        // As weightOf, which looks at the fraction alone.
        static_assert(kTexelFractionBits == 32);
        const uint32_t weightBytes = weightBytes_;
        U32 fractions = as<U32>(laneIndex()) * uint32_t(step) + uint32_t(coordinate);
        for (ptrdiff_t i = 0; i < count + kLanes - 1; i += kLanes, fractions += kLanes * uint32_t(step))
            store(weights_ + i, (fractions >> (kTexelFractionBits - kFilterBits)) * weightBytes);
        for (ptrdiff_t i = 0; i < count; ++i, coordinate += step)
            pairs_[i] = line_ + (coordinate >> kTexelFractionBits);
        std::fill_n(pairs_ + count, kLanes - 1, line_);
    }

    template <uint32_t TexelBytes>
    VITRINE_INLINE void loadRow(int32_t row) {
        const int64_t coordinate = rowStart_ + uint32_t(row) * rowStep_;
        const TexelSource<TexelBytes> upper{level_.row(level_.wrap(1, texelOf(coordinate)))};
        const TexelSource<TexelBytes> lower{level_.row(level_.wrap(1, texelOf(coordinate) + 1))};
        const Pixels weight = splat(weightOf(coordinate) * weightBytes_);

        auto above = upper.from(columns_.inside), below = lower.from(columns_.inside);
        const ptrdiff_t ahead = ahead_;
        auto* out = reinterpret_cast<uint8_t*>(line_ + (columns_.inside - columns_.first));
        for (const uint8_t* end = out + 4 * columns_.insideCount; out < end;) {
            __builtin_prefetch(above.texels + ahead);
            __builtin_prefetch(below.texels + ahead);
            Pixels results[ScaledColumns::kStep / kLanes];
#pragma GCC unroll 4
            for (Pixels& result : results) result = filterDown(above.next(), below.next(), weight);
            storeEachNext(out, results);
        }
        columns_.forEachOutside(level_, [&](int32_t column, int32_t x) {
            line_[column - columns_.first] = filterDown(upper.from(x).next(), lower.from(x).next(), weight)[0];
        });
    }

    // Stores order(texels) for `count` columns of the row that was last loaded.
    VITRINE_INLINE void storeRow(uint8_t* row, int32_t left, int32_t count, Shuffle order) const {
        const auto finish = [=](Pixels texels, Pixels) { return order(texels); };
        if (copiesAcross_) {
            return walkRow<false, 1>(
                row, count, 0, TexelSource<4>{reinterpret_cast<const uint8_t*>(line_)}.from(left - left_), finish);
        }
        const Across across{pairs_, reinterpret_cast<const uint8_t*>(weights_)};
        walkRow<false, 4>(row, count, 0, across.from(left - left_), finish);
    }

private:
    struct Across {
        VITRINE_INLINE Across from(ptrdiff_t x) const { return {pairs + x, weights + 4 * x}; }
        VITRINE_INLINE Pixels next() {
            Pixels first, second;
            gatherPairs([at = pairs](int lane) { return reinterpret_cast<const uint8_t*>(at[lane]); }, first, second);
            pairs += kLanes;
            return filterAcross(first, second, loadNext<Pixels>(weights));
        }

        const uint32_t* const* pairs;
        const uint8_t* weights;
    };

    const TextureLevel& level_;
    ScaledColumns columns_;
    int64_t rowStart_, rowStep_;
    // From a row's texels to those that are needed three rows on, for prefetching.
    ptrdiff_t ahead_;
    // Repeats a weight in every byte; zero when unfiltered.
    uint32_t weightBytes_;
    int32_t left_;
    // Each pixel takes one whole column, as when a list scrolls by fractions of a pixel.
    bool copiesAcross_;
    const uint32_t* pairs_[ScaledColumns::kMaxPixels + kLanes];
    alignas(32) uint32_t weights_[ScaledColumns::kMaxPixels + kLanes];
    alignas(32) uint32_t line_[ScaledColumns::kMaxTexels];
};

}  // namespace vitrine::raster::VITRINE_ISA
