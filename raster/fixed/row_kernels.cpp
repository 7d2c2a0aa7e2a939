// The paints that are drawn in rows. Each is a chain of up to three steps over a piece, and pays for those that it has:
//
//     fetch texels (resample, reorient)  ->  multiply by a gradient or by their alpha  ->  a block kernel
#include <cstdlib>

#include "raster/fixed/block.h"
#include "raster/fixed/gradient.h"
#include "raster/fixed/reorient.h"
#include "raster/fixed/resample.h"
#include "raster/fixed/scaler.h"
#include "raster/fixed/texel_order.h"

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

// Whether the texels become the target's pixels by a change in the order of their bytes alone.
bool onlyReorders(const Job& job) {
    const Paint& paint = job.paint;
    return paint.replaces() && paint.tint == kWhite && !paint.layout.setBits && !job.fixed().targetIsSrgb &&
           !job.modulates();
}

[[gnu::noinline]] void paintReoriented(const Job& job, TexelGrid grid, uint32_t texelBytes) {
    const Rect& piece = job.piece;
    if (texelBytes == 4 && !job.spans && job.rows.isCached && onlyReorders(job))
        return reorient(grid, texelBytes, job.paint.layout.pattern, piece, job.rows);
    PieceBuffer buffer;
    const ColourRows upright = buffer.rowsFor(piece);
    reorient(grid, texelBytes, kPixelLayout.pattern, piece, upright);
    finish(job, texelsIn(upright, piece));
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
    return paint.kind == PaintKind::Scaled && !paint.transposed && paint.taps.count() == 1 && onlyReorders(job);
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
    const FixedState& fixed = *primitive.draw->fixed;
    const TextureLevel& texture = fixed.texture.base;
    const bool isUpright = paint.kind == PaintKind::Copy && paint.copy.alongX == ptrdiff_t(texture.texelBytes) &&
                           !fixed.texture.premultiplies;
    if (paint.tintVaries || (!isUpright && paint.kind != PaintKind::Colour))
        return paintInParts({primitive, paint, rows, piece, spans});
    PieceTexels texels;
    if (isUpright)
        texels = {texture.data + paint.copy.offsetOf(piece.left, piece.top), paint.copy.alongY, texture.texelBytes};
    if (spans)
        return blendSpans({primitive, paint, rows, piece, spans}, paint, texels,
                          chooseBlockKernel(fixed, paint, texels.bytes));
    const Block block{rows.pixel(piece.left, piece.top),
                      rows.pitch,
                      texels.first,
                      texels.pitch,
                      piece.width(),
                      piece.height(),
                      rows.limit - piece.left};
    chooseBlockKernel(fixed, paint, texels.bytes)(block, fixed, paint);
}

}  // namespace vitrine::raster::VITRINE_ISA
