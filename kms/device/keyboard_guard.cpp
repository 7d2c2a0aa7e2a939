#include "kms/device/keyboard_guard.h"

#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <utility>

namespace vitrine::kms {
namespace {

constexpr uint8_t kFatalSignals[] = {SIGHUP, SIGINT, SIGQUIT, SIGILL,  SIGTRAP, SIGABRT,
                                     SIGBUS, SIGFPE, SIGSEGV, SIGPIPE, SIGTERM};

constinit std::atomic<int> guardedTty = -1;
constinit int earlierMode = K_UNICODE;
constinit pid_t owner = 0;  // a forked child must not end its parent's guard
constinit bool endsAtExit = false;

// Setting the mode also discards the terminal's unread input.
void restoreKeyboard() {
    const int tty = getpid() == owner ? guardedTty.exchange(-1) : -1;
    if (tty >= 0) ioctl(tty, KDSKBMODE, earlierMode);
}

void restoreAndDie(int signal) {
    restoreKeyboard();
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

void replaceHandlers(void (*from)(int), void (*to)(int)) {
    for (const int signal : kFatalSignals) {
        struct sigaction action {};
        if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == from) std::signal(signal, to);
    }
}

}  // namespace

void beginKeyboardGuard(int tty, bool mute) {
    if (ioctl(tty, KDGKBMODE, &earlierMode) != 0) return;
    // No terminal is mute by choice: an earlier program was killed outright.
    if (earlierMode == K_OFF) earlierMode = K_UNICODE;
    owner = getpid();
    guardedTty = tty;
    if (!std::exchange(endsAtExit, true)) std::atexit(restoreKeyboard);
    // Process 1 does not die of signals that it has no handler for, and has no successor.
    if (owner != 1) replaceHandlers(SIG_DFL, restoreAndDie);
    if (mute) ioctl(tty, KDSKBMODE, K_OFF);
}

void endKeyboardGuard() {
    restoreKeyboard();
    replaceHandlers(restoreAndDie, SIG_DFL);
}

}  // namespace vitrine::kms
