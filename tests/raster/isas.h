#pragma once

#include <vector>

#include "raster/simd/isa.h"

namespace vitrine::raster {

// The instruction sets that this machine runs, the best one last.
inline std::vector<Isa> availableIsas() {
    std::vector<Isa> isas{Isa::Plain, Isa::Sse2, Isa::Avx2, Isa::Neon};
    std::erase_if(isas, [](Isa isa) { return !isAvailable(isa); });
    return isas;
}

}  // namespace vitrine::raster
