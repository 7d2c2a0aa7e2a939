// The paints that are drawn in rows. Each is a chain of up to three steps over a piece, and pays for those that it has:
//
//     fetch texels (resample, reorient)  ->  multiply by a gradient or by their alpha  ->  a block kernel
#include <cstdlib>

#include "raster/fixed/block.h"
#include "raster/fixed/gradient.h"
#include "raster/fixed/resample.h"
#include "raster/fixed/scaler.h"
#include "raster/fixed/texel_order.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

struct Job {
    const Primitive& primitive;
    const Paint& paint;
    const ColourRows& rows;
    const Rect& piece;
    const Spans* spans;

    const FixedState& fixed() const { return *primitive.draw->fixed; }
    bool modulates() const { return paint.tintVaries || fixed().texture.premultiplies; }
};

// One for each pixel of a piece, from its upper left. A solid colour has none, of no bytes.
struct PieceTexels {
    const uint8_t* first = nullptr;
    ptrdiff_t pitch = 0;
    uint32_t bytes = 0;
};

PieceTexels texelsIn(const ColourRows& rows, const Rect& piece) {
    return {rows.pixel(piece.left, piece.top), rows.pitch, 4};
}

VITRINE_INLINE Block blockOf(const Job& job, PieceTexels texels, int32_t y, int32_t left, int32_t width,
                             int32_t height) {
    const uint8_t* first = texels.first + (y - job.piece.top) * texels.pitch + (left - job.piece.left) * texels.bytes;
    return {job.rows.pixel(left, y), job.rows.pitch, first, texels.pitch, width, height, job.rows.limit - left};
}

// Rows with the same span are one block.
[[gnu::noinline]] void blendSpans(const Job& job, const Paint& paint, PieceTexels texels, BlockKernel* kernel) {
    const Spans& spans = *job.spans;
    for (int32_t row = 0, end = 0, count = spans.bottom - spans.top; row < count; row = end) {
        const int32_t left = spans.left[row], right = spans.right[row];
        for (++end; end < count && spans.left[end] == left && spans.right[end] == right;) ++end;
        if (left < right)
            kernel(blockOf(job, texels, spans.top + row, left, right - left, end - row), job.fixed(), paint);
    }
}

VITRINE_INLINE void blend(const Job& job, const Paint& paint, PieceTexels texels) {
    BlockKernel* const kernel = chooseBlockKernel(job.fixed(), paint, texels.bytes);
    if (job.spans) return blendSpans(job, paint, texels, kernel);
    const Rect& piece = job.piece;
    kernel(blockOf(job, texels, piece.top, piece.left, piece.width(), piece.height()), job.fixed(), paint);
}

// For pixels that were worked out beforehand.
Paint withoutTexture(Paint paint) {
    paint.layout = kPixelLayout;
    if (paint.tintVaries) paint.tint = kWhite;
    return paint;
}

[[gnu::noinline]] void modulateAndBlend(const Job& job, PieceTexels texels) {
    PieceBuffer buffer;
    const ColourRows pixels = buffer.rowsFor(job.piece);
    const TexelOrder order(job.paint.layout);
    const Gradient gradient(job.primitive);
    const bool premultiplies = job.fixed().texture.premultiplies;
    forEachRow(job.piece, job.spans, [&](int32_t y, int32_t left, int32_t count) {
        const uint8_t* from = blockOf(job, texels, y, left, count, 1).texels;
        uint8_t* const row = pixels.pixel(left, y);
        for (uint8_t* to = row; to < row + 4 * count; from += kLanes * texels.bytes) {
            const Pixels colours = order(texels.bytes == 1 ? loadBytes(from) : load<Pixels>(from));
            storeNext(to, premultiplies ? multiply(colours, spreadByte<3>(colours) | kAlphaByte) : colours);
        }
        if (!job.paint.tintVaries) return;
        gradient.shadeRow(y, left, count, row,
                          [](Pixels tints, const uint8_t* at) { return multiply(load<Pixels>(at), tints); });
    });
    blend(job, withoutTexture(job.paint), texelsIn(pixels, job.piece));
}

[[gnu::noinline]] void finish(const Job& job, PieceTexels texels) {
    job.modulates() ? modulateAndBlend(job, texels) : blend(job, job.paint, texels);
}

[[gnu::noinline]] void paintGradient(const Job& job) {
    const Gradient gradient(job.primitive);
    if (!gradient.variesAlongX()) {
        Paint solid = job.paint;
        return forEachRow(job.piece, job.spans, [&](int32_t y, int32_t left, int32_t count) {
            solid.tint = gradient.colourOfRow(y);
            chooseBlockKernel(job.fixed(), solid, 0)(blockOf(job, {}, y, left, count, 1), job.fixed(), solid);
        });
    }
    PieceBuffer buffer;
    ColourRows colours = buffer.rowsFor(job.piece);
    const bool hasOneRow = !gradient.variesAlongY();
    const Rect& piece = job.piece;
    forEachRow({piece.left, piece.top, piece.right, hasOneRow ? piece.top + 1 : piece.bottom},
               hasOneRow ? nullptr : job.spans, [&](int32_t y, int32_t left, int32_t count) {
                   gradient.shadeRow(y, left, count, colours.pixel(left, y),
                                     [](Pixels tints, const uint8_t*) { return tints; });
               });
    blend(job, withoutTexture(job.paint), {colours.pixel(piece.left, piece.top), hasOneRow ? 0 : colours.pitch, 4});
}

// Texels in any of the eight orientations: where the first pixel's is, and the bytes from one pixel's to the next's.
struct TexelGrid {
    const uint8_t* first;
    ptrdiff_t alongX, alongY;
};

// Four by four pixels at a time. The last square of a row or a column overlaps the one before.
template <uint32_t Bytes>
void reorient(TexelGrid grid, int32_t width, int32_t height, uint8_t* to, ptrdiff_t pitch) {
    const uint8_t* const first = grid.first;
    const ptrdiff_t alongX = grid.alongX, alongY = grid.alongY;
    const bool transposes = std::abs(alongY) == Bytes && height >= 4;
    if (width < 4 || (!transposes && alongX != -ptrdiff_t(Bytes))) {
        for (ptrdiff_t y = 0; y < height; ++y) {
            for (ptrdiff_t x = 0; x < width; ++x)
                store(to + y * pitch + 4 * x, load<uint32_t>(first + y * alongY + x * alongX));
        }
        return;
    }
    if (!transposes) {
        for (ptrdiff_t y = 0; y < height; ++y) {
            for (ptrdiff_t next = 0; next < width; next += 4) {
                const ptrdiff_t x = std::min<ptrdiff_t>(next, width - 4);
                const Quad four = loadFour<Bytes>(first + y * alongY + (x + 3) * alongX);
                store(to + y * pitch + 4 * x, __builtin_shufflevector(four, four, 3, 2, 1, 0));
            }
        }
        return;
    }
    const ptrdiff_t rowStep = alongY < 0 ? -pitch : pitch;
    for (ptrdiff_t next = 0; next < width; next += 4) {
        const ptrdiff_t x = std::min<ptrdiff_t>(next, width - 4);
        // Four rows of texels, from their lowest address up, become four columns of pixels.
        const ptrdiff_t y = alongY < 0 ? height - 1 : 0;
        const uint8_t* from = first + y * alongY + x * alongX;
        uint8_t* column = to + y * pitch + 4 * x;
        const auto square = [&]() __attribute__((always_inline)) {
            Quad rows[4]{loadFour<Bytes>(from), loadFour<Bytes>(from + alongX), loadFour<Bytes>(from + 2 * alongX),
                         loadFour<Bytes>(from + 3 * alongX)};
            transpose(rows);
#pragma GCC unroll 4
            for (int row = 0; row < 4; ++row) store(column + row * rowStep, rows[row]);
        };
        for (const uint8_t* end = from + (height & -4) * Bytes; from != end; from += 4 * Bytes, column += 4 * rowStep)
            square();
        if (const ptrdiff_t overlap = -height & 3) {
            from -= overlap * Bytes;
            column -= overlap * rowStep;
            square();
        }
    }
}

[[gnu::noinline]] void paintReoriented(const Job& job, TexelGrid grid, uint32_t texelBytes) {
    PieceBuffer buffer;
    const ColourRows upright = buffer.rowsFor(job.piece);
    (texelBytes == 1 ? reorient<1> : reorient<4>)(grid, job.piece.width(), job.piece.height(),
                                                  upright.pixel(job.piece.left, job.piece.top), upright.pitch);
    finish(job, texelsIn(upright, job.piece));
}

[[gnu::noinline]] void paintResampled(const Job& job) {
    const Rect& piece = job.piece;
    const bool sideways = job.paint.kind == PaintKind::Scaled && job.paint.transposed;
    const Rect area = sideways ? Rect{piece.top, piece.left, piece.bottom, piece.right} : piece;
    PieceBuffer buffer;
    const ColourRows texels = buffer.rowsFor(area);
    resample(job.fixed().texture, job.paint, area, sideways ? nullptr : job.spans, texels);
    if (sideways) return paintReoriented(job, {texels.pixel(area.left, area.top), texels.pitch, 4}, 4);
    finish(job, texelsIn(texels, piece));
}

// A picture that only replaces the target needs no buffer between the two.
bool scalesStraightToTarget(const Job& job) {
    const Paint& paint = job.paint;
    return paint.kind == PaintKind::Scaled && paint.replaces() && paint.tint == kWhite && !paint.layout.setBits &&
           !paint.transposed && paint.taps.count() == 1 && !job.fixed().targetIsSrgb && !job.modulates();
}

void paintPart(const Job& job) {
    const Paint& paint = job.paint;
    if (paint.kind == PaintKind::Colour) return paintGradient(job);
    if (paint.kind != PaintKind::Copy) return paintResampled(job);
    const TextureLevel& texture = job.fixed().texture.base;
    const uint8_t* first = texture.data + paint.copy.offsetOf(job.piece.left, job.piece.top);
    if (paint.copy.alongX == ptrdiff_t(texture.texelBytes))
        return finish(job, {first, paint.copy.alongY, texture.texelBytes});
    paintReoriented(job, {first, paint.copy.alongX, paint.copy.alongY}, texture.texelBytes);
}

// Only a run of plain tiles is wider than the buffers, and that has no spans.
[[gnu::noinline]] void paintInParts(const Job& job) {
    const bool isStraight = scalesStraightToTarget(job);
    for (Rect part = job.piece; part.left < job.piece.right; part.left = part.right) {
        part.right = std::min((part.left & -kTileWidth) + (isStraight ? ScaledColumns::kMaxPixels : kTileWidth),
                              job.piece.right);
        if (isStraight) {
            scaleRows({job.fixed().texture, job.paint, 0}, job.paint.filtered, job.paint.layout.pattern, part,
                      job.spans, job.rows);
        } else {
            paintPart({job.primitive, job.paint, job.rows, part, job.spans});
        }
    }
}

}  // namespace

void paintRows(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Rect& piece,
               const Spans* spans) {
    VITRINE_ASSERT(paint.isRowByRow() && !piece.empty() && primitive.bounds.contains(piece) &&
                   (paint.replaces() || piece.right <= rows.limit));
    const Job job{primitive, paint, rows, piece, spans};
    const FixedTexture& texture = job.fixed().texture;
    PieceTexels texels;
    if (paint.kind == PaintKind::Copy && paint.copy.alongX == ptrdiff_t(texture.base.texelBytes) && !job.modulates()) {
        texels = {texture.base.data + paint.copy.offsetOf(piece.left, piece.top), paint.copy.alongY,
                  texture.base.texelBytes};
    } else if (paint.kind != PaintKind::Colour || paint.tintVaries) {
        return paintInParts(job);
    }
    blend(job, paint, texels);
}

}  // namespace vitrine::raster::VITRINE_ISA
