#pragma once

#include <cstdint>

#include "kms/base/poller.h"
#include "kms/device/options.h"
#include "kms/device/terminal.h"
#include "kms/objects/mastership.h"

namespace vitrine::kms {

// What a program holds while it has a picture on any display: DRM master, and the virtual terminal.
class Seat {
public:
    Seat(const Host& host, const Options& options, Mastership& mastership, const Poller& poller)
        : host_(host), options_(options), mastership_(mastership), poller_(poller) {}

    // Counted.
    Error take();
    void leave();

    Terminal& terminal() { return terminal_; }

private:
    const Host& host_;
    const Options& options_;
    Mastership& mastership_;
    const Poller& poller_;
    Terminal terminal_;
    uint32_t takers_ = 0;
};

}  // namespace vitrine::kms
