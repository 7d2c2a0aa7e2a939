// What a program must see to itself when it is the only one on the board.
#pragma once

namespace vitrine::kiosk {

bool isProcessOne();

// Mounts /dev, /proc and /sys where they are missing, and opens the console if the kernel could not.
void prepareBoard();

// The kernel panics when process 1 exits, so this reports the status and powers the board off.
[[noreturn]] void powerOff(int status);

// SIGINT and SIGTERM, taken as a request to stop. Create it before any thread.
class StopSignals {
public:
    StopSignals();
    StopSignals(const StopSignals&) = delete;
    StopSignals& operator=(const StopSignals&) = delete;
    ~StopSignals();

    // Readable once a signal has come.
    int descriptor() const { return descriptor_; }
    bool received(int waitMilliseconds = 0) const;

private:
    int descriptor_;
};

}  // namespace vitrine::kiosk
