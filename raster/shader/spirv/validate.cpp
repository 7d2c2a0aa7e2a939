#include "raster/shader/spirv/validate.h"

#include <spirv-tools/libspirv.h>

#include <cstdio>

namespace vitrine::raster::shader {

bool validate(std::span<const uint32_t> code, Diagnostic& diagnostic) {
    spv_context context = spvContextCreate(SPV_ENV_VULKAN_1_3);
    spv_diagnostic report = nullptr;
    spv_validator_options options = spvValidatorOptionsCreate();
    spvValidatorOptionsSetScalarBlockLayout(options, true);
    spvValidatorOptionsSetAllowLocalSizeId(options, true);
    spv_const_binary_t binary{code.data(), code.size()};
    const bool isValid = spvValidateWithOptions(context, options, &binary, &report) == SPV_SUCCESS;
    spvValidatorOptionsDestroy(options);
    if (!isValid) {
        const char* error = report ? report->error : "no reason given";
        std::snprintf(diagnostic.text, sizeof diagnostic.text, "invalid SPIR-V: %.*s", int(std::strcspn(error, "\n")),
                      error);
    }
    spvDiagnosticDestroy(report);
    spvContextDestroy(context);
    return isValid;
}

}  // namespace vitrine::raster::shader
