#pragma once

#include "raster/shader/spirv/variables.h"

namespace vitrine::raster::shader {

// Hands one instruction of a block to what lowers it. Phis, calls, variables and terminators are ControlFlow's.
void lowerInstruction(Context& context, Variables& variables, Instruction instruction);

}  // namespace vitrine::raster::shader
