#pragma once

#include "raster/shader/graph/dataflow.h"

namespace vitrine::raster::shader {

// The shader as a FixedFunction, but with slots in place of indices into the inputs.
struct Match {
    bool found = false;
    FixedFunction function;
    Value constant[4]{};
    // Undefined without a texture.
    Value sample{};
};

// When there is no match, the compilation gets a remark that says why.
Match matchFixedFunction(Compilation& compilation, Dataflow& dataflow);

}  // namespace vitrine::raster::shader
