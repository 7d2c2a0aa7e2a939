#include "raster/shader/program/dump.h"

#include <cstdio>
#include <vector>

#include "raster/shader/analysis/liveness.h"
#include "raster/shader/spirv/lower.h"
#include "raster/shader/stages/stage.h"

namespace vitrine::raster::shader {
namespace {

#define VITRINE_NAME(name, ...) #name,
constexpr const char* kOpNames[]{VITRINE_ARITHMETIC_OPS(VITRINE_NAME) VITRINE_OTHER_OPS(VITRINE_NAME)};
#undef VITRINE_NAME

struct SlotName {
    uint32_t first;
    const char* name;
    bool isVector;
};

constexpr SlotName kInputNames[]{{VertexIndex, "vertexIndex", false}, {InstanceIndex, "instanceIndex", false},
                                 {FragCoord, "fragCoord", true},      {PointCoord, "pointCoord", true},
                                 {FrontFacing, "frontFacing", false}, {Coverage, "coverage", false},
                                 {WorkgroupId, "workgroup", true},    {WorkgroupCount, "workgroupCount", true}};
constexpr SlotName kOutputNames[]{{Position, "position", true},
                                  {PointSize, "pointSize", false},
                                  {FragDepth, "depth", false},
                                  {KeptSamples, "keptSamples", false}};

std::string slotName(uint32_t slot, const std::string& prefix, std::span<const SlotName> builtIns) {
    std::string name = prefix + std::to_string(slot / 4) + '.' + "xyzw"[slot % 4];
    for (const SlotName& builtIn : builtIns) {
        if (slot < builtIn.first) break;
        name = builtIn.name;
        if (builtIn.isVector) name += {'.', "xyzw"[(slot - builtIn.first) % 4]};
    }
    return name;
}

// Constants have no type, so this goes by what the bits look like.
std::string constantText(uint32_t bits) {
    const uint32_t exponent = bits >> 23 & 0xff;
    if (exponent == 0 || exponent == 0xff) return std::to_string(int32_t(bits));
    char text[32];
    std::snprintf(text, sizeof text, "%g", double(std::bit_cast<float>(bits)));
    return std::strpbrk(text, ".e") ? text : text + std::string(".0");
}

class Dumper {
public:
    Dumper(const Dataflow& dataflow, std::span<const bool> live)
        : dataflow_(dataflow), graph_(dataflow.graph), live_(live), names_(graph_.size()) {}

    std::string run() {
        for (uint32_t index = 0; index < graph_.size(); ++index) names_[index] = nameOf(Value(index));
        std::string text;
        for (const Rate rate : {Rate::Uniform, Rate::Varying}) {
            for (uint32_t index = 0; index < graph_.size(); ++index) {
                if (hasLine(Value(index)) && graph_[Value(index)].rate == rate) text += lineOf(Value(index));
            }
        }
        for (uint32_t slot = 0; slot < OutputSlotCount; ++slot) {
            const Value output = dataflow_.outputs[slot];
            if (output != Value::Undefined) text += slotName(slot, "out", kOutputNames) + " = " + name(output) + "\n";
        }
        return text;
    }

private:
    const std::string& name(Value value) const { return names_[uint32_t(value)]; }

    bool hasLine(Value value) const {
        const Op op = graph_[value].op;
        return live_[uint32_t(value)] && !graph_.isConstant(value) && !isResource(op) && op != Op::Input &&
               op != Op::Channel;
    }

    std::string nameOf(Value value) {
        const Node& node = graph_[value];
        const auto operand = [&](uint32_t index) { return name(graph_.operand(value, index)); };
        switch (node.op) {
            case Op::Undefined: return "_";
            case Op::Constant: return constantText(node.immediate);
            case Op::Input: return slotName(std::bit_cast<InputMode>(node.immediate).slot, "in", kInputNames);
            case Op::Channel: return operand(0) + '.' + "rgba"[node.immediate];
            case Op::Descriptor: return "set" + operand(0) + ".binding" + operand(1) + '[' + operand(2) + ']';
            case Op::PushConstants: return "push";
            case Op::Scratch: return "scratch" + std::to_string(node.immediate);
            case Op::Texels: return operand(0);
            default: break;
        }
        if (!hasLine(value)) return {};
        return node.rate == Rate::Uniform ? 'u' + std::to_string(uniforms_++) : 'v' + std::to_string(varyings_++);
    }

    std::string lineOf(Value value) const {
        const Node& node = graph_[value];
        std::span<const Value> operands = graph_.operands(value);
        while (!operands.empty() && operands.back() == Value::Undefined) operands = operands.first(operands.size() - 1);
        std::string line = name(value) + " = " + kOpNames[uint8_t(node.op)];
        for (const Value operand : operands) line += ' ' + name(operand);
        if (node.op >= Op::LoadConstant && node.op <= Op::Store) line += " +" + std::to_string(node.immediate);
        if (graph_.isVarying(value) && node.guard != Value::True) line += " if " + name(node.guard);
        return line + '\n';
    }

    const Dataflow& dataflow_;
    const Graph& graph_;
    std::span<const bool> live_;
    std::vector<std::string> names_;
    uint32_t uniforms_ = 0, varyings_ = 0;
};

}  // namespace

std::string dump(const CompileRequest& request) {
    Diagnostic diagnostic;
    Compilation compilation({}, request.code, diagnostic);
    Dataflow dataflow(compilation, VITRINE_FOR_ISA(request.isa, arithmeticKernels)().scalar);
    lower(compilation, request, dataflow);
    const std::span<const bool> live = findLive(compilation, dataflow);
    return compilation.ok() ? Dumper(dataflow, live).run() : diagnostic.text;
}

}  // namespace vitrine::raster::shader
