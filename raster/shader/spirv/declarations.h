// The types and constants that come before a module's functions (SPIR-V, "Logical Layout of a Module").
#pragma once

#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

// Instructions of other kinds are passed over.
void declareTypeOrConstant(Context& context, Instruction instruction);

}  // namespace vitrine::raster::shader
