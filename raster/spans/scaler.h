// Bilinear scaling in two passes: down, along whole rows of texels, and then across, through a table that serves
// every row. Each texel is loaded in a vector, and only the second pass gathers.
#pragma once

#include "raster/spans/paint.h"
#include "raster/spans/row_walk.h"

namespace vitrine::raster::VITRINE_ISA {

inline int32_t texelOf(int64_t coordinate) { return int32_t(coordinate >> kTexelFractionBits); }

// Columns and rows are the texture's, so for a transposed paint they are y and x.
class Scaler {
public:
    static constexpr int32_t kColumns = 2 * kTileWidth;

    Scaler(const FixedTexture& texture, const Paint& paint, int32_t left, int32_t right)
        : texture_(texture),
          rowStart_(paint.start[!paint.transposed]),
          rowStep_(paint.step[!paint.transposed]),
          weightBytes_(paint.filtered ? 0x01010101 : 0),
          left_(left) {
        const int64_t step = paint.step[paint.transposed];
        int64_t coordinate = paint.start[paint.transposed] + left * step;
        const ptrdiff_t count = right - left;
        const int32_t from = texelOf(coordinate), to = texelOf(coordinate + (count - 1) * step);
        first_ = std::min(from, to);
        end_ = std::max(from, to) + 2;
        inside_ = std::max(first_, 0);
        insideCount_ = std::min(end_, texture.size[0]) - inside_;

        coordinate -= first_ * (int64_t(1) << kTexelFractionBits);
        const uint32_t weightBytes = weightBytes_;
        for (ptrdiff_t i = 0; i < count; ++i, coordinate += step) {
            pairs_[i] = line_ + (coordinate >> kTexelFractionBits);
            weights_[i] = weightOf(coordinate) * weightBytes;
        }
        std::fill_n(pairs_ + count, kLanes - 1, line_);
    }

    template <uint32_t TexelBytes>
    VITRINE_INLINE void filterDown(int32_t row) {
        const int64_t coordinate = rowStart_ + row * rowStep_;
        const uint8_t* const upper = texture_.row(texture_.wrap(1, texelOf(coordinate)));
        const uint8_t* const lower = texture_.row(texture_.wrap(1, texelOf(coordinate) + 1));
        const Pixels weight = splat(weightOf(coordinate) * weightBytes_);
        const auto filtered = [=](const uint8_t* above, const uint8_t* below) __attribute__((always_inline)) {
            if constexpr (TexelBytes == 1) return filter(loadBytes(above), loadBytes(below), weight);
            return filter(load<Pixels>(above), load<Pixels>(below), weight);
        };

        const uint8_t *above = upper + inside_ * TexelBytes, *below = lower + inside_ * TexelBytes;
        uint32_t* out = line_ + (inside_ - first_);
        for (const uint32_t* end = out + insideCount_; out < end; stepOn(out, kStep)) {
            Pixels results[kStep / kLanes];
#pragma GCC unroll 4
            for (size_t i = 0; i < kStep; i += kLanes) {
                results[i / kLanes] = filtered(above + i * TexelBytes, below + i * TexelBytes);
            }
#pragma GCC unroll 4
            for (size_t i = 0; i < kStep; i += kLanes) store(out + i, results[i / kLanes]);
            stepOn(above, kStep * TexelBytes);
            stepOn(below, kStep * TexelBytes);
        }

        if (insideCount_ == end_ - first_) return;
        const auto outside = [&](int32_t column) {
            const size_t offset = texture_.wrap(0, column) * TexelBytes;
            line_[column - first_] = filtered(upper + offset, lower + offset)[0];
        };
        if (first_ < 0) outside(-1);
        for (int32_t column = std::max(first_, texture_.size[0]); column < end_; ++column) outside(column);
    }

    // Stores finish(texels) for `count` columns of the row that was last filtered down.
    template <class Finish>
    VITRINE_INLINE void filterAcross(uint8_t* row, int32_t left, int32_t count, Finish finish) const {
        const uint32_t* const* pairs = pairs_ + (left - left_);
        const uint32_t* weights = weights_ + (left - left_);
        walkRow<false, 4>(
            row, count, 0, [=](ptrdiff_t x, Pixels) __attribute__((always_inline)) {
                Pixels first, second;
                gatherPairs([&](int lane) { return reinterpret_cast<const uint8_t*>(pairs[x + lane]); }, first, second);
                return finish(filter(first, second, load<Pixels>(weights + x)));
            });
    }

private:
    // Texels filtered down at once. As many may be read past a row's end.
    static constexpr size_t kStep = kReadSlack / 4;

    // The share of the next texel.
    static uint32_t weightOf(int64_t coordinate) { return uint32_t(coordinate) >> (kTexelFractionBits - kFilterBits); }

    const FixedTexture& texture_;
    int64_t rowStart_, rowStep_;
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
