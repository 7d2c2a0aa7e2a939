// The main loop: input, time and frames, and a fresh start when the display changes under it.
#pragma once

#include <optional>

#include "board/kiosk/demo.h"
#include "board/kiosk/input.h"
#include "board/kiosk/options.h"
#include "board/kiosk/output.h"
#include "board/kiosk/process.h"

namespace vitrine::kiosk {

class Kiosk {
public:
    explicit Kiosk(const Options& options);

    // Returns when a signal comes or the time is up.
    void run();

private:
    std::optional<board::Display> findDisplay(const board::Instance& instance) const;
    void showFirstFrame(Output& output, Input& input);
    void serve(Output& output);
    void update(Input& input);
    // Draws what has changed. False if nothing has.
    bool draw(Output& output, Input& input);
    double tickerDue() const { return screen_.asleep() ? kNever : ticker_.nextFrameTime(); }
    bool finished() const { return board::monotonicTime() >= end_ || stop_.received(); }

    Options options_;
    StopSignals stop_;
    Screen screen_;
    Ticker ticker_;
    std::optional<Demo> demo_;
    std::optional<double> start_;  // of the first frame
    double end_;
    board::PacingStatistics statistics_;
};

}  // namespace vitrine::kiosk
