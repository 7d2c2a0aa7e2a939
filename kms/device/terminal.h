#pragma once

#include <cstdint>

#include "kms/device/options.h"

namespace vitrine::kms {

// Takes part in virtual terminal switches, so that the cards can be handed over first, and guards its keyboard.
// The kernel announces them only by signal: two real-time signals that the application leaves alone are used.
class Terminal {
public:
    enum class Switch : uint8_t { None, Leaving, Returned };

    Terminal() = default;
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;
    ~Terminal() { detach(); }

    // `number` is as in Options::terminal. False when that is no virtual terminal, or somebody else handles it.
    bool attach(int number, Keyboard keyboard);
    void detach();

    // Readable when takeSwitch() has something; -1 while detached.
    int fd() const { return notices_; }
    Switch takeSwitch();
    // Lets a switch that was reported as Leaving go ahead.
    void letGo();
    bool inFront() const;

private:
    bool open(int number);

    int tty_ = -1;
    int number_ = 0;
    int notices_ = -1;
    int leaveSignal_ = 0;
    int returnSignal_ = 0;
};

}  // namespace vitrine::kms
