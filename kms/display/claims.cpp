#include "kms/display/claims.h"

namespace vitrine::kms {

Error Claims::add() {
    if (pipe_.card.gone()) return failCall(-ENODEV, pipe_.name(), "use the display");
    if (!pipe_.crtc) {
        return fail(Fault::InUse,
                    "%s: the card has no CRTC left for it; unplug another display, or set VITRINE_CONNECTOR",
                    pipe_.name());
    }
    Error error = committer_.engaged() || pipe_.lease.active() ? Error{} : pipe_.card.mastership.holdWithTerminal();
    if (error) return error;
    if (!std::exchange(warned_, true)) warnOfRefusedAdjustments(pipe_);
    committer_.engage();
    ++count_;
    return error;
}

void Claims::drop() {
    KMS_ASSERT(count_ > 0);
    if (--count_ == 0 && (releaseWanted_ || !committer_.wanted().planesInUse())) giveBack();
}

Error Claims::setPower(Power power) {
    if (pipe_.card.gone()) return failCall(-ENODEV, pipe_.name(), "change its power state");
    if (power == committer_.power()) return {};
    if (committer_.power() == Power::On) {
        if (Error error = add()) return error;
    }
    const int result = committer_.setPower(power);
    if (committer_.power() == Power::On) drop();
    return errorOf(result, pipe_.name(), "switch off");
}

void Claims::release() {
    releaseWanted_ = true;
    if (committer_.power() != Power::On && committer_.setPower(Power::On) == 0) --count_;
    if (count_ == 0) giveBack();
}

void Claims::giveBack() {
    if (committer_.engaged()) {
        committer_.disengage();
        colour = {};
        if (!pipe_.lease.active()) pipe_.card.mastership.releaseWithTerminal();
    }
    if (!std::exchange(releaseWanted_, false)) return;
    pipe_.lease.end();
    prober_.forget();
}

}  // namespace vitrine::kms
