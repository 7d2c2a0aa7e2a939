#include "board/common/frame_clock.h"

#include <algorithm>
#include <cmath>
#include <ctime>

namespace vitrine::board {
namespace {

// More than any swapchain holds. A frame this far behind will never be reported.
constexpr size_t kMaxQueued = 16;

}  // namespace

double monotonicTime() {
    timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return double(time.tv_sec) + time.tv_nsec * 1e-9;
}

void PacingStatistics::add(const PacingStatistics& other) {
    if (other.intervals) {
        shortestInterval = intervals ? std::min(shortestInterval, other.shortestInterval) : other.shortestInterval;
        longestInterval = std::max(longestInterval, other.longestInterval);
    }
    frames += other.frames;
    intervals += other.intervals;
    missedVblanks += other.missedVblanks;
    movingTime += other.movingTime;
}

FrameClock::Frame FrameClock::beginFrame(double now) {
    // Vblanks lie whole periods after the last one reported. Drawing is allowed half a period.
    const double earliest = std::max(now, lastShowTime_) + period_ / 2;
    double cycles = std::ceil((earliest - shown_.showTime) / period_);
    if (queued_.size() < kMaxQueued) {
        cycles = std::max(cycles, double(queued_.size() + 1));
    } else {
        queued_.pop_front();
    }
    lastShowTime_ = shown_.showTime + cycles * period_;
    queued_.push_back({++lastId_, !resting_});
    resting_ = false;
    return {lastId_, lastShowTime_};
}

void FrameClock::frameShown(uint32_t id, double time) {
    const auto frame = std::find_if(queued_.begin(), queued_.end(), [&](const Queued& each) { return each.id == id; });
    if (frame == queued_.end()) return;
    const bool followsShown = frame->followsPrevious && shown_.id == id - 1;
    queued_.erase(queued_.begin(), frame + 1);
    if (time == 0) return;

    ++statistics_.frames;
    if (followsShown) {
        const double interval = time - shown_.showTime;
        const auto missed = uint64_t(std::max(std::round(interval / period_) - 1, 0.0));
        statistics_.add({0, 1, missed, interval, interval, interval});
    }
    shown_ = {id, time};
}

}  // namespace vitrine::board
