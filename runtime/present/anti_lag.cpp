#include "runtime/present/anti_lag.h"

#include <algorithm>

namespace vitrine::present {

uint64_t AntiLag::inputTime(const Schedule* schedule, uint64_t minimumInterval, uint64_t now) const {
    constexpr uint64_t kWakeUp = 1'000'000;
    uint64_t time = now;
    if (lastInput_) time = std::max(time, lastInput_ + minimumInterval);
    const uint64_t allowance = work_ + work_ / 4 + kWakeUp;
    // An application that needs the whole cycle has no time to give away.
    if (!schedule || !measured_ || !schedule->grid.hasPhase() || allowance >= schedule->grid.period()) return time;
    const uint64_t deadline = Scheduler::nextSlot(*schedule, time + work_).deadline;
    return std::max(time + allowance, deadline) - allowance;
}

void AntiLag::inputSampled(uint64_t time) {
    lastInput_ = time;
    measuring_ = true;
}

void AntiLag::frameReady(uint64_t time) {
    if (!measuring_) return;
    // Longer than any refresh cycle, so that a process which was stopped is soon paced again.
    constexpr uint64_t kLongestWork = 100'000'000;
    const uint64_t work = std::min(time - lastInput_, kLongestWork);
    work_ = work >= work_ ? work : work_ - (work_ - work) / 8;
    measuring_ = false;
    measured_ = true;
}

}  // namespace vitrine::present
