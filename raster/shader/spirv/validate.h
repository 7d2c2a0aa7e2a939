#pragma once

#include "raster/shader/program.h"

namespace vitrine::raster::shader {

// Whether SPIRV-Tools finds the module valid for Vulkan 1.3. Only builds that link SPIRV-Tools have this.
[[nodiscard]] bool validate(std::span<const uint32_t> code, Diagnostic& diagnostic);

}  // namespace vitrine::raster::shader
