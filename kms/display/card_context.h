#pragma once

#include <pthread.h>

#include <atomic>

#include "kms/base/clock.h"
#include "kms/base/poller.h"
#include "kms/objects/allocator.h"
#include "kms/objects/hardware.h"
#include "kms/objects/seat.h"

namespace vitrine::kms {

// All of a card that its displays share. It knows nothing of them.
// `mutex` guards this and every display of the card; Card and Display take it, and the classes behind them assume it.
class CardContext {
public:
    CardContext(const Host& services, Clock& time, Device& kernel, const Options& choices);

    Error open();

    uint64_t now() const { return clock.now(); }
    void warn(const Error& error) const { host.warn(host.context, error.message); }

    // Passes a call's result on, noting when it means that the card is gone.
    int check(int result);
    // Needs no lock.
    bool gone() const { return gone_; }

    // When the poller is to become readable, whatever else happens.
    void wakeAt(uint64_t time);
    // Never puts that moment off.
    void wakeBy(uint64_t time) { wakeAt(std::min(time, wakeTime_)); }

    const Host host;
    Clock& clock;
    Device& device;
    const Options options;
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    Poller poller;
    Mastership mastership;
    Seat seat;
    Hardware hardware;
    FramebufferAllocator allocator;

private:
    Alarm alarm_;
    uint64_t wakeTime_ = kNever;
    std::atomic<bool> gone_ = false;
};

}  // namespace vitrine::kms
