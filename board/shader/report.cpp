#include "board/shader/report.h"

#include <stdexcept>

#include "raster/shader/program/dump.h"
#include "raster/shader/program/executable.h"
#include "raster/shader/spirv/module.h"

namespace vitrine::board {
namespace {

using namespace raster;

struct StageName {
    VkShaderStageFlagBits stage;
    const char* name;
};

StageName stageOf(uint32_t model) {
    switch (model) {
        case spv::ExecutionModelVertex: return {VK_SHADER_STAGE_VERTEX_BIT, "vertex"};
        case spv::ExecutionModelFragment: return {VK_SHADER_STAGE_FRAGMENT_BIT, "fragment"};
        case spv::ExecutionModelGLCompute: return {VK_SHADER_STAGE_COMPUTE_BIT, "compute"};
        default: return {VK_SHADER_STAGE_ALL, "other"};
    }
}

std::string counted(size_t count, const char* noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string describeChannel(const FixedFunction& fixed, int channel) {
    std::string text = "uniform";
    if (fixed.colourInput[channel] != FixedFunction::kNone) text += " * varying";
    if (fixed.texelChannel[channel] != FixedFunction::kNone)
        text += std::string(" * texel.") + "rgba"[fixed.texelChannel[channel]];
    return text;
}

ShaderReport reportOn(const CompileRequest& request) {
    Program* program = nullptr;
    Diagnostic diagnostic;
    if (Program::compile({}, request, program, diagnostic) != VK_SUCCESS) {
        return {ShaderPath::Refused, std::string("cannot run: ") + diagnostic.text};
    }
    ShaderReport report{ShaderPath::Fastest, {}, shader::dump(request)};
    if (const FixedFunction* fixed = program->fixedFunction()) {
        report.summary = "fixed function (red = " + describeChannel(*fixed, 0) +
                         ", alpha = " + describeChannel(*fixed, 3) +
                         (fixed->timesVaryingAlpha || fixed->timesTexelAlpha ? ", premultiplied" : "") +
                         (fixed->alphaTest != FixedFunction::AlphaTest::None ? ", alpha test)" : ")");
    } else {
        const auto& executable = *static_cast<const shader::Executable*>(program);
        // The last stage only stops the program.
        report.summary = counted(executable.stages.size() - 1, "stage") + ", " +
                         counted(executable.tables.scratch / sizeof(Register), "register") + ", " +
                         counted(executable.steps.size(), "uniform step");
        if (request.stage == VK_SHADER_STAGE_FRAGMENT_BIT) {
            report.path = ShaderPath::MissedFixedFunction;
            report.summary += std::string("; not fixed function: ") + diagnostic.text;
        }
    }
    Program::destroy({}, program);
    return report;
}

}  // namespace

std::vector<ShaderReport> reportOn(std::span<const uint32_t> code) {
    Diagnostic diagnostic;
    shader::Compilation compilation({}, code, diagnostic);
    shader::Module module(compilation);
    if (!module.read()) throw std::runtime_error(diagnostic.text);

    std::vector<BindingLayout> bindings;
    for (shader::Instruction at = module.begin(); at != module.end(); at = at.next()) {
        if (at.op() != spv::OpVariable) continue;
        const shader::Decorations decorations = module.decorations(at[2]);
        bindings.push_back({decorations.set, decorations.binding, 0, UINT32_MAX});
    }
    std::vector<ShaderReport> reports;
    for (shader::Instruction at = module.begin(); at != module.end(); at = at.next()) {
        if (at.op() != spv::OpEntryPoint) continue;
        const auto* name = reinterpret_cast<const char*>(at.words() + 3);
        const StageName stage = stageOf(at[1]);
        reports.push_back(reportOn({code, name, stage.stage, nullptr, bindings, bestIsa()}));
        reports.back().summary.insert(0, std::string(stage.name) + " " + name + ": ");
    }
    return reports;
}

}  // namespace vitrine::board
