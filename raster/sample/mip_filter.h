// Filtering between mip levels and along an anisotropic footprint.
#pragma once

#include "raster/base/limits.h"
#include "raster/sample/filter.h"

namespace vitrine::raster::VITRINE_ISA {

constexpr uint32_t kBatchVectors = kBatchLanes / kLanes;

struct Detail {
    // The level of detail: biased, but not yet clamped.
    F32 level;
    // For anisotropy: how many probes, and the line from the first to the last.
    F32 probes;
    F32 spread[2];
};

// Which level is read at a level of detail; a fraction is the weight of the next.
F32 mipLevelOf(const Lookup& lookup, const Texture& texture, F32 level);

// At most kBatchVectors locations, each with its detail. The colours are not swizzled.
void filterMips(const Lookup& lookup, const Texture& texture, std::span<const Location> locations,
                const Detail* details, Colour* colours);

}  // namespace vitrine::raster::VITRINE_ISA
