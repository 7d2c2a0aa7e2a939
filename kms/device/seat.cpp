#include "kms/device/seat.h"

#include "kms/base/assert.h"

namespace vitrine::kms {

Error Seat::open() {
    const bool opened = poller.open() && alarm_.open() && poller.watch(alarm_.fd());
    return errorOf(opened ? 0 : -errno, "the displays", "wait for events");
}

void Seat::wakeAt(uint64_t time) {
    wakeTime_ = time;
    alarm_.set(time);
}

void Seat::holdTerminal() {
    if (terminalHolds_++ > 0) return;
    if (terminal.attach(options.terminal, options.keyboard) && poller.watch(terminal.fd())) {
        away = !terminal.inFront();
        return;
    }
    terminal.detach();
    if (options.terminal > kControllingTerminal) {
        warn(host, "cannot follow switches of /dev/tty%d; check its permissions, or unset VITRINE_VT",
             options.terminal);
    }
}

void Seat::releaseTerminal() {
    KMS_ASSERT(terminalHolds_ > 0);
    if (--terminalHolds_ > 0) return;
    poller.unwatch(terminal.fd());
    terminal.detach();
    away = false;
}

}  // namespace vitrine::kms
