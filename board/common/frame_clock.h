// Tells a program when its next frame will be seen, from when the earlier ones were. Times are in seconds.
#pragma once

#include <cstdint>
#include <deque>

namespace vitrine::board {

// Seconds of CLOCK_MONOTONIC, the clock of present timing.
double monotonicTime();

// Covers only frames that follow one another: a rest between two movements is neither slow nor a miss.
struct PacingStatistics {
    uint64_t frames = 0;
    uint64_t intervals = 0;
    uint64_t missedVblanks = 0;
    double movingTime = 0;
    double shortestInterval = 0;
    double longestInterval = 0;

    double framesPerSecond() const { return intervals ? double(intervals) / movingTime : 0; }
    void add(const PacingStatistics& other);
};

class FrameClock {
public:
    struct Frame {
        uint32_t id = 0;
        double showTime = 0;
    };

    explicit FrameClock(double refreshPeriod) : period_(refreshPeriod) {}

    // The first vblank that a frame begun at `now` can make, behind the frames that are already queued.
    Frame beginFrame(double now);
    // The next frame starts a new movement.
    void rest() { resting_ = true; }
    // A time of zero says that the frame was never on screen.
    void frameShown(uint32_t id, double time);

    double refreshPeriod() const { return period_; }
    bool awaitsReports() const { return !queued_.empty(); }
    const PacingStatistics& statistics() const { return statistics_; }

private:
    struct Queued {
        uint32_t id;
        bool followsPrevious;
    };

    double period_;
    uint32_t lastId_ = 0;
    double lastShowTime_ = 0;
    bool resting_ = true;
    std::deque<Queued> queued_;
    Frame shown_;  // the latest report
    PacingStatistics statistics_;
};

}  // namespace vitrine::board
