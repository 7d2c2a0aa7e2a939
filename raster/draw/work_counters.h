// What explains a slow frame, for performance queries.
#pragma once

#include <cstdint>

namespace vitrine::raster {

struct WorkCounters {
    // A pixel counts for each primitive that covers its centre, unless an opaque one spared that the work.
    enum Counter { TilesDrawn, TilesSkipped, FixedPixels, RowPixels, QuadPixels, ScanoutBytes, Count };

    uint64_t counts[Count]{};
};

}  // namespace vitrine::raster
