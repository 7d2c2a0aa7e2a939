#include "kms/objects/seat.h"

#include "kms/base/assert.h"

namespace vitrine::kms {

Error Seat::take() {
    Error error = mastership_.hold();
    if (error || takers_++ > 0 || options_.borrowedMaster) return error;
    if (terminal_.attach(options_.terminal) && poller_.watch(terminal_.fd())) {
        if (!terminal_.inFront()) mastership_.leave();
        return error;
    }
    terminal_.detach();
    if (options_.terminal > kControllingTerminal) {
        warn(host_, "cannot follow switches of /dev/tty%d; check its permissions, or unset VITRINE_VT",
             options_.terminal);
    }
    return error;
}

void Seat::leave() {
    KMS_ASSERT(takers_ > 0);
    mastership_.release();
    if (--takers_ > 0) return;
    poller_.unwatch(terminal_.fd());
    terminal_.detach();
    if (mastership_.away()) mastership_.comeBack();
}

}  // namespace vitrine::kms
