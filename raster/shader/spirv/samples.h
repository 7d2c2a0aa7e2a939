// Where in its pixel a fragment is shaded, and inputs at other places in it. All follows from FragCoord, which is that
// of the sample when samples are shaded.
#pragma once

#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

// From 0 to 1.
Value positionInPixel(Context& context, uint32_t axis);
Value sampleIndex(Context& context);

// GLSL.std.450's InterpolateAtCentroid, InterpolateAtSample and InterpolateAtOffset, for one scalar of an input.
Value interpolateAt(Context& context, uint32_t instruction, Value input, Scalars argument);

}  // namespace vitrine::raster::shader
