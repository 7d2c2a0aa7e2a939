#include "kms/device/terminal.h"

#include <fcntl.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>

#include "kms/base/descriptor.h"
#include "kms/device/keyboard_guard.h"

namespace vitrine::kms {
namespace {

// The pipe that the handler writes to. A process has one terminal.
constinit std::atomic<int> noticeSink = -1;

void noteSignal(int signal) {
    const int savedErrno = errno;
    const auto notice = uint8_t(signal);
    [[maybe_unused]] const ssize_t written = write(noticeSink, &notice, 1);
    errno = savedErrno;
}

int takeFreeSignal() {
    for (int signal = SIGRTMAX; signal >= SIGRTMIN; --signal) {
        struct sigaction action {};
        if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = noteSignal;
        action.sa_flags = SA_RESTART;
        if (sigaction(signal, &action, nullptr) == 0) return signal;
    }
    return 0;
}

void giveSignalBack(int signal) {
    if (!signal) return;
    std::signal(signal, SIG_IGN);  // discards one that is still pending, which would now be fatal
    std::signal(signal, SIG_DFL);
}

}  // namespace

bool Terminal::open(int number) {
    char path[24] = "/dev/tty";
    if (number != kControllingTerminal) std::snprintf(path, sizeof path, "/dev/tty%d", number);
    tty_ = aboveStdio(::open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK));
    unsigned device = 0;
    vt_mode mode{};
    if (tty_ < 0 || ioctl(tty_, TIOCGDEV, &device) != 0) return false;
    number_ = int(minor(device));
    return major(device) == TTY_MAJOR && number_ <= MAX_NR_CONSOLES && ioctl(tty_, VT_GETMODE, &mode) == 0 &&
           (mode.mode == VT_AUTO || number != kControllingTerminal);
}

bool Terminal::attach(int number, Keyboard keyboard) {
    int ends[2];
    if (number != kNoTerminal && open(number) && pipe2(ends, O_CLOEXEC | O_NONBLOCK) == 0) {
        int unused = -1;
        for (int& end : ends) end = aboveStdio(end);
        if (ends[0] >= 0 && ends[1] >= 0 && noticeSink.compare_exchange_strong(unused, ends[1])) {
            notices_ = ends[0];
            leaveSignal_ = takeFreeSignal();
            returnSignal_ = takeFreeSignal();
        } else {
            close(ends[0]);
            close(ends[1]);
        }
    }
    vt_mode mode{VT_PROCESS, 0, short(leaveSignal_), short(returnSignal_), 0};
    if (!returnSignal_ || ioctl(tty_, VT_SETMODE, &mode) != 0) {
        detach();
        return false;
    }
    // Somebody who has typed the command wants Ctrl-C and Alt-F2, and the shell reads nothing until it has ended.
    const bool interactive = number == kControllingTerminal && tcgetpgrp(tty_) == getpgrp() && getsid(0) != getpgrp();
    if (keyboard != Keyboard::On) beginKeyboardGuard(tty_, keyboard == Keyboard::Off || !interactive);
    if (number != kControllingTerminal) ioctl(tty_, VT_ACTIVATE, number);
    return true;
}

void Terminal::detach() {
    if (notices_ >= 0) {
        endKeyboardGuard();
        letGo();
        vt_mode mode{VT_AUTO};
        ioctl(tty_, VT_SETMODE, &mode);
        giveSignalBack(leaveSignal_);
        giveSignalBack(returnSignal_);
        close(noticeSink.exchange(-1));
        close(notices_);
    }
    if (tty_ >= 0) close(tty_);
    tty_ = notices_ = -1;
    leaveSignal_ = returnSignal_ = 0;
}

Terminal::Switch Terminal::takeSwitch() {
    uint8_t notice = 0;
    if (notices_ < 0 || read(notices_, &notice, 1) != 1) return Switch::None;
    return notice == leaveSignal_ ? Switch::Leaving : Switch::Returned;
}

void Terminal::letGo() { ioctl(tty_, VT_RELDISP, 1); }

bool Terminal::inFront() const {
    vt_stat state{};
    return ioctl(tty_, VT_GETSTATE, &state) != 0 || state.v_active == number_;
}

}  // namespace vitrine::kms
