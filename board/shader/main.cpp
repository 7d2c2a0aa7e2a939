// vitrine-shader: says how Vitrine will run a SPIR-V module, before the firmware is built.
#include <algorithm>
#include <cstdio>

#include "board/common/arguments.h"
#include "board/shader/report.h"
#include "board/shader/spirv_file.h"

namespace vitrine::board {
namespace {

constexpr const char* kUsage = R"(usage: vitrine-shader [OPTION...] MODULE.spv...
Validates each module, and says which path each of its entry points takes.
  --require-fixed   fail unless every fragment shader is fixed function
  --optimise FILE   write the module, optimised for size, to FILE, and report on that
  --dump            print the operations that remain of each shader
Exit status: 0 if all is well, 1 if a module is invalid or cannot run, 2 for bad usage,
3 if only --require-fixed is not met.
)";

struct Options {
    bool help = false, requireFixed = false, dump = false;
    std::string optimised;
    std::vector<std::string> modules;
};

Options parse(Arguments arguments) {
    Options options;
    while (!arguments.empty()) {
        if (arguments.takeFlag("--help", options.help) || arguments.takeFlag("--dump", options.dump) ||
            arguments.takeFlag("--require-fixed", options.requireFixed) ||
            arguments.takeText("--optimise", options.optimised)) {
            continue;
        }
        options.modules.push_back(arguments.takeOperand());
    }
    if (options.modules.empty() && !options.help) throw UsageError("name a SPIR-V module");
    if (!options.optimised.empty() && options.modules.size() > 1) throw UsageError("--optimise takes one module");
    return options;
}

// The worst path of any entry point.
ShaderPath check(const std::string& file, const Options& options) {
    std::vector<uint32_t> code = readSpirv(file);
    if (!options.optimised.empty()) {
        code = optimise(code);
        writeSpirv(options.optimised, code);
    }
    ShaderPath worst = ShaderPath::Fastest;
    for (const ShaderReport& report : reportOn(code)) {
        std::fprintf(report.path == ShaderPath::Refused ? stderr : stdout, "%s: %s\n", file.c_str(),
                     report.summary.c_str());
        if (options.dump) std::fputs(report.dump.c_str(), stdout);
        worst = std::max(worst, report.path);
    }
    return worst;
}

int run(const Arguments& arguments) {
    const Options options = parse(arguments);
    if (options.help) return std::fputs(kUsage, stdout) < 0;
    ShaderPath worst = ShaderPath::Fastest;
    for (const std::string& file : options.modules) {
        try {
            worst = std::max(worst, check(file, options));
        } catch (const std::runtime_error& error) {
            std::fprintf(stderr, "%s: %s\n", file.c_str(), error.what());
            worst = ShaderPath::Refused;
        }
    }
    return worst == ShaderPath::Refused ? 1 : worst == ShaderPath::MissedFixedFunction && options.requireFixed ? 3 : 0;
}

}  // namespace
}  // namespace vitrine::board

int main(int argc, char** argv) {
    return vitrine::board::runProgram("vitrine-shader", vitrine::board::kUsage, argc, argv, vitrine::board::run);
}
