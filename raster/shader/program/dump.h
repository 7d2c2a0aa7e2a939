#pragma once

#include <string>

#include "raster/shader/program.h"

namespace vitrine::raster::shader {

// The shader's live dataflow, one operation a line, or the reason why it has none. For the shader tool and tests:
// it is not part of the library.
std::string dump(const CompileRequest& request);

}  // namespace vitrine::raster::shader
