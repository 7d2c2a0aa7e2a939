#pragma once

#include <atomic>

#include "kms/objects/allocator.h"
#include "kms/objects/hardware.h"
#include "kms/objects/mastership.h"

namespace vitrine::kms {

// All of a card that its displays share. It knows nothing of them.
class CardContext {
public:
    CardContext(Seat& shared, Device& kernel, bool borrowedMaster);
    ~CardContext() { stopListening(); }

    Error open();

    uint64_t now() const { return seat.clock.now(); }
    void warn(const Error& error) const { host.warn(host.context, error.message); }

    // Passes a call's result on, noting when it means that the card is gone.
    int check(int result);
    // Gives the card up for good, without a word.
    void abandon();
    // Needs no lock.
    bool gone() const { return gone_; }

    Seat& seat;
    const Host& host;
    const Options& options;
    Device& device;
    Mastership mastership;
    Hardware hardware;
    FramebufferAllocator allocator;

private:
    void stopListening() const;

    std::atomic<bool> gone_ = false;
};

}  // namespace vitrine::kms
