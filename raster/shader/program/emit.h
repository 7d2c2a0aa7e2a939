#pragma once

#include "raster/shader/analysis/match.h"
#include "raster/shader/program/executable.h"

namespace vitrine::raster::shader {

// Null on failure.
Executable* emit(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow, const Match& match);

}  // namespace vitrine::raster::shader
