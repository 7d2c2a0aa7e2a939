#pragma once

#include <cstdint>

#include "raster/base/limits.h"

namespace vitrine::raster {

// One 32-bit scalar for every invocation of a batch. Fragments come in 2x2 quads:
// lanes 4n to 4n + 3 are upper left, upper right, lower left and lower right.
union alignas(64) Register {
    float f[kBatchLanes];
    uint32_t u[kBatchLanes];
    int32_t i[kBatchLanes];
};

}  // namespace vitrine::raster
