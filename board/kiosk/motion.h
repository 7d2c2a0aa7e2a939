// Animation as a function of time, so that a late frame shows the right picture and rest is known in advance.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace vitrine::kiosk {

constexpr double kNever = std::numeric_limits<double>::infinity();

inline float mix(float from, float to, float share) { return from + (to - from) * share; }
inline float progress(double time, double start, double duration) {
    return float(std::clamp((time - start) / duration, 0.0, 1.0));
}
inline float easeOut(float share) { return 1 - (1 - share) * (1 - share) * (1 - share); }
inline float easeInOut(float share) { return share * share * (3 - 2 * share); }

// A value on its way to `target`, slowing down as it arrives.
struct Tween {
    float target = 0;
    float from = 0;
    double start = -kNever;
    double duration = 1;

    float at(double time) const {
        return time >= start + duration ? target : mix(from, target, easeOut(progress(time, start, duration)));
    }
};

// The time on screen, which never runs backwards, and whether the picture has changed since it was last drawn.
class Timeline {
public:
    double now() const { return now_; }
    void advance(double time) { now_ = std::max(now_, time); }

    void keepMoving(double duration) {
        restsAt_ = std::max(restsAt_, now_ + duration);
        stale_ = true;
    }
    void animate(Tween& tween, float target, double duration) {
        if (tween.target == target) return;
        tween = {target, tween.at(now_), now_, duration};
        keepMoving(duration);
    }

    bool needsFrame() const { return stale_; }
    void frameDrawn() { stale_ = now_ < restsAt_; }

private:
    double now_ = 0;
    double restsAt_ = 0;
    bool stale_ = true;
};

// Each line of news stands still, then rolls up to make room for the next.
class Ticker {
public:
    static constexpr double kPeriod = 5;
    static constexpr double kRoll = 0.6;

    explicit Ticker(double start) : start_(start) {}

    // How many lines have gone by, with a fraction during a roll.
    double position(double time) const {
        const double periods = periodsAt(time);
        return periods + easeInOut(progress(time, rollStart(periods), kRoll));
    }

    double nextFrameTime() const { return nextFrameTime_; }
    void frameDrawn(double time) {
        const double roll = rollStart(periodsAt(time));
        nextFrameTime_ = time < roll ? roll : 0;
    }

private:
    double periodsAt(double time) const { return std::floor(std::max(time - start_, 0.0) / kPeriod); }
    double rollStart(double periods) const { return start_ + (periods + 1) * kPeriod - kRoll; }

    double start_;
    double nextFrameTime_ = 0;
};

}  // namespace vitrine::kiosk
