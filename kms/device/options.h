#pragma once

#include <cstdint>
#include <optional>

#include "kms/base/geometry.h"
#include "kms/formats/timings.h"

namespace vitrine::kms {

constexpr int kNoTerminal = -1;
constexpr int kControllingTerminal = 0;

// The integrator's choices for a card.
struct Options {
    const char* connector = "";            // offer only this one; any case
    ModeRequest mode;                      // list this mode first
    std::optional<Transform> orientation;  // instead of the panel's own
    bool legacy = false;                   // even where the driver has atomic commits
    bool gbm = false;
    bool primaryPlanesOnly = false;
    bool borrowedMaster = false;  // whoever opened the descriptor decides when it is DRM master
    int terminal = kNoTerminal;   // the virtual terminal whose switches are followed
};

}  // namespace vitrine::kms
