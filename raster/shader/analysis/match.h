#pragma once

#include "raster/shader/graph/dataflow.h"

namespace vitrine::raster::shader {

// The shader as a FixedFunction, but with slots in place of indices into the inputs.
struct Match {
    bool found = false;
    FixedFunction function;
    // Of each channel, and then the alpha test's reference.
    Value constant[5]{};
    // Undefined without a texture.
    Value sample{};
};

// When there is no match, the compilation gets a remark that says why.
Match matchFixedFunction(Compilation& compilation, Dataflow& dataflow);

}  // namespace vitrine::raster::shader
