// A customer who orders the same lunch again and again, through the same events as a real finger.
#pragma once

#include "board/kiosk/screen.h"

namespace vitrine::kiosk {

class Demo {
public:
    explicit Demo(double start) : roundStart_(start) {}

    // Plays each step that is due at its own time, so that a slow machine ends up with the same order.
    void play(Screen& screen, double now);
    double nextDeadline() const;

private:
    double roundStart_;
    size_t step_ = 0;
    std::optional<Point> finger_;
};

}  // namespace vitrine::kiosk
