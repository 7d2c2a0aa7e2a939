// Keeps what is typed, or scanned, away from whoever reads the terminal next. A process has one terminal.
#pragma once

namespace vitrine::kms {

// With `mute` the terminal gets no keys at all, and otherwise only what is left unread is thrown away at the end.
// The kernel would leave a dead program's keyboard mute, so the guard also ends at exit() and on those fatal signals
// that the application leaves at their default.
void beginKeyboardGuard(int tty, bool mute);
void endKeyboardGuard();

}  // namespace vitrine::kms
