#include "raster/tiles/tile_plan.h"

#include <algorithm>

namespace vitrine::raster {

TilePlan::TilePlan(const Pass& pass, bool firstRound, bool lastRound) {
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        if (pass.at(slot).pixmap.data) add(slot, pass.at(slot), firstRound, lastRound);
    }

    const auto staysInTile = [](const PlannedAttachment& other) {
        return other.slot >= kDepthSlot && other.clears && !other.destination && !other.resolves;
    };
    soleColour_ = count_ && attachments_[0].slot == 0 && attachments_[0].destination && !attachments_[0].resolves &&
                  attachments_[0].attachment->pixmap.samples == 1 &&
                  std::all_of(attachments_ + 1, attachments_ + count_, staysInTile);
}

void TilePlan::add(uint32_t slot, const Attachment& attachment, bool firstRound, bool lastRound) {
    // Contents that do not matter are cleared too. It costs little, and makes a tile a function of its primitives.
    const bool clears = firstRound && attachment.load != Load::Keep;
    const bool stores = attachment.store || !lastRound;
    const bool goesDirect = stores && lastRound && attachment.direct.data;
    attachments_[count_++] = {
        .slot = slot,
        .attachment = &attachment,
        .clears = clears,
        .clear = clears && attachment.load == Load::Clear ? packClearValue(attachment.pixmap.format, attachment.clear)
                                                          : PackedTexel{},
        .buffered = goesDirect || (clears && !stores),
        .destination = goesDirect ? &attachment.direct
                       : stores   ? &attachment.pixmap
                                  : nullptr,
        .resolves = lastRound && attachment.resolve.data && attachment.resolveMode != VK_RESOLVE_MODE_NONE};
}

bool TilePlan::leavesEmptyTiles() const {
    return std::none_of(attachments_, attachments_ + count_, [](const PlannedAttachment& planned) {
        return planned.resolves || (planned.destination && (planned.clears || planned.buffered));
    });
}

}  // namespace vitrine::raster
