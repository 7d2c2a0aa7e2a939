// The kiosk's command line.
#pragma once

#include "board/common/arguments.h"

namespace vitrine::kiosk {

constexpr char kUsage[] =
    "Usage: kiosk [OPTION]...\n"
    "  --demo        order by itself until somebody touches the screen\n"
    "  --seconds N   stop after N seconds, and print the frame rate and the missed vblanks\n"
    "  --idle N      power the display down after N seconds without a touch (120; 0 for never)\n"
    "  --no-overlay  draw the ticker on the primary plane even where there is an overlay\n"
    "  --rgb565      draw in 16 bits a pixel, which halves the display's memory traffic\n"
    "  --wait        wait for a display if there is none, as process 1 always does\n"
    "  --help        show this text\n"
    "VITRINE_* environment variables choose the card, the connector, the mode and the rotation.\n";

struct Options {
    bool demo = false;
    double seconds = 0;  // 0: no limit
    double idleSeconds = 120;
    bool noOverlay = false;
    bool rgb565 = false;
    bool waitForDisplay = false;
    bool help = false;
};

inline Options parseOptions(board::Arguments arguments) {
    Options options;
    while (!arguments.empty()) {
        const bool known =
            arguments.takeFlag("--demo", options.demo) || arguments.takeFlag("--no-overlay", options.noOverlay) ||
            arguments.takeFlag("--rgb565", options.rgb565) || arguments.takeFlag("--wait", options.waitForDisplay) ||
            arguments.takeFlag("--help", options.help) || arguments.takeNumber("--seconds", options.seconds) ||
            arguments.takeNumber("--idle", options.idleSeconds);
        if (!known) arguments.refuse();
    }
    return options;
}

}  // namespace vitrine::kiosk
