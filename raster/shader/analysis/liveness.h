// Dead-code elimination, by marking from the outputs and side effects.
#pragma once

#include "raster/shader/graph/dataflow.h"

namespace vitrine::raster::shader {

// Says whether each node is needed by an output, a side effect or one of `roots`, and removes the guards that are
// not worth testing. Empty on failure.
std::span<const bool> findLive(Compilation& compilation, Dataflow& dataflow, std::span<const Value> roots = {});

}  // namespace vitrine::raster::shader
