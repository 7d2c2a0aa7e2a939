// Bilinear scaling in two passes: down, along whole rows of texels, and then across, through a table that serves
// every row. Each texel is loaded in a vector, and only the second pass gathers.
#pragma once

#include "raster/fixed/paint.h"
#include "raster/fixed/row_walk.h"
#include "raster/sample/bilinear.h"

namespace vitrine::raster::VITRINE_ISA {

// Columns and rows are the texture's, so for a transposed paint they are y and x.
class Scaler {
public:
    static constexpr int32_t kColumns = 2 * kTileWidth;

    Scaler(const FixedTexture& texture, const Paint& paint, int32_t left, int32_t right)
        : texture_(texture),
          rowStart_(paint.start[!paint.transposed]),
          rowStep_(paint.step[!paint.transposed]),
          ahead_(texelOf(3 * rowStep_ + kOneTexel / 2) * ptrdiff_t(texture.rowPitch)),
          weightBytes_(paint.filtered ? kEachByte : 0),
          left_(left) {
        const int64_t step = paint.step[paint.transposed];
        int64_t coordinate = paint.start[paint.transposed] + left * step;
        const ptrdiff_t count = right - left;
        const int32_t from = texelOf(coordinate), to = texelOf(coordinate + (count - 1) * step);
        first_ = std::min(from, to);
        end_ = std::max(from, to) + 2;
        VITRINE_ASSERT(count <= kColumns && size_t(end_ - first_) + kStep <= std::size(line_));
        VITRINE_ASSERT(first_ >= -1 && end_ <= texture.size[0] + 2);
        inside_ = std::max(first_, 0);
        insideCount_ = std::min(end_, texture.size[0]) - inside_;

        coordinate -= first_ * kOneTexel;
        const uint32_t weightBytes = weightBytes_;
        for (ptrdiff_t i = 0; i < count; ++i, coordinate += step) {
            pairs_[i] = line_ + (coordinate >> kTexelFractionBits);
            weights_[i] = weightOf(coordinate) * weightBytes;
        }
        std::fill_n(pairs_ + count, kLanes - 1, line_);
        store(weights_ + count, U32{});
    }

    template <uint32_t TexelBytes>
    VITRINE_INLINE void loadRow(int32_t row) {
        const int64_t coordinate = rowStart_ + uint32_t(row) * rowStep_;
        const uint8_t* const upper = texture_.row(texture_.wrap(1, texelOf(coordinate)));
        const uint8_t* const lower = texture_.row(texture_.wrap(1, texelOf(coordinate) + 1));
        const Pixels weight = splat(weightOf(coordinate) * weightBytes_);

        const TexelSource<TexelBytes> upperRow{upper}, lowerRow{lower};
        auto above = upperRow.from(inside_), below = lowerRow.from(inside_);
        const ptrdiff_t ahead = ahead_;
        auto* out = reinterpret_cast<uint8_t*>(line_ + (inside_ - first_));
        for (const uint8_t* end = out + 4 * insideCount_; out < end;) {
            __builtin_prefetch(above.texels + ahead);
            __builtin_prefetch(below.texels + ahead);
            Pixels results[kStep / kLanes];
#pragma GCC unroll 4
            for (Pixels& result : results) result = filterDown(above.next(), below.next(), weight);
            storeEachNext(out, results);
        }

        if (insideCount_ == end_ - first_) return;
        const auto outside = [&](int32_t column) {
            const int32_t x = texture_.wrap(0, column);
            line_[column - first_] = filterDown(upperRow.from(x).next(), lowerRow.from(x).next(), weight)[0];
        };
        if (first_ < 0) outside(-1);
        for (int32_t column = std::max(first_, texture_.size[0]); column < end_; ++column) outside(column);
    }

    // Stores finish(texels) for `count` columns of the row that was last loaded.
    template <class Finish>
    VITRINE_INLINE void storeRow(uint8_t* row, int32_t left, int32_t count, Finish finish) const {
        const Across across{pairs_, reinterpret_cast<const uint8_t*>(weights_)};
        walkRow<false, 4>(row, count, 0, across.from(left - left_),
                          [=](Pixels texels, Pixels) { return finish(texels); });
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

    // Texels filtered down at once. As many may be read past a row's end.
    static constexpr size_t kStep = kReadSlack / 4;

    const FixedTexture& texture_;
    int64_t rowStart_, rowStep_;
    // From a row's texels to those that are needed three rows on, for prefetching.
    ptrdiff_t ahead_;
    // Repeats a weight in every byte; zero when unfiltered.
    uint32_t weightBytes_;
    int32_t left_;
    // The columns that `line_` holds, and those of them that the texture has.
    int32_t first_, end_;
    ptrdiff_t inside_, insideCount_;
    const uint32_t* pairs_[kColumns + kLanes];
    alignas(32) uint32_t weights_[kColumns + kLanes];
    alignas(32) uint32_t line_[kColumns * kMaxRowScale + 2 * kStep];
};

}  // namespace vitrine::raster::VITRINE_ISA
