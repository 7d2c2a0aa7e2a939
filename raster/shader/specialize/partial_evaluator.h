// Runs a tape on terms in place of numbers (partial evaluation). Uniforms, flat varyings and varyings that are equal at
// all corners are constants here, so whatever follows from them alone folds away, their branches are decided, and
// loops are unrolled. What still changes from pixel to pixel is left in the residual.
#pragma once

#include "raster/shader/specialize/residual.h"

namespace vitrine::raster::shader {

enum class Evaluation : uint8_t { Done, OutOfSteps, Unsuitable };

// `values` has room for each tape entry. `steps` comes in as the most entries to visit, and goes out as how many were.
Evaluation evaluatePartially(const Specialization& specialization, Term* values, Residual& residual, uint32_t& steps);

}  // namespace vitrine::raster::shader
