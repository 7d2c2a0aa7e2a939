// The settings for televisions and panels: RGB range, margins and gamma. Each is left alone unless it is set.
#pragma once

#include "kms/display/pipe.h"
#include "kms/objects/atomic_request.h"

namespace vitrine::kms {

// The connector's RGB range, then its left, right, top and bottom margins.
struct Adjustments {
    static constexpr uint32_t kCount = 5;
    uint64_t values[kCount] = {};
};

// One line for each setting that the driver cannot honour.
void warnOfRefusedAdjustments(const Pipe& pipe);
Adjustments currentAdjustments(const Pipe& pipe);
// The gamma table is dear to make, and cannot change what a test commit answers.
void addAdjustments(AtomicRequest& request, const Pipe& pipe, bool withGamma);
// An earlier gamma table went with its last user, so none is put back.
void undoAdjustments(AtomicRequest& request, const Pipe& pipe, const Adjustments& earlier);

}  // namespace vitrine::kms
