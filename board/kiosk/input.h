// Every touch screen, tablet and mouse under /dev/input, including those that are plugged in later.
#pragma once

#include <map>
#include <vector>

#include "board/kiosk/evdev_decoder.h"

namespace vitrine::kiosk {

class Input {
public:
    explicit Input(const board::Orientation& orientation);
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;
    ~Input();

    // What has happened since the last call. It does not block.
    std::vector<PointerEvent> read();
    // Sleeps until there is something to read, `wakeUp` is readable, or the time has passed.
    void wait(double seconds, int wakeUp) const;

private:
    struct Source {
        int descriptor;
        EvdevDecoder decoder;
    };

    void scan();
    void open(int number);
    // False when the device has gone or has lost events.
    static bool drain(Source& source, std::vector<PointerEvent>& events);

    board::Orientation orientation_;
    int watcher_;
    std::map<int, Source> sources_;  // by the N of eventN
    bool reportedDenial_ = false;
};

}  // namespace vitrine::kiosk
