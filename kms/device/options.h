#pragma once

#include <cstdint>
#include <optional>

#include "kms/base/geometry.h"
#include "kms/formats/keys.h"
#include "kms/formats/timings.h"

namespace vitrine::kms {

constexpr int kNoTerminal = -1;
constexpr int kControllingTerminal = 0;

// Whether the terminal gets keys while a display is held. Automatic means only for a program that a shell has started
// in its foreground.
enum class Keyboard : uint8_t { Automatic, Off, On };

struct Margins {
    uint32_t sides[4] = {};  // left, right, top and bottom, in pixels
};

// The integrator's choices, for every card.
struct Options {
    const char* connector = "";            // offer only this one; any case
    ModeRequest mode;                      // list this mode first
    std::optional<Transform> orientation;  // instead of the panel's own
    bool legacy = false;                   // even where the driver has atomic commits
    bool gbm = false;
    bool primaryPlanesOnly = false;
    int terminal = kNoTerminal;  // the virtual terminal whose switches are followed
    Keyboard keyboard = Keyboard::Automatic;
    bool keepPicture = false;  // the last one stays up, instead of the earlier one returning

    // Without a value, each of these is left as it is found.
    std::optional<RgbRange> rgbRange;
    std::optional<Margins> margins;
    std::optional<float> gamma;

    // A name in /sys/class/backlight or a folder like those; empty to search, and null for none.
    const char* backlight = "";
    // Sets of bit(Quirk) that overrule the table.
    uint32_t addedQuirks = 0;
    uint32_t removedQuirks = 0;
};

}  // namespace vitrine::kms
