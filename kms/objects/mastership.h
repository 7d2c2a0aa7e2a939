#pragma once

#include <cstdint>

#include "kms/device/device.h"
#include "kms/device/seat.h"

namespace vitrine::kms {

bool isMaster(Device& device);

// Being DRM master only for as long as it is needed, so that listing displays disturbs no other program.
class Mastership {
public:
    // A borrowed descriptor's mastership, and the terminal with it, is its owner's business.
    Mastership(Seat& seat, Device& device, bool borrowed) : seat_(seat), device_(device), borrowed_(borrowed) {}

    // Counted. While away this succeeds, and takes effect on return.
    Error hold();
    void release();
    // The same with the seat's terminal, for a display that is to show something.
    Error holdWithTerminal();
    void releaseWithTerminal();

    bool borrowed() const { return borrowed_; }
    bool away() const { return !borrowed_ && seat_.away; }
    // Takes or drops the card as the terminal now stands. It also asks again for what was taken from us.
    void follow();

private:
    int set(bool master);

    Seat& seat_;
    Device& device_;
    bool borrowed_;
    uint32_t holds_ = 0;
};

}  // namespace vitrine::kms
