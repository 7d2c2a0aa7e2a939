#include "raster/tiles/tile_painter.h"

namespace vitrine::raster {
namespace {

TileTargets targetsOf(const TilePlan& plan) {
    TileTargets targets;
    for (const PlannedAttachment& planned : plan.attachments()) {
        Pixmap& target = targets.at(planned.slot) = planned.attachment->pixmap;
        if (!planned.buffered) continue;
        target.rowPitch = size_t(kTileWidth) * target.texelBytes;
        target.samplePitch = target.rowPitch * kTileHeight;
    }
    return targets;
}

bool hasOneColourAttachment(const TilePlan& plan) {
    const auto attachments = plan.attachments();
    return attachments.size() < 2 || attachments[1].slot >= kDepthSlot;
}

ColourRows rowsOf(const Pixmap& pixmap, const Rect& pixels, bool isCached) {
    return {pixmap.data, ptrdiff_t(pixmap.rowPitch), alignUp(pixels.right, 8), isCached};
}

bool holdTheSame(const Bin& a, const Bin& b) {
    const Bin::Entry *first = a.first, *second = b.first;
    for (; first && second && first->primitive == second->primitive; first = first->next) second = second->next;
    return !first && !second && a.covered == b.covered;
}

// The few rectangles of a bin that holds nothing else, and starts with a cover.
struct RectangleStack {
    static constexpr size_t kMost = 4;

    // False for any other bin.
    bool take(const Bin& bin) {
        for (const Bin::Entry* entry = bin.first; entry; entry = entry->next, ++count) {
            if (count == kMost || entry->primitive->shape != Shape::Rectangle) return false;
            primitives[count] = entry->primitive;
        }
        for (size_t i = 0; i < count; ++i) {
            choosePaint(*primitives[i], paints[i]);
            if (!paints[i].isRowByRow() || primitives[i]->draw->hasTests) return false;
            // What has to be set up for each piece pays off only over many rows.
            const bool isUpright =
                paints[i].kind == PaintKind::Copy && paints[i].copy.alongX > 0 && paints[i].copy.alongX <= 4;
            const bool suitsThinBands = !paints[i].tintVaries && (isUpright || paints[i].kind == PaintKind::Colour);
            if (count > 1 && !suitsThinBands) return false;
        }
        return true;
    }

    void paint(Isa isa, const ColourRows& rows, const Rect& area) const {
        for (size_t i = 0; i < count; ++i) {
            const Rect piece = primitives[i]->bounds.clippedTo(area);
            if (!piece.empty()) VITRINE_FOR_ISA(isa, paintRows)(*primitives[i], paints[i], rows, piece, nullptr);
        }
    }

    size_t count = 0;
    const Primitive* primitives[kMost];
    Paint paints[kMost];
};

// Calls paint(part) for the parts of `piece` around `hidden`, or for all of it when that would spare too little.
template <class Paint>
void forEachVisiblePart(const Rect& piece, const Rect& hidden, Paint paint) {
    constexpr int32_t kWorthSparing = 256;
    const Rect hole = piece.clippedTo(hidden);
    Rect parts[4]{piece};
    if (hole == piece || hole.area() >= kWorthSparing) piece.splitAround(hole, parts);
    for (const Rect& part : parts) {
        if (!part.empty()) paint(part);
    }
}

}  // namespace

TilePainter::TilePainter(const PainterOptions& options, const TilePlan& plan, Bins& bins)
    : isa_(options.isa),
      countsWork_(options.countsWork),
      plan_(plan),
      bins_(bins),
      targets_(targetsOf(plan)),
      primitives_(options, targets_, hasOneColourAttachment(plan)) {}

TilePainter* TilePainter::create(Arena& arena, const PainterOptions& options, const TilePlan& plan, Bins& bins) {
    void* memory = arena.array<TilePainter>(1);
    if (!memory) return nullptr;
    auto* painter = new (memory) TilePainter(options, plan, bins);
    if (!painter->primitives_.allocate(arena)) return nullptr;
    for (const PlannedAttachment& planned : plan.attachments()) {
        if (!planned.buffered) continue;
        const Pixmap& pixmap = planned.attachment->pixmap;
        painter->buffers_[planned.slot] = allocateTileBuffer(arena, size_t(pixmap.texelBytes) * pixmap.samples);
        if (!painter->buffers_[planned.slot]) return nullptr;
    }
    return painter;
}

void TilePainter::paint(const TileRun& run) {
    if (countsWork_) countScanoutBytes(run);
    for (TileRun rest = run; rest.firstColumn < rest.endColumn;) {
        if (const int32_t plain = paintPlainTiles(rest)) {
            rest.firstColumn += plain;
            continue;
        }
        paintTile(bins_.at(rest.firstColumn, rest.row), bins_.pixelsOf(rest.firstColumn, rest.row));
        ++rest.firstColumn;
    }
}

// Memory streams best in long rows. Neighbours that hold only the clear, or the same few rectangles, are therefore
// drawn as one. Returns how many tiles it drew from the start of the run.
int32_t TilePainter::paintPlainTiles(const TileRun& run) {
    const PlannedAttachment* colour = plan_.soleColour();
    const Bin& first = bins_.at(run.firstColumn, run.row);
    if (!colour || (first.first ? !first.covered || primitives_.expandsRgb565() : !colour->clears)) return 0;
    int32_t end = run.firstColumn + 1;
    while (end < run.endColumn && holdTheSame(first, bins_.at(end, run.row))) ++end;
    const int32_t tiles = end - run.firstColumn;
    RectangleStack stack;
    if ((first.first != first.last && tiles < 3) || !stack.take(first)) return 0;
    primitives_.counts().fixedPrimitives += tiles * stack.count;

    const Pixmap& destination = *colour->destination;
    Rect pixels = bins_.pixelsOf(run.firstColumn, run.row);
    pixels.right = bins_.pixelsOf(end - 1, run.row).right;
    for (size_t i = 0; countsWork_ && i < stack.count; ++i)
        work_.counts[WorkCounters::FixedPixels] += stack.primitives[i]->bounds.clippedTo(pixels).area();
    if (stack.count == 0) fill(destination, pixels, colour->clear);
    if (stack.count == 1) stack.paint(isa_, rowsOf(destination, pixels, !colour->buffered), pixels);
    if (stack.count <= 1) return tiles;

    // Several rectangles are blended in bands of a tile's size.
    Pixmap band = destination;
    Rect rows = pixels;
    for (; rows.top < pixels.bottom; rows.top = rows.bottom) {
        rows.bottom = std::min(rows.top + kTileHeight / tiles, pixels.bottom);
        if (colour->buffered) {
            band.rowPitch = size_t(tiles) * kTileWidth * 4;
            band.data = originFor(buffers_[0], pixels.left & -kTileWidth, rows.top, band.rowPitch, 4);
        }
        stack.paint(isa_, rowsOf(band, rows, true), rows);
        if (colour->buffered) copy(band, destination, rows);
    }
    return tiles;
}

void TilePainter::paintTile(const Bin& bin, const Rect& pixels) {
    for (const PlannedAttachment& planned : plan_.attachments()) {
        Pixmap& target = targets_.at(planned.slot);
        if (planned.buffered) target.data = tileOrigin(buffers_[planned.slot], pixels, target.texelBytes);
    }
    primitives_.beginTile(pixels, !bin.covered && !plan_.attachments().empty() && !plan_.attachments()[0].clears);
    const Rect hidden = bin.occluder ? bin.occluder->bounds : Rect{};
    for (const PlannedAttachment& planned : plan_.attachments()) {
        load(planned, pixels, planned.slot != 0 ? Rect{} : bin.covered ? pixels : hidden);
    }
    if (bin.covered && !bin.first->primitive->draw->clear) primitives_.expectCover();

    const Bin::Entry* entry = bin.first;
    for (; bin.occluder && entry->primitive != bin.occluder; entry = entry->next) {
        forEachVisiblePart(entry->primitive->bounds.clippedTo(pixels), hidden, [&](const Rect& part) {
            countsWork_ ? paintAndCount(*entry->primitive, part) : primitives_.paint(*entry->primitive, part);
        });
    }
    for (; countsWork_ && entry; entry = entry->next)
        paintAndCount(*entry->primitive, entry->primitive->bounds.clippedTo(pixels));
    for (; entry; entry = entry->next) primitives_.paint(*entry->primitive, entry->primitive->bounds.clippedTo(pixels));
    primitives_.endTile();
    for (const PlannedAttachment& planned : plan_.attachments()) store(planned, pixels);
}

// The painter's counts of primitives tell which way it took.
[[gnu::cold, gnu::noinline]] void TilePainter::paintAndCount(const Primitive& primitive, const Rect& piece) {
    const PaintCounts before = primitives_.counts();
    primitives_.paint(primitive, piece);
    const PaintCounts& after = primitives_.counts();
    const bool isFixed = after.fixedPrimitives != before.fixedPrimitives;
    if (!isFixed && after.stagedPrimitives == before.stagedPrimitives) return;
    uint64_t& pixels = work_.counts[isFixed                                       ? WorkCounters::FixedPixels
                                    : after.rowPrimitives != before.rowPrimitives ? WorkCounters::RowPixels
                                                                                  : WorkCounters::QuadPixels];
    Spans spans;
    findSpans(primitive, piece, {}, spans);
    for (int32_t row = 0; row < spans.bottom - spans.top; ++row)
        pixels += std::max(spans.right[row] - spans.left[row], 0);
}

[[gnu::cold, gnu::noinline]] void TilePainter::countScanoutBytes(const TileRun& run) {
    Rect pixels = bins_.pixelsOf(run.firstColumn, run.row);
    pixels.right = bins_.pixelsOf(run.endColumn - 1, run.row).right;
    for (const PlannedAttachment& planned : plan_.attachments()) {
        const Attachment& attachment = *planned.attachment;
        if (planned.destination == &attachment.direct || (planned.resolves && attachment.resolvesToScanout))
            work_.counts[WorkCounters::ScanoutBytes] += uint64_t(pixels.area()) * attachment.pixmap.texelBytes;
    }
}

void TilePainter::load(const PlannedAttachment& planned, const Rect& pixels, const Rect& hidden) {
    if (hidden.contains(pixels)) return;
    if (planned.clears) {
        const ClearTarget clear{aspectOfSlot(planned.slot), planned.slot, planned.clear, planned.clear};
        forEachVisiblePart(pixels, hidden, [&](const Rect& part) { primitives_.clear(clear, part); });
    } else if (planned.buffered) {
        copy(planned.attachment->pixmap, targets_.at(planned.slot), pixels);
    }
}

void TilePainter::store(const PlannedAttachment& planned, const Rect& pixels) {
    const Attachment& attachment = *planned.attachment;
    const bool isKept = planned.destination || !planned.buffered;
    if (!isKept && !planned.resolves) return;
    if (!isKept && attachment.resolveMode == VK_RESOLVE_MODE_AVERAGE_BIT &&
        primitives_.resolveDirectly(planned.slot, attachment.resolve))
        return;
    primitives_.complete(planned.slot);
    const Pixmap& target = targets_.at(planned.slot);
    if (planned.buffered && planned.destination) copy(target, *planned.destination, pixels);
    if (planned.resolves) resolve(isa_, target, attachment.resolve, pixels, attachment.resolveMode);
}

}  // namespace vitrine::raster
