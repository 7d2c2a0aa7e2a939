// Fetches the texels of Scaled and Affine paints, filtered, one for each pixel.
#pragma once

#include "raster/fixed/row_walk.h"
#include "raster/fixed/span_kernels.h"

namespace vitrine::raster::VITRINE_ISA {

// Calls row(y, left, count) for each row of the piece that has pixels.
template <class Row>
VITRINE_INLINE void forEachRow(Rect piece, const Spans* spans, Row row) {
    const int32_t top = spans ? spans->top : piece.top, bottom = spans ? spans->bottom : piece.bottom;
    for (int32_t y = top; y < bottom; ++y) {
        const int32_t left = spans ? spans->left[y - top] : piece.left;
        const int32_t right = spans ? spans->right[y - top] : piece.right;
        if (left < right) row(y, left, right - left);
    }
}

// Room for a word for each pixel of a piece, upright or transposed, and for a vector past the end of each row.
class PieceBuffer {
public:
    static constexpr size_t kWords = size_t(kTileWidth + kLanes) * (kTileHeight + kLanes);

    ColourRows rowsFor(const Rect& piece) {
        const ptrdiff_t pitch = 4 * (alignUp(piece.width(), kLanes) + kLanes);
        VITRINE_ASSERT(size_t(pitch) * piece.height() <= 4 * kWords);
        return {originFor(bytes_, piece.left, piece.top, pitch, 4), pitch, 0};
    }

private:
    alignas(32) uint8_t bytes_[4 * kWords + kReadSlack];
};

// One level at one probe, with x and y exchanged if the paint is Scaled and transposed.
struct TextureTap {
    TextureTap(const FixedTexture& texture, const Paint& paint, int index);

    TextureLevel level;
    // Each coordinate names the first texel that the filter reads.
    TexelMap map;
    // Its share of the average of the taps so far, out of 128.
    uint32_t weight;
};

// Writes order(texels) to exactly the pixels of the piece, which may be up to ScaledColumns::kMaxPixels wide.
void scaleRows(const TextureTap& tap, bool filtered, uint32_t order, const Rect& piece, const Spans* spans,
               const ColourRows& to);

// The average of all taps, with the texels' own order of bytes, into a PieceBuffer. For a transposed paint, `piece`
// and `to` have x and y exchanged.
void resample(const FixedTexture& texture, const Paint& paint, const Rect& piece, const Spans* spans,
              const ColourRows& to);
void resampleInLinearLight(const FixedTexture& texture, const Paint& paint, const Rect& piece, const Spans* spans,
                           const ColourRows& to);

}  // namespace vitrine::raster::VITRINE_ISA
