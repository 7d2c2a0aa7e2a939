// SPIR-V to a graph. The entry point is run symbolically: each instruction gives graph values in place of numbers.
// Vectors and structures fall apart into scalars, variables into cells (cells.h), and branches into lane masks
// (control_flow.h), so what is left is one list of scalar operations.
#pragma once

#include "raster/shader/graph/dataflow.h"

namespace vitrine::raster::shader {

// Failures are left in the compilation.
void lower(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow);

}  // namespace vitrine::raster::shader
