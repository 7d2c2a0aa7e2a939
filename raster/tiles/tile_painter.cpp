#include "raster/tiles/tile_painter.h"

namespace vitrine::raster {
namespace {

constexpr size_t kTilePixels = size_t(kTileWidth) * kTileHeight;

uint8_t* allocateBuffer(Arena& arena, size_t bytesPerPixel) {
    return static_cast<uint8_t*>(arena.allocate(kTilePixels * bytesPerPixel + kReadSlack, Arena::kMaxAlignment));
}

// For a buffer that holds the tile of `pixels`.
uint8_t* tileOrigin(uint8_t* buffer, const Rect& pixels, size_t bytesPerPixel) {
    return originFor(buffer, pixels.left & -kTileWidth, pixels.top & -kTileHeight, kTileWidth * bytesPerPixel,
                     bytesPerPixel);
}

ColourRows rowsOf(const Pixmap& pixmap, const Rect& pixels) {
    return {pixmap.data, ptrdiff_t(pixmap.rowPitch), alignUp(pixels.right, 8)};
}

Rect inWholeVectors(const Rect& pixels) {
    return {pixels.left & -8, pixels.top, alignUp(pixels.right, 8), pixels.bottom};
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
            // A scaler's table pays off only over many rows, and so does turning.
            const bool suitsThinBands = paints[i].kind != PaintKind::Scaled && !paints[i].transposed;
            if (!paints[i].isRowByRow() || primitives[i]->draw->fixed->depth.tests || (count > 1 && !suitsThinBands))
                return false;
        }
        return true;
    }

    void paint(Isa isa, const ColourRows& rows, const Rect& area) const {
        for (size_t i = 0; i < count; ++i) {
            const Rect piece = primitives[i]->bounds.clippedTo(area);
            if (!piece.empty())
                VITRINE_FOR_ISA(isa, paintRows)(*primitives[i]->draw->fixed, paints[i], rows, piece, nullptr);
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
    if (hole == piece || hole.area() >= kWorthSparing) {
        parts[0].bottom = hole.top;
        parts[1] = {piece.left, hole.top, hole.left, hole.bottom};
        parts[2] = {hole.right, hole.top, piece.right, hole.bottom};
        parts[3] = {piece.left, hole.bottom, piece.right, piece.bottom};
    }
    for (const Rect& part : parts) {
        if (!part.empty()) paint(part);
    }
}

}  // namespace

TilePainter* TilePainter::create(Arena& arena, Isa isa, uint64_t timeLimit, const TilePlan& plan, Bins& bins,
                                 size_t workspaceSize) {
    void* memory = arena.array<TilePainter>(1);
    if (!memory) return nullptr;
    auto* painter = new (memory) TilePainter(isa, plan, bins);
    painter->batch_.targets = &painter->targets_;
    painter->batch_.timeLimit = timeLimit;
    painter->batch_.workspace = static_cast<Register*>(arena.allocate(workspaceSize, alignof(Register)));
    if (!painter->batch_.workspace) return nullptr;

    for (const PlannedAttachment& planned : plan.attachments()) {
        const Pixmap& pixmap = planned.attachment->pixmap;
        Pixmap& target = painter->target(planned.slot) = pixmap;
        if (planned.slot == 0 && pixmap.format == VK_FORMAT_R5G6B5_UNORM_PACK16) {
            painter->expansion_ = allocateBuffer(arena, 4);
            if (!painter->expansion_) return nullptr;
        }
        if (!planned.buffered) continue;
        target.rowPitch = size_t(kTileWidth) * pixmap.texelBytes;
        target.samplePitch = kTilePixels * pixmap.texelBytes;
        painter->buffers_[planned.slot] = allocateBuffer(arena, size_t(pixmap.texelBytes) * pixmap.samples);
        if (!painter->buffers_[planned.slot]) return nullptr;
    }
    return painter;
}

Pixmap& TilePainter::target(uint32_t slot) {
    return slot == kDepthSlot ? targets_.depth : slot == kStencilSlot ? targets_.stencil : targets_.colours[slot];
}

void TilePainter::paint(const TileRun& run) {
    for (TileRun rest = run; rest.firstColumn < rest.endColumn;) {
        if (const int32_t plain = paintPlainTiles(rest)) {
            rest.firstColumn += plain;
            continue;
        }
        pixels_ = bins_.pixelsOf(rest.firstColumn, rest.row);
        paintTile(bins_.at(rest.firstColumn++, rest.row));
    }
}

// Memory streams best in long rows. Neighbours that hold only the clear, or the same few rectangles, are therefore
// drawn as one. Returns how many tiles it drew from the start of the run.
int32_t TilePainter::paintPlainTiles(const TileRun& run) {
    const PlannedAttachment* colour = plan_.soleColour();
    const Bin& first = bins_.at(run.firstColumn, run.row);
    if (!colour || (first.first ? !first.covered || expansion_ : !colour->clears)) return 0;
    int32_t end = run.firstColumn + 1;
    while (end < run.endColumn && holdTheSame(first, bins_.at(end, run.row))) ++end;
    const int32_t tiles = end - run.firstColumn;
    RectangleStack stack;
    if ((first.first != first.last && tiles < 3) || !stack.take(first)) return 0;
    fixedPrimitives_ += tiles * stack.count;

    const Pixmap& destination = *colour->destination;
    Rect pixels = bins_.pixelsOf(run.firstColumn, run.row);
    pixels.right = bins_.pixelsOf(end - 1, run.row).right;
    if (stack.count == 0) fill(destination, pixels, colour->clear);
    if (stack.count == 1) stack.paint(isa_, rowsOf(destination, pixels), pixels);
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
        stack.paint(isa_, rowsOf(band, rows), rows);
        if (colour->buffered) copy(band, destination, rows);
    }
    return tiles;
}

void TilePainter::paintTile(const Bin& bin) {
    const Rect hidden = bin.occluder ? bin.occluder->bounds : Rect{};
    for (const PlannedAttachment& planned : plan_.attachments()) {
        load(planned, planned.slot != 0 ? Rect{} : bin.covered ? pixels_ : hidden);
    }
    rows_ = rowsOf(targets_.colours[0], pixels_);
    if (expansion_) rows_ = {tileOrigin(expansion_, pixels_, 4), ptrdiff_t(kTileWidth) * 4, rows_.limit};

    if (expansion_ && bin.covered && !bin.first->primitive->draw->clear) {
        // The cover spares expanding, unless whole vectors reach pixels outside the render area, which must survive.
        expanded_ = inWholeVectors(pixels_) == pixels_;
    }
    const Bin::Entry* entry = bin.first;
    for (; bin.occluder && entry->primitive != bin.occluder; entry = entry->next) {
        forEachVisiblePart(entry->primitive->bounds.clippedTo(pixels_), hidden,
                           [&](const Rect& part) { paintPrimitive(*entry->primitive, part); });
    }
    for (; entry; entry = entry->next) paintPrimitive(*entry->primitive, entry->primitive->bounds.clippedTo(pixels_));
    finishBatch();
    pack();
    for (const PlannedAttachment& planned : plan_.attachments()) store(planned);
}

void TilePainter::load(const PlannedAttachment& planned, const Rect& hidden) {
    Pixmap& pixmap = target(planned.slot);
    if (planned.buffered) pixmap.data = tileOrigin(buffers_[planned.slot], pixels_, pixmap.texelBytes);
    if (hidden.contains(pixels_)) return;
    if (planned.clears) {
        forEachVisiblePart(pixels_, hidden, [&](const Rect& part) { fill(pixmap, part, planned.clear); });
    } else if (planned.buffered) {
        copy(planned.attachment->pixmap, pixmap, pixels_);
    }
}

void TilePainter::store(const PlannedAttachment& planned) {
    const Pixmap& pixmap = target(planned.slot);
    if (planned.buffered && planned.destination) copy(pixmap, *planned.destination, pixels_);
    if (planned.resolves) resolve(isa_, pixmap, planned.attachment->resolve, pixels_, planned.attachment->resolveMode);
}

void TilePainter::paintPrimitive(const Primitive& primitive, const Rect& piece) {
    if (primitive.shape == Shape::Clear) return clear(*primitive.draw->clear, piece);
    Paint paint;
    choosePaint(primitive, paint);
    if (paint.kind == PaintKind::Stages) {
        ++stagedPrimitives_;
        if (primitive.draw->shadesRows && paintShadedRows(primitive, piece)) return;
        pack();
        return VITRINE_FOR_ISA(isa_, addToBatch)(batch_, primitive, piece);
    }
    ++fixedPrimitives_;
    finishBatch();
    expand();
    paintFixed(primitive, paint, piece);
}

inline void TilePainter::paintFixed(const Primitive& primitive, const Paint& paint, const Rect& piece) {
    const FixedState& fixed = *primitive.draw->fixed;
    if (paint.isRowByRow() && primitive.shape == Shape::Rectangle) {
        if (fixed.depth.tests)
            return VITRINE_FOR_ISA(isa_, paintAtConstantDepth)(primitive, paint, rows_, targets_.depth, piece);
        return VITRINE_FOR_ISA(isa_, paintRows)(fixed, paint, rows_, piece, nullptr);
    }
    Spans spans;
    findSpans(primitive, piece, {}, spans);
    if (paint.isRowByRow()) return VITRINE_FOR_ISA(isa_, paintRows)(fixed, paint, rows_, piece, &spans);
    VITRINE_FOR_ISA(isa_, paintStrips)(primitive, paint, rows_, targets_.depth, spans);
}

bool TilePainter::allowRowShading(Arena& arena, RowShaderOptions options) {
    rowOptions_ = options;
    return (rowShaderMemory_ = arena.array<RowShader>(1)) != nullptr;
}

// False, with nothing drawn, when it takes quads.
bool TilePainter::paintShadedRows(const Primitive& primitive, const Rect& piece) {
    const Draw& draw = *primitive.draw;
    const DepthComparison depth(draw.depthStencil, targets_.depth.format);
    if (!draw.sampleMask || draw.depthStencil.stencilTest || (depth.writes && RowShader::mayDiscard(draw)))
        return false;
    const auto& [a, b, c] = primitive.corners;
    if (depth.tests && (primitive.shape != Shape::Rectangle || a->depth != b->depth || a->depth != c->depth))
        return false;

    Pixmap target = targets_.colours[0];
    if (expansion_) {
        target = {
            .data = rows_.origin, .format = VK_FORMAT_B8G8R8A8_UNORM, .texelBytes = 4, .rowPitch = size_t(rows_.pitch)};
    }
    if (!rowShader_) rowShader_ = new (rowShaderMemory_) RowShader(isa_, rowOptions_);
    if (!rowShader_->prepare(primitive, target)) return false;
    ++rowPrimitives_;
    finishBatch();
    expand();
    if (depth.tests) {
        const RunPainter shade{
            [](void* shader, const Rect& run) { static_cast<RowShader*>(shader)->shade(run, nullptr); }, rowShader_};
        VITRINE_FOR_ISA(isa_, paintWhereDepthPasses)(primitive, depth, targets_.depth, piece, shade);
    } else if (primitive.shape == Shape::Rectangle) {
        rowShader_->shade(piece, nullptr);
    } else {
        Spans spans;
        findSpans(primitive, piece, {}, spans);
        rowShader_->shade(piece, &spans);
    }
    return true;
}

void TilePainter::clear(const ClearTarget& clear, const Rect& piece) {
    finishBatch();
    pack();
    if (clear.aspects & VK_IMAGE_ASPECT_COLOR_BIT)
        fill(targets_.colours[clear.colourIndex], piece, clear.colourOrDepth);
    if (clear.aspects & VK_IMAGE_ASPECT_DEPTH_BIT) fill(targets_.depth, piece, clear.colourOrDepth);
    if (clear.aspects & VK_IMAGE_ASPECT_STENCIL_BIT) fill(targets_.stencil, piece, clear.stencil);
}

inline void TilePainter::finishBatch() {
    if (batch_.quads.quadCount) VITRINE_FOR_ISA(isa_, runBatch)(batch_);
}

inline void TilePainter::expand() {
    if (!expansion_ || std::exchange(expanded_, true)) return;
    VITRINE_FOR_ISA(isa_, expandRgb565)(targets_.colours[0], rows_, inWholeVectors(pixels_));
}

inline void TilePainter::pack() {
    if (!std::exchange(expanded_, false)) return;
    VITRINE_FOR_ISA(isa_, packRgb565)(targets_.colours[0], rows_, inWholeVectors(pixels_));
}

}  // namespace vitrine::raster
