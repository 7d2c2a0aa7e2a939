// Solid, Copy and Scaled paints.
#include "raster/spans/blend_ops.h"
#include "raster/spans/block.h"
#include "raster/spans/row_walk.h"
#include "raster/spans/span_kernels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

int32_t texelOf(int64_t coordinate) { return int32_t(coordinate >> kTexelFractionBits); }

// The share of the next texel, in all four bytes.
uint32_t weightOf(int64_t coordinate) { return (uint32_t(coordinate) >> (32 - kFilterBits)) * 0x01010101; }

// Filters down first, along whole rows of texels, and then across, through a table that serves every row.
class Scaler {
public:
    static constexpr int32_t kColumns = 4 * kTileWidth;

    Scaler(const FixedTexture& texture, const Paint& paint, int32_t left, int32_t right)
        : texture_(texture), paint_(paint), left_(left) {
        int64_t coordinate = paint.start[0] + left * paint.step[0];
        const int32_t from = texelOf(coordinate), to = texelOf(coordinate + (right - 1 - left) * paint.step[0]);
        first_ = std::min(from, to);
        end_ = std::max(from, to) + 2;
        const int64_t step = paint.step[0];
        const uint32_t weighted = paint.filtered ? kWhite : 0;
        const int32_t count = right - left, first = first_;
        for (int32_t i = 0; i < count; ++i, coordinate += step) {
            offsets_[i] = 4 * (texelOf(coordinate) - first);
            weights_[i] = weightOf(coordinate) & weighted;
        }
        store(offsets_ + count, U32{});
        store(weights_ + count, U32{});
    }

    template <uint32_t TexelBytes>
    VITRINE_INLINE void filterDown(int32_t y) {
        const int64_t coordinate = paint_.start[1] + y * paint_.step[1];
        const uint8_t* upper = texture_.row(texture_.wrap(1, texelOf(coordinate)));
        const uint8_t* lower = texture_.row(texture_.wrap(1, texelOf(coordinate) + 1));
        const Pixels weight = splat(paint_.filtered ? weightOf(coordinate) : 0);
        const auto filtered = [=](ptrdiff_t x) __attribute__((always_inline)) {
            if constexpr (TexelBytes == 1) return filter(loadBytes(upper + x), loadBytes(lower + x), weight);
            return filter(load<Pixels>(upper + 4 * x), load<Pixels>(lower + 4 * x), weight);
        };

        const ptrdiff_t inside = std::max(first_, 0), insideEnd = std::min(end_, texture_.size[0]);
        uint32_t* out = line_ + (inside - first_);
        for (ptrdiff_t x = inside; x < insideEnd; x += 2 * kLanes, out += 2 * kLanes) {
            const Pixels first = filtered(x), second = filtered(x + kLanes);
            store(out, first);
            store(out + kLanes, second);
        }
        if (first_ < 0) line_[0] = filtered(texture_.wrap(0, -1))[0];
        for (int32_t x = std::max(first_, texture_.size[0]); x < end_; ++x) {
            line_[x - first_] = filtered(texture_.wrap(0, x))[0];
        }
    }

    template <class Finish>
    VITRINE_INLINE void filterAcross(uint8_t* row, int32_t left, int32_t count, Finish finish) const {
        const auto* line = reinterpret_cast<const uint8_t*>(line_);
        const uint32_t *offsets = offsets_ + (left - left_), *weights = weights_ + (left - left_);
        walkRow<false, 2>(
            row, count, 0, [=](ptrdiff_t x, Pixels) __attribute__((always_inline)) {
                Pixels first, second;
                gatherPairs(line, offsets + x, first, second);
                return finish(filter(first, second, load<Pixels>(weights + x)));
            });
    }

private:
    const FixedTexture& texture_;
    const Paint& paint_;
    int32_t left_;
    // The columns of the texture that `line_` holds.
    int32_t first_, end_;
    alignas(32) uint32_t offsets_[kColumns + kLanes];
    alignas(32) uint32_t weights_[kColumns + kLanes];
    alignas(32) uint32_t line_[kColumns * kMaxRowScale + 4 * kLanes];
};

// Calls row(y, left, count) for each row of the piece that has pixels.
template <class Row>
VITRINE_INLINE void forEachRow(const Rect& piece, const Spans* spans, Row row) {
    const int32_t top = spans ? spans->top : piece.top, bottom = spans ? spans->bottom : piece.bottom;
    for (int32_t y = top; y < bottom; ++y) {
        const int32_t left = spans ? spans->left[y - top] : piece.left;
        const int32_t right = spans ? spans->right[y - top] : piece.right;
        if (left < right) row(y, left, right - left);
    }
}

// The piece is no wider than the scaler's table.
[[gnu::noinline]] void paintScaled(const FixedState& fixed, const Paint& paint, const Canvas& canvas, const Rect& piece,
                                   const Spans* spans) {
    Scaler scaler(fixed.texture, paint, piece.left, piece.right);
    const TexelOrder order(fixed.texture);
    const bool finishesAtOnce = paint.blend == Blend::Replace && paint.tint == kWhite && !fixed.targetIsSrgb;
    BlockKernel* const finish = chooseBlockKernel(fixed, paint, 4);
    alignas(32) uint8_t texels[4 * Scaler::kColumns + kReadSlack];
    forEachRow(
        piece, spans, [&](int32_t y, int32_t left, int32_t count) __attribute__((always_inline)) {
            fixed.texture.texelBytes == 1 ? scaler.filterDown<1>(y) : scaler.filterDown<4>(y);
            if (finishesAtOnce) return scaler.filterAcross(canvas.pixel(left, y), left, count, order);
            scaler.filterAcross(texels, left, count, [](Pixels filtered) { return filtered; });
            finish({canvas.pixel(left, y), 0, texels, 0, count, 1, canvas.limit - left}, fixed, paint);
        });
}

}  // namespace

void paintRows(const FixedState& fixed, const Paint& paint, const Canvas& canvas, const Rect& piece,
               const Spans* spans) {
    if (paint.kind == PaintKind::Scaled) {
        for (Rect part = piece; part.left < piece.right; part.left = part.right) {
            part.right = std::min(part.left + Scaler::kColumns, piece.right);
            paintScaled(fixed, paint, canvas, part, spans);
        }
        return;
    }

    const FixedTexture& texture = fixed.texture;
    const bool copies = paint.kind == PaintKind::Copy;
    BlockKernel* const kernel = chooseBlockKernel(fixed, paint, copies ? texture.texelBytes : 0);
    const auto paintBlock = [&](int32_t y, int32_t left, int32_t width, int32_t height) {
        Block block{canvas.pixel(left, y), canvas.pitch, nullptr, 0, width, height, canvas.limit - left};
        if (copies) {
            block.texels =
                texture.row(y + texelOf(paint.start[1])) + (left + texelOf(paint.start[0])) * texture.texelBytes;
            block.texelPitch = texture.rowPitch;
        }
        kernel(block, fixed, paint);
    };
    if (!spans) return paintBlock(piece.top, piece.left, piece.width(), piece.height());
    forEachRow(piece, spans, [&](int32_t y, int32_t left, int32_t count) { paintBlock(y, left, count, 1); });
}

}  // namespace vitrine::raster::VITRINE_ISA
