#pragma once

#include "kms/display/prober.h"

namespace vitrine::kms {

// Decides which modes a display offers beyond its monitor's list, and which comes first.
class ModeCatalogue {
public:
    ModeCatalogue(Pipe& pipe, Prober& prober) : pipe_(pipe), prober_(prober) {}

    // Does its work once for each monitor. `current` is the mode that this process has set, if any.
    // `atStart` is true while the card is being opened. Returns a negative errno on failure.
    [[nodiscard]] int chooseFirst(const Mode* current, bool atStart);
    void monitorChanged();

    // Finds a listed mode within `tolerance` millihertz, or makes timings and has the driver test them.
    Error findOrMake(ModeRequest request, uint32_t tolerance, const Mode*& mode);
    // Unlists it, with a warning.
    void dropRefused(const Mode& mode);

private:
    ModeList& list() const { return pipe_.connector.modes; }
    Error tryTimings(const drm_mode_modeinfo& timings, const char*& objector, const Mode*& mode);
    const Mode* inherited(bool atStart);

    Pipe& pipe_;
    Prober& prober_;
    bool firstChosen_ = false;
};

}  // namespace vitrine::kms
