// Solid, Copy and Scaled paints.
#include "raster/fixed/block.h"
#include "raster/fixed/scaler.h"
#include "raster/fixed/span_kernels.h"
#include "raster/image/orientation.h"
#include "raster/sample/transform.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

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

// One for each pixel of a piece, from its upper left. A solid colour has none, of no bytes.
struct PieceTexels {
    const uint8_t* first = nullptr;
    ptrdiff_t pitch = 0;
    uint32_t bytes = 0;
};

VITRINE_INLINE void paintTexels(const FixedState& fixed, const Paint& paint, const ColourRows& rows, const Rect& piece,
                                const Spans* spans, PieceTexels texels) {
    VITRINE_ASSERT(!piece.empty() && (paint.blend == BlendMode::Replace || piece.right <= rows.limit));
    BlockKernel* const kernel = chooseBlockKernel(fixed, paint, texels.bytes);
    const auto paintBlock = [&](int32_t y, int32_t left, int32_t width, int32_t height) __attribute__((always_inline)) {
        const uint8_t* first = texels.first + (y - piece.top) * texels.pitch + (left - piece.left) * texels.bytes;
        kernel({rows.pixel(left, y), rows.pitch, first, texels.pitch, width, height, rows.limit - left}, fixed, paint);
    };
    if (!spans) return paintBlock(piece.top, piece.left, piece.width(), piece.height());
    forEachRow(piece, spans, [&](int32_t y, int32_t left, int32_t count) { paintBlock(y, left, count, 1); });
}

// Filters the rows of a piece into `rows` as finish(texels), and calls done(y, left, count) after each.
template <class Finish, class Done>
VITRINE_INLINE void scale(const FixedTexture& texture, const Paint& paint, ColourRows rows, const Rect& piece,
                          const Spans* spans, Finish finish, Done done) {
    Scaler scaler(texture, paint, piece.left, piece.right);
    forEachRow(
        piece, spans, [&](int32_t y, int32_t left, int32_t count) __attribute__((always_inline)) {
            texture.texelBytes == 1 ? scaler.loadRow<1>(y) : scaler.loadRow<4>(y);
            scaler.storeRow(rows.pixel(left, y), left, count, finish);
            done(y, left, count);
        });
}

constexpr auto kAsTheyAre = [](Pixels texels) { return texels; };
constexpr auto kNothingMore = [](int32_t, int32_t, int32_t) {};

// Rows whose pixel (left, top) is at `buffer`.
ColourRows rowsAt(uint8_t* buffer, int32_t left, int32_t top, ptrdiff_t pitch) {
    return {originFor(buffer, left, top, pitch, 4), pitch, 0};
}

[[gnu::noinline]] void paintScaled(const FixedState& fixed, const Paint& paint, const ColourRows& rows,
                                   const Rect& piece, const Spans* spans) {
    if (paint.blend == BlendMode::Replace && paint.tint == kWhite && !fixed.texture.setBits && !fixed.targetIsSrgb) {
        return scale(fixed.texture, paint, rows, piece, spans, Shuffle(fixed.texture.pattern), kNothingMore);
    }
    BlockKernel* const kernel = chooseBlockKernel(fixed, paint, 4);
    alignas(32) uint8_t texels[4 * Scaler::kColumns + kReadSlack];
    const ColourRows row = rowsAt(texels, piece.left, 0, 0);
    scale(fixed.texture, paint, row, piece, spans, kAsTheyAre, [&](int32_t y, int32_t left, int32_t count) {
        kernel({rows.pixel(left, y), 0, row.pixel(left, y), 0, count, 1, rows.limit - left}, fixed, paint);
    });
}

Pixmap wordsAt(const uint8_t* data, int32_t width, int32_t height, size_t pitch) {
    return {const_cast<uint8_t*>(data), VK_FORMAT_R8G8B8A8_UNORM, 4, uint32_t(width), uint32_t(height), 1, 1, pitch};
}

// For a texture that is mirrored or lies on its side: its texels are first put in the order of the pixels.
[[gnu::noinline]] void paintReoriented(const FixedState& fixed, const Paint& paint, const ColourRows& rows,
                                       const Rect& piece, const Spans* spans) {
    constexpr ptrdiff_t kPitch = 4 * kTileWidth, kSidewaysPitch = 4 * kTileHeight;
    alignas(32) uint8_t sideways[kSidewaysPitch * kTileWidth + kReadSlack], upright[kPitch * kTileHeight + kReadSlack];
    const FixedTexture& texture = fixed.texture;
    TransformedCopy copy{.to = wordsAt(upright, piece.width(), piece.height(), kPitch),
                         .toArea = {0, 0, piece.width(), piece.height()}};
    Orientation wanted{paint.transposed, false, false};
    if (paint.kind == PaintKind::Scaled) {
        scale(texture, paint, rowsAt(sideways, piece.top, piece.left, kSidewaysPitch),
              {piece.top, piece.left, piece.bottom, piece.right}, nullptr, kAsTheyAre, kNothingMore);
        copy.from = wordsAt(sideways, piece.height(), piece.width(), kSidewaysPitch);
        copy.fromArea = {0, 0, piece.height(), piece.width()};
    } else {
        wanted = {paint.transposed, paint.step[0] < 0, paint.step[1] < 0};
        const int32_t x = texelOf(paint.start[0] + (wanted.reversedX ? piece.right - 1 : piece.left) * paint.step[0]);
        const int32_t y = texelOf(paint.start[1] + (wanted.reversedY ? piece.bottom - 1 : piece.top) * paint.step[1]);
        copy.from = wordsAt(texture.data, texture.size[0], texture.size[1], texture.rowPitch);
        copy.fromArea = paint.transposed ? Rect{y, x, y + piece.height(), x + piece.width()}
                                         : Rect{x, y, x + piece.width(), y + piece.height()};
    }
    const auto isWanted = [&](Orientation given) { return std::memcmp(&given, &wanted, sizeof wanted) == 0; };
    while (!isWanted(Orientation::of(copy.transform)))
        copy.transform = VkSurfaceTransformFlagBitsKHR(copy.transform << 1);
    transformArea(copy, copy.toArea);
    paintTexels(fixed, paint, rows, piece, spans, {upright, kPitch, 4});
}

}  // namespace

void paintRows(const FixedState& fixed, const Paint& paint, const ColourRows& rows, const Rect& piece,
               const Spans* spans) {
    if (paint.kind == PaintKind::Solid) return paintTexels(fixed, paint, rows, piece, spans, {});
    const bool reoriented = paint.transposed || (paint.kind == PaintKind::Copy && paint.step[0] < 0);
    if (paint.kind == PaintKind::Copy && !reoriented) {
        const FixedTexture& texture = fixed.texture;
        const int32_t down = texelOf(paint.step[1]);
        VITRINE_ASSERT(uint32_t(texelOf(paint.start[1]) + down * (piece.bottom - 1)) < uint32_t(texture.size[1]));
        VITRINE_ASSERT(piece.left + texelOf(paint.start[0]) >= 0 &&
                       piece.right + texelOf(paint.start[0]) <= texture.size[0]);
        const uint8_t* row = texture.row(texelOf(paint.start[1]) + down * piece.top);
        return paintTexels(fixed, paint, rows, piece, spans,
                           {row + (piece.left + texelOf(paint.start[0])) * texture.texelBytes,
                            down * ptrdiff_t(texture.rowPitch), texture.texelBytes});
    }
    // Only a run of plain tiles is wider than these kernels' buffers, and that has no spans.
    for (Rect part = piece; part.left < piece.right; part.left = part.right) {
        part.right = std::min(part.left + (reoriented ? kTileWidth : Scaler::kColumns), piece.right);
        (reoriented ? paintReoriented : paintScaled)(fixed, paint, rows, part, spans);
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
