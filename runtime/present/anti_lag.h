#pragma once

#include "runtime/present/scheduler.h"

namespace vitrine::present {

// Works out how late an application can read its input and still have the frame ready for the next refresh.
class AntiLag {
public:
    // How long to wait for the earlier frames to be committed: one with a distant target must not hold up the input.
    static constexpr uint64_t kLongestWait = 250'000'000;

    // When to let the application go on. `schedule` is null when its frames do not wait for a refresh.
    uint64_t inputTime(const Schedule* schedule, uint64_t minimumInterval, uint64_t now) const;
    void inputSampled(uint64_t time);
    // The first frame after the input is complete.
    void frameReady(uint64_t time);

private:
    uint64_t lastInput_ = 0;
    uint64_t work_ = 0;  // from input to a complete frame: the recent worst
    bool measured_ = false;
    bool measuring_ = false;
};

}  // namespace vitrine::present
