#include "kms/display/head.h"

namespace vitrine::kms {

Head::Head(Card& card, HeadList& siblings, CardContext& context, EventRouter& router, uint32_t index)
    : display(card, siblings, *this, context.seat.displaysSeen++),
      pipe(context, display, index),
      vblanks(pipe, events),
      flips(pipe, link, vblanks, events),
      prober(pipe, flips.shown()),
      modes(pipe, prober),
      illumination(pipe),
      committer(pipe, link, flips, vblanks, events, router, prober, modes, illumination),
      claims(pipe, committer, prober) {}

int Head::probe(uint32_t connectorId, uint32_t& changedHeads) {
    bool changed = false;
    const int result = pipe.connector.probe(pipe.device(), connectorId, changed);
    const bool linkBroke =
        result == 0 && link.lit() && pipe.connector.object[Key::LinkStatus].value == DRM_MODE_LINK_STATUS_BAD;
    if (!changed && !linkBroke) return result;
    changedHeads |= bit(pipe.index);
    modes.monitorChanged();
    prober.forget();
    committer.restartSignal();
    return result;
}

uint64_t Head::deadline() const { return events.any() ? 0 : std::min(committer.deadline(), vblanks.deadline()); }

}  // namespace vitrine::kms
