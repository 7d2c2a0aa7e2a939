// The stages that only programs specialised for rows have.
#pragma once

#include "raster/sample/row_sampler.h"
#include "raster/shader/stages/stage.h"

namespace vitrine::raster::shader {

// constant + weights[0] * registers[0] + ... The stage has the offset of this in the program's words, and the count.
struct LinearTerms {
    static constexpr uint32_t kMost = 4;

    float constant;
    float weights[kMost];
    uint32_t registers[kMost];
};

// The stage has the offset of this in the program's words. The taps follow it.
struct RowSampleAccess {
    const Tap* taps() const { return reinterpret_cast<const Tap*>(this + 1); }

    RowSampler sampler;
    // By byte of the texel.
    uint32_t results[4];
    uint32_t tapCount;
};

struct RowKernels {
    // By count of terms, from one.
    StageFunction linear[LinearTerms::kMost];
    // Where lanes lie in rows, for a block that starts at an even row and has an even height.
    StageFunction derivativeY;
    StageFunction sample;
};

}  // namespace vitrine::raster::shader

namespace vitrine::raster {
VITRINE_DECLARE_FOR_EACH_ISA(const shader::RowKernels& rowKernels())
}
