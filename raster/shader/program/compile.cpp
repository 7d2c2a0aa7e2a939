#include "raster/shader/options.h"
#include "raster/shader/program/emit.h"
#include "raster/shader/spirv/lower.h"
#include "raster/shader/spirv/module.h"
#include "raster/shader/spirv/validate.h"

namespace vitrine::raster {
namespace {

uint64_t identityOf(const CompileRequest& request) {
    Signature signature;
    signature.addBytes(request.code.data(), request.code.size_bytes());
    signature.add(request.stage).addBytes(request.entryPoint, std::strlen(request.entryPoint) + 1);
    if (const VkSpecializationInfo* info = request.specialization) {
        signature.addBytes(info->pMapEntries, info->mapEntryCount * sizeof(VkSpecializationMapEntry));
        signature.addBytes(info->pData, info->dataSize);
    }
    return signature.value();
}

}  // namespace

bool checkModule(std::span<const uint32_t> code, Diagnostic& diagnostic) {
    shader::Compilation compilation({}, code, diagnostic);
    if (!shader::checkFraming(compilation)) return false;
#ifdef VITRINE_VALIDATE_SPIRV
    return shader::validate(code, diagnostic);
#else
    return true;
#endif
}

VkResult Program::compile(const Allocator& allocator, const CompileRequest& request, Program*& program,
                          Diagnostic& diagnostic) {
    program = nullptr;
    diagnostic = {};
    shader::Compilation compilation(allocator, request.code, diagnostic);
    shader::Dataflow dataflow(compilation, VITRINE_FOR_ISA(request.isa, arithmeticKernels)().scalar);
    shader::lower(compilation, request, dataflow);
    shader::Match match;
    if (compilation.ok() && request.stage == VK_SHADER_STAGE_FRAGMENT_BIT) {
        match = shader::matchFixedFunction(compilation, dataflow);
    }
    if (shader::Executable* executable = shader::emit(compilation, request, dataflow, match)) {
        executable->identity = identityOf(request);
        program = executable;
    }
    return compilation.result();
}

void Program::destroy(const Allocator& allocator, Program* program) { allocator.free(program); }

}  // namespace vitrine::raster
