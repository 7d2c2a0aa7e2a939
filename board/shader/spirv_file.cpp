#include "board/shader/spirv_file.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <spirv-tools/optimizer.hpp>
#include <stdexcept>

#include "raster/shader/limits.h"
#include "raster/shader/spirv/validate.h"

namespace vitrine::board {
namespace {

struct Closer {
    void operator()(FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<FILE, Closer>;

[[noreturn]] void failWithErrno(const std::string& what) {
    throw std::runtime_error(what + ": " + std::strerror(errno));
}

}  // namespace

std::vector<uint32_t> readSpirv(const std::string& path) {
    const File file(std::fopen(path.c_str(), "rb"));
    // One word too many is enough to be refused, however large the file.
    std::vector<uint32_t> code(raster::shader::kMaxModuleBytes / 4 + 1);
    const size_t bytes = file ? std::fread(code.data(), 1, code.size() * 4, file.get()) : 0;
    if (!file || std::ferror(file.get())) failWithErrno("cannot read it");
    code.resize(bytes / 4);
    raster::Diagnostic diagnostic;
    if (!raster::checkModule(code, diagnostic) || !raster::shader::validate(code, diagnostic)) {
        throw std::runtime_error(diagnostic.text);
    }
    if (bytes % 4) throw std::runtime_error("the file does not end on a whole word; it is cut short or corrupt");
    return code;
}

void writeSpirv(const std::string& path, const std::vector<uint32_t>& code) {
    const File file(std::fopen(path.c_str(), "wb"));
    if (!file || std::fwrite(code.data(), 4, code.size(), file.get()) != code.size() || std::fflush(file.get()) != 0) {
        failWithErrno("cannot write " + path);
    }
}

std::vector<uint32_t> optimise(const std::vector<uint32_t>& code) {
    spvtools::Optimizer optimiser(SPV_ENV_VULKAN_1_3);
    std::string complaint;
    optimiser.SetMessageConsumer(
        [&](spv_message_level_t, const char*, const spv_position_t&, const char* message) { complaint = message; });
    optimiser.RegisterPass(spvtools::CreateStripDebugInfoPass()).RegisterSizePasses();
    optimiser.RegisterPass(spvtools::CreateCompactIdsPass());
    std::vector<uint32_t> optimised;
    if (!optimiser.Run(code.data(), code.size(), &optimised))
        throw std::runtime_error("cannot optimise it: " + complaint);
    return optimised;
}

}  // namespace vitrine::board
