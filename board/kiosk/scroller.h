// A list that follows a finger, stretches at its ends, and coasts when let go.
#pragma once

#include "board/kiosk/motion.h"

namespace vitrine::kiosk {

class Scroller {
public:
    float offset(const Timeline& timeline) const { return offset_.at(timeline.now()); }
    float range() const { return range_; }
    bool held() const { return held_; }

    // `range` is how much longer the content is than its window.
    void setRange(Timeline& timeline, float range) {
        range_ = std::max(range, 0.0f);
        if (!held_) scrollBy(timeline, 0);
    }
    void scrollTo(Timeline& timeline, float offset, double duration = 0.3) {
        timeline.animate(offset_, std::clamp(offset, 0.0f, range_), duration);
    }
    void scrollBy(Timeline& timeline, float distance) { scrollTo(timeline, offset_.target + distance); }
    void rewind() { offset_ = {}; }

    void grab(const Timeline& timeline, float y, double time) {
        held_ = true;
        anchor_ = offset(timeline) + y;
        lastY_ = y;
        lastTime_ = time;
        speed_ = 0;
    }

    void drag(Timeline& timeline, float y, double time) {
        if (time > lastTime_) {
            speed_ = mix(speed_, (lastY_ - y) / float(time - lastTime_), 0.6f);
            lastY_ = y;
            lastTime_ = time;
        }
        const float wanted = anchor_ - y;
        offset_ = {mix(std::clamp(wanted, 0.0f, range_), wanted, kStretch)};
        timeline.keepMoving(0);
    }

    void release(Timeline& timeline, double time) {
        held_ = false;
        // A tween starts at three times its mean speed.
        const float coast = time - lastTime_ < kStillSeconds ? speed_ * float(kCoastSeconds) / 3 : 0;
        scrollTo(timeline, offset_.target + coast, kCoastSeconds);
    }

private:
    static constexpr float kStretch = 0.3f;
    static constexpr double kCoastSeconds = 0.6;
    static constexpr double kStillSeconds = 0.1;

    Tween offset_;
    float range_ = 0;
    bool held_ = false;
    float anchor_ = 0;
    float lastY_ = 0;
    double lastTime_ = 0;
    float speed_ = 0;
};

}  // namespace vitrine::kiosk
