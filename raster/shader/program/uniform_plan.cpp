#include "raster/shader/program/uniform_plan.h"

#include <algorithm>

namespace vitrine::raster::shader {
namespace {

// Its address is known when compiling.
bool isCopied(const Graph& graph, Value value) {
    return graph[value].op == Op::DrawValue ||
           (graph[value].op == Op::LoadConstant && graph.operand(value, 1) == Value::Zero);
}

bool isStep(const Graph& graph, Value value) {
    return graph[value].rate == Rate::Uniform && !isResource(graph[value].op) && !isCopied(graph, value);
}

}  // namespace

UniformPlan::UniformPlan(Compilation& compilation, const CompileRequest& request, const Graph& graph,
                         std::span<const bool> live)
    : compilation_(compilation),
      request_(request),
      graph_(graph),
      live_(live),
      offsets_(compilation.array<uint32_t>(graph.size())),
      descriptors_(compilation.allocator()),
      copies_(compilation.allocator()),
      steps_(compilation.allocator()),
      constants_(compilation.allocator()) {
    std::fill(offsets_.begin(), offsets_.end(), kAbsent);
    for (uint32_t index = 0; index < offsets_.size(); ++index) {
        if (live[index] && graph[Value(index)].op == Op::Descriptor) addDescriptor(Value(index));
    }
    loadedBegin_ = size_;
    addCopies();
    placeSteps(true);
    loadedEnd_ = size_;
    placeSteps(false);
    for (uint32_t index = 0; index < offsets_.size(); ++index) {
        if (live[index] && isStep(graph, Value(index))) addStep(Value(index));
    }
}

void UniformPlan::addDescriptor(Value value) {
    compilation_.setPosition(graph_[value].origin);
    const uint32_t set = graph_[graph_.operand(value, 0)].immediate,
                   number = graph_[graph_.operand(value, 1)].immediate;
    const Value element = graph_.operand(value, 2);
    const uint32_t index = graph_[element].immediate;
    if (!graph_.isConstant(element)) {
        compilation_.fail("set %u binding %u is indexed by a variable; only constant indices are supported", set,
                          number);
    }
    for (const BindingLayout& binding : request_.bindings) {
        if (binding.set != set || binding.binding != number || index >= binding.count || set >= kMaxDescriptorSets)
            continue;
        const uint32_t first = binding.firstDynamicOffset;
        compilation_.push(descriptors_, {set, binding.firstDescriptor + index,
                                         first == BindingLayout::kNotDynamic ? first : first + index});
        offsets_[uint32_t(value)] = take(sizeof(Descriptor));
        return;
    }
    compilation_.fail("set %u binding %u element %u is not in the pipeline layout; add it there", set, number, index);
}

uint32_t UniformPlan::sourceOf(Value memory) {
    return graph_[memory].op == Op::PushConstants ? kFromPushConstants : descriptor(memory);
}

// In order of address, so that neighbouring words are one copy.
void UniformPlan::addCopies() {
    struct Load {
        uint64_t address;
        uint32_t node;
    };
    Vector<Load> loads(compilation_.allocator());
    for (uint32_t index = 0; index < offsets_.size(); ++index) {
        const auto value = Value(index);
        const Node& node = graph_[value];
        if (!live_[index] || (node.op != Op::LoadConstant && node.op != Op::DrawValue)) continue;
        compilation_.setPosition(node.origin);
        const uint32_t source = node.op == Op::DrawValue ? kFromDrawValues : sourceOf(graph_.operand(value, 0));
        if (isCopied(graph_, value)) {
            compilation_.push(loads, {uint64_t(source) << 32 | node.immediate, index});
        } else if (graph_.isVarying(value) && source == kFromPushConstants && allPushConstants_ == kAbsent) {
            allPushConstants_ = take(kMaxPushConstantBytes);
            compilation_.push(copies_, {source, 0, allPushConstants_, kMaxPushConstantBytes});
        }
    }
    std::sort(loads.begin(), loads.end(), [](const Load& a, const Load& b) { return a.address < b.address; });
    for (size_t i = 0; i < loads.size() && compilation_.ok(); ++i) {
        const uint64_t address = loads[i].address;
        const uint32_t to = offsets_[loads[i].node] = take(4);
        if (i > 0 && address == loads[i - 1].address + 4 && uint32_t(address) >= 4) {
            copies_.back().bytes += 4;
        } else {
            compilation_.push(copies_, {uint32_t(address >> 32), uint32_t(address), to, 4});
        }
    }
}

void UniformPlan::placeSteps(bool loads) {
    for (uint32_t index = 0; index < offsets_.size(); ++index) {
        const auto value = Value(index);
        if (live_[index] && isStep(graph_, value) && (graph_[value].op == Op::LoadConstant) == loads) {
            offsets_[index] = take(4);
        }
    }
}

void UniformPlan::addStep(Value value) {
    const Node& node = graph_[value];
    compilation_.setPosition(node.origin);
    UniformStep step{nullptr, offsets_[uint32_t(value)], {}};
    if (node.op == Op::LoadConstant) {
        step.operands[0] = sourceOf(graph_.operand(value, 0));
        step.operands[1] = node.immediate;
        step.operands[2] = word(graph_.operand(value, 1));
    } else {
        step.function = VITRINE_FOR_ISA(request_.isa, arithmeticKernels)().scalar(node.op);
        for (uint32_t i = 0; i < node.operandCount; ++i) step.operands[i] = word(graph_.operand(value, i));
    }
    compilation_.push(steps_, step);
}

uint32_t UniformPlan::word(Value value) {
    if (!compilation_.ok()) return 0;
    uint32_t& offset = offsets_[uint32_t(value)];
    if (offset == kAbsent && graph_.isConstant(value)) {
        offset = size_ + 4 * uint32_t(constants_.size());
        compilation_.push(constants_, graph_[value].immediate);
    }
    if (offset != kAbsent && !isResource(graph_[value].op)) return offset;
    return compilation_.fail("an image or a buffer is chosen at run time; name each one directly");
}

uint32_t UniformPlan::descriptor(Value value) {
    if (compilation_.ok() && graph_[value].op == Op::Descriptor) return offsets_[uint32_t(value)];
    return compilation_.fail("an image or a buffer is chosen at run time; name each one directly");
}

void UniformPlan::describe(Executable& executable) const {
    executable.descriptors = {descriptors_.data(), descriptors_.size()};
    executable.copies = {copies_.data(), copies_.size()};
    executable.steps = {steps_.data(), steps_.size()};
    executable.constants = {constants_.data(), constants_.size()};
    executable.loadedBegin = loadedBegin_;
    executable.loadedEnd = loadedEnd_;
    executable.constantsBegin = size_;
}

}  // namespace vitrine::raster::shader
