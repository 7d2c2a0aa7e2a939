// Transaction elimination. A tile's result follows from how it begins (a clear value, an opaque cover, or what it
// held) and from its bin. The signature of those two is kept with the image, and when it comes up again the tile
// holds the right pixels already.
#include "raster/tiles/tile_choice.h"

namespace vitrine::raster {
namespace {

// Long enough for memory to stream, and short enough to share a frame among the threads.
constexpr int32_t kLongestRun = 16;
static_assert(kLongestRun <= kTileHeight, "a tile's buffer must hold a row of a run");

// The signatures of one colour attachment.
class SignatureKeeper {
public:
    SignatureKeeper() = default;
    SignatureKeeper(const TilePlan& plan, const PlannedAttachment& planned, bool skips)
        : planned_(&planned), tiles_(planned.attachment->signatures) {
        const Pixmap& pixmap = planned.attachment->pixmap;
        image_ = pixmap.bounds();
        predicts_ = skips && plan.soleColour() == &planned && planned.attachment->contents->trusted();
        Signature shared(predicts_ ? 0 : uniqueSignature());
        for (const PlannedAttachment& each : plan.attachments()) {
            shared.add(each.slot, each.attachment->pixmap.format);
            if (&each != &planned) shared.addBytes(&each.clear, sizeof each.clear);
        }
        afterCover_ = shared.value();
        afterClear_ = shared.addBytes(&planned.clear, sizeof planned.clear).value();
    }

    // False when the tile holds that already.
    bool record(const Bin& bin, int32_t column, int32_t row, const Rect& pixels) {
        if (!tiles_) return changed_ = true;
        uint64_t& held = tiles_[row * planned_->attachment->contents->tileColumns() + column];
        Signature result(bin.covered ? afterCover_ : afterClear_);
        const bool startsAfresh = bin.covered || planned_->clears;
        if (!startsAfresh || pixels != pixelsOfTile(column, row).clippedTo(image_)) {
            result.add(held).add(startsAfresh).addBytes(&pixels, sizeof pixels);
        }
        result.add(bin.signature);
        if (predicts_ && held == result.value()) return false;
        held = result.value();
        return changed_ = true;
    }

    void finish() const {
        if (changed_) planned_->attachment->contents->rendered();
    }

private:
    const PlannedAttachment* planned_ = nullptr;
    uint64_t* tiles_ = nullptr;
    Rect image_;
    // Otherwise every signature is new.
    bool predicts_ = false;
    bool changed_ = false;
    uint64_t afterCover_ = 0, afterClear_ = 0;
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
    SignatureKeeper storage[kMaxColourAttachments];
    size_t count = 0;
    for (const PlannedAttachment& planned : plan.attachments()) {
        if (planned.slot < kDepthSlot && planned.attachment->contents) storage[count++] = {plan, planned, skips};
    }
    const std::span keepers(storage, count);

    runs.clear();
    const bool leavesEmptyTiles = plan.leavesEmptyTiles();
    const Rect tiles = bins.tiles();
    for (int32_t row = tiles.top; row < tiles.bottom; ++row) {
        for (int32_t column = tiles.left; column < tiles.right; ++column) {
            const Bin& bin = bins.at(column, row);
            if (!bin.first && leavesEmptyTiles) continue;
            bool needed = keepers.empty();
            for (SignatureKeeper& keeper : keepers)
                needed |= keeper.record(bin, column, row, bins.pixelsOf(column, row));
            if (needed && !addToRuns(runs, column, row)) return false;
            ++(needed ? counts.drawn : counts.skipped);
            counts.covered += needed && bin.covered;
        }
    }
    for (const SignatureKeeper& keeper : keepers) keeper.finish();
    return true;
}

}  // namespace vitrine::raster
