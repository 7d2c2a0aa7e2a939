// Transaction elimination. A tile's result follows from how it begins (a clear value, an opaque cover, or what it
// held) and from its bin. The signature of those two is kept with the image, and when it comes up again the tile
// holds the right pixels already.
#include "raster/tiles/tile_choice.h"

namespace vitrine::raster {
namespace {

// Long enough for memory to stream, and short enough to share a frame among the threads.
constexpr int32_t kLongestRun = 16;
static_assert(kLongestRun <= kTileHeight, "a tile's buffer must hold a row of a run");

// An image that a round writes: an attachment, or what one is resolved to.
struct Output {
    const PlannedAttachment* planned;
    bool isResolve;
    ImageContents* contents;
    // Null when the image keeps none.
    uint64_t* signatures;
    bool changed;
};

class SignatureKeeper {
public:
    SignatureKeeper(const TilePlan& plan, const Rect& area, bool skips)
        : attachments_(plan.attachments()), area_(area), predicts_(skips) {
        for (const PlannedAttachment& planned : attachments_) {
            const Attachment& attachment = *planned.attachment;
            const bool isWritten = planned.destination || !planned.buffered;
            if (isWritten) add({&planned, false, attachment.contents, attachment.signatures});
            if (planned.resolves) add({&planned, true, attachment.resolveContents, attachment.resolveSignatures});
            loads_ |= !planned.clears;
            if (!planned.clears) predicts_ &= attachment.signatures && attachment.contents->trusted();
        }
        Signature shared(predicts_ ? 0 : uniqueSignature());
        for (const PlannedAttachment& planned : attachments_) {
            const Attachment& attachment = *planned.attachment;
            shared.add(
                planned.slot | planned.clears << 8 | attachment.pixmap.samples << 16 | attachment.resolveMode << 24,
                attachment.pixmap.format);
            if (planned.slot != 0) shared.addBytes(&planned.clear, sizeof planned.clear);
        }
        afterCover_ = shared.value();
        if (!attachments_.empty()) shared.addBytes(&attachments_[0].clear, sizeof attachments_[0].clear);
        afterClear_ = shared.value();
        const Output& first = outputs_[0];
        isPlain_ = predicts_ && !loads_ && count_ == 1 && first.planned->slot == 0 && !first.isResolve &&
                   area == first.planned->attachment->pixmap.bounds();
    }

    // False when every image holds this tile's result already.
    bool record(const Bin& bin, int32_t column, int32_t row) {
        if (!isPlain_) return recordEach(bin, column, row);
        Output& output = outputs_[0];
        const uint64_t result = Signature(bin.covered ? afterCover_ : afterClear_).add(bin.signature).value();
        if (result == std::exchange(output.signatures[row * output.contents->tileColumns() + column], result))
            return false;
        return output.changed = true;
    }

    void reportChanges(std::span<const TileRun> runs, uint32_t tiles) const {
        for (const Output& output : std::span(outputs_, count_)) {
            if (!output.contents || !output.changed) continue;
            if (!output.contents->keepsAreas() ||
                tiles >= output.contents->tileColumns() * output.contents->tileRows()) {
                output.contents->rendered({0, 0, INT32_MAX, INT32_MAX});
                continue;
            }
            for (const TileRun& run : runs) {
                output.contents->rendered(
                    pixelsOfTile(run.firstColumn, run.row).joinedWith(pixelsOfTile(run.endColumn - 1, run.row)));
            }
        }
    }

private:
    void add(const Output& output) {
        outputs_[count_++] = output;
        predicts_ &= output.signatures && output.contents->trusted();
    }

    [[gnu::noinline]] bool recordEach(const Bin& bin, int32_t column, int32_t row) {
        const Rect pixels = pixelsOfTile(column, row).clippedTo(area_);
        const uint64_t start = loads_ ? withLoads(bin, column, row) : bin.covered ? afterCover_ : afterClear_;
        const uint64_t drawn = Signature(start).add(bin.signature).value();
        bool needed = !predicts_ || count_ == 0;
        for (Output& output : std::span(outputs_, count_)) {
            if (output.signatures) {
                uint64_t& held = output.signatures[row * output.contents->tileColumns() + column];
                const uint64_t result = resultOf(output, bin, drawn, held, pixels);
                if (result == std::exchange(held, result)) continue;
            }
            needed = output.changed = true;
        }
        return needed;
    }

    uint64_t withLoads(const Bin& bin, int32_t column, int32_t row) const {
        Signature start(bin.covered ? afterCover_ : afterClear_);
        for (const PlannedAttachment& planned : attachments_) {
            if (planned.clears || (planned.slot == 0 && bin.covered) || !predicts_) continue;
            start.add(planned.attachment->signatures[row * planned.attachment->contents->tileColumns() + column]);
        }
        return start.value();
    }

    uint64_t resultOf(const Output& output, const Bin& bin, uint64_t drawn, uint64_t held, const Rect& pixels) const {
        const PlannedAttachment& planned = *output.planned;
        // Depth that nothing writes stays the same, whatever becomes of the colour.
        if (planned.slot >= kDepthSlot && !bin.writesBeyondColour && !output.isResolve && predicts_) {
            if (!planned.clears) return held;
            drawn = Signature().addBytes(&planned.clear, sizeof planned.clear).value();
        }
        drawn += 2 * planned.slot + output.isResolve;
        const Pixmap& image = output.isResolve ? planned.attachment->resolve : planned.attachment->pixmap;
        const int32_t left = pixels.left & -kTileWidth, top = pixels.top & -kTileHeight;
        if (pixels == Rect{left, top, left + kTileWidth, top + kTileHeight}.clippedTo(image.bounds())) return drawn;
        // The rest of the tile stays as it was.
        return Signature(drawn).add(held).addBytes(&pixels, sizeof pixels).value();
    }

    std::span<const PlannedAttachment> attachments_;
    Rect area_;
    Output outputs_[2 * kSlotCount];
    size_t count_ = 0;
    // Otherwise every signature is new.
    bool predicts_;
    bool loads_ = false;
    // One colour image is cleared and drawn as a whole.
    bool isPlain_;
    uint64_t afterCover_, afterClear_;
};

bool addToRuns(Vector<TileRun>& runs, int32_t column, int32_t row) {
    TileRun* last = runs.empty() ? nullptr : &runs.back();
    if (!last || last->row != row || last->endColumn != column || column - last->firstColumn == kLongestRun) {
        return runs.push({row, column, column + 1});
    }
    ++last->endColumn;
    return true;
}

}  // namespace

bool chooseTiles(const TilePlan& plan, Bins& bins, bool skips, Vector<TileRun>& runs, TileCounts& counts) {
    SignatureKeeper keeper(plan, bins.area(), skips);
    runs.clear();
    const bool leavesEmptyTiles = plan.leavesEmptyTiles();
    const Rect tiles = bins.tiles();
    for (int32_t row = tiles.top; row < tiles.bottom; ++row) {
        for (int32_t column = tiles.left; column < tiles.right; ++column) {
            const Bin& bin = bins.at(column, row);
            if (!bin.first && leavesEmptyTiles) continue;
            const bool needed = keeper.record(bin, column, row);
            if (needed && !addToRuns(runs, column, row)) return false;
            ++(needed ? counts.drawn : counts.skipped);
            counts.covered += needed && bin.covered;
        }
    }
    keeper.reportChanges({runs.data(), runs.size()}, counts.drawn);
    return true;
}

}  // namespace vitrine::raster
