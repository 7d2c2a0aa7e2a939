// Sampling, texel access and image queries (SPIR-V, "Image Instructions").
#pragma once

#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

void lowerImage(Context& context, Instruction instruction);
void lowerTexelPointer(Context& context, Instruction instruction);

}  // namespace vitrine::raster::shader
