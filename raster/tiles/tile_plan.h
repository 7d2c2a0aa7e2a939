// How each tile's attachments begin and end, for one round of drawing the bins. A pass takes one round, unless a
// barrier or the bins' memory budget cuts it into several.
#pragma once

#include <span>

#include "raster/draw/pass.h"
#include "raster/image/pixmap_ops.h"

namespace vitrine::raster {

struct PlannedAttachment {
    // A colour attachment's index, kDepthSlot or kStencilSlot.
    uint32_t slot;
    const Attachment* attachment;
    // Otherwise the tile begins as `attachment->pixmap` has it.
    bool clears;
    PackedTexel clear;
    // Drawn in the thread's buffer, and not in `attachment->pixmap`.
    bool buffered;
    // Where the result must end up, if anywhere.
    const Pixmap* destination;
    bool resolves;
};

class TilePlan {
public:
    TilePlan(const Pass& pass, bool firstRound, bool lastRound);

    std::span<const PlannedAttachment> attachments() const { return {attachments_, count_}; }
    // Whether a tile that no primitive touches needs no work.
    bool leavesEmptyTiles() const;
    // The first colour attachment, when it is all that the round reads or leaves behind. Otherwise null.
    const PlannedAttachment* soleColour() const { return soleColour_ ? attachments_ : nullptr; }

private:
    void add(uint32_t slot, const Attachment& attachment, bool firstRound, bool lastRound);

    PlannedAttachment attachments_[kSlotCount];
    size_t count_ = 0;
    bool soleColour_ = false;
};

}  // namespace vitrine::raster
