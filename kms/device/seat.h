#pragma once

#include <pthread.h>

#include <algorithm>
#include <cstdint>

#include "kms/base/clock.h"
#include "kms/base/host.h"
#include "kms/base/poller.h"
#include "kms/device/options.h"
#include "kms/device/terminal.h"

namespace vitrine::kms {

// What all the cards of one program share: their lock, the descriptor to wait on, and the virtual terminal.
// `mutex` guards this and every card. CardSet, Card and Display take it, and the classes behind them assume it.
class Seat {
public:
    Seat(const Host& services, Clock& time, const Options& choices)
        : host(services), clock(time), options(choices), alarm_(time) {}

    Error open();

    // When the poller is to become readable, whatever else happens.
    void wakeAt(uint64_t time);
    // Never puts that moment off.
    void wakeBy(uint64_t time) { wakeAt(std::min(time, wakeTime_)); }

    // Counted: the terminal is held for as long as any display is.
    void holdTerminal();
    void releaseTerminal();

    const Host host;
    Clock& clock;
    const Options options;
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    Poller poller;
    Terminal terminal;
    bool away = false;  // another terminal is in front, and has the cards
    uint32_t displaysSeen = 0;
    uint32_t panels = 0;  // on the cards that are present

private:
    Alarm alarm_;
    uint64_t wakeTime_ = kNever;
    uint32_t terminalHolds_ = 0;
};

}  // namespace vitrine::kms
