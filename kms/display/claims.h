#pragma once

#include "kms/display/committer.h"

namespace vitrine::kms {

// Counts the reasons for holding a display: each swapchain, and being switched off. The first takes the card and the
// terminal, and the display is given back once no claim and no picture is left.
class Claims {
public:
    Claims(Pipe& pipe, Committer& committer, Prober& prober) : pipe_(pipe), committer_(committer), prober_(prober) {}

    Error add();
    void drop();
    Error setPower(Power power);
    // Gives the display and its lease back, with any picture that outlives its claim, as soon as no claim is left.
    void release();
    // The same at once, for a card that closes.
    void giveBack();

    // It lasts for as long as the display is held.
    ColourSignal colour;

private:
    Pipe& pipe_;
    Committer& committer_;
    Prober& prober_;
    uint32_t count_ = 0;
    bool releaseWanted_ = false;
    bool warned_ = false;
};

}  // namespace vitrine::kms
