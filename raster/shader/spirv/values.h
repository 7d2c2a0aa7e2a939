// The instructions that compute a value from other values, and touch no memory.
#pragma once

#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

// Fails the compilation for an instruction of any other kind.
void lowerValue(Context& context, Instruction instruction);
// Constructs, extracts from, inserts into and shuffles vectors, matrices, arrays and structures.
void lowerComposite(Context& context, Instruction instruction);

}  // namespace vitrine::raster::shader
