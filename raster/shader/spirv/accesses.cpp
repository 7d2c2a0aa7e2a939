#include "raster/shader/spirv/accesses.h"

#include <algorithm>

namespace vitrine::raster::shader {
namespace {

struct Access {
    Op op;
    uint32_t immediate;
    uint32_t operandCount;
    Value operands[ImageOperandCount];
};

Value descriptorOf(const Graph& graph, Value resource) {
    return graph[resource].op == Op::Texels ? graph.operand(resource, 0) : resource;
}

bool isChosenAtRunTime(const Graph& graph, Value resource) {
    const Value descriptor = descriptorOf(graph, resource);
    return graph[descriptor].op == Op::Descriptor && !graph.isConstant(graph.operand(descriptor, 2));
}

// The immediate of a descriptor that is chosen at run time is the length that the shader declares, if it does. A
// binding that the layout lacks is reported later, if the access is live.
uint32_t elementCount(const Context& context, Value array) {
    const Graph& graph = context.graph;
    const uint32_t declared = graph[array].immediate ? graph[array].immediate : UINT32_MAX;
    for (const BindingLayout& binding : context.request.bindings) {
        if (binding.set == graph[graph.operand(array, 0)].immediate &&
            binding.binding == graph[graph.operand(array, 1)].immediate)
            return std::min(binding.count, declared);
    }
    return 1;
}

Value narrow(Builder& graph, Value mask, Value condition) {
    const Unguarded unguarded(graph);
    return graph.both(mask, condition);
}

// The four channels of an image access follow it in the graph.
void addForLanes(Context& context, Access access, Value lanes, Value (&results)[4]) {
    Builder& graph = context.graph;
    const bool isPartial = lanes != Value::True, isImage = isImageAccess(access.op);
    if (isPartial && traitsOf(access.op).effect == Effect::Writes) {
        Value& mask = access.operands[isImage ? WriteMask : 2];
        mask = narrow(graph, mask, lanes);
    }
    const Value outerGuard = isPartial ? graph.setGuard(narrow(graph, context.cells.mask(), lanes)) : Value::True;
    const Value node = graph.node(access.op, {access.operands, access.operandCount}, access.immediate);
    Value own[4]{node};
    for (uint32_t channel = 0; isImage && channel < 4; ++channel)
        own[channel] = graph.node(Op::Channel, {node}, channel);
    if (isPartial) graph.setGuard(outerGuard);
    for (uint32_t i = 0; i < (isImage ? 4 : 1); ++i)
        results[i] = isPartial ? graph.select(lanes, own[i], results[i]) : own[i];
}

// An image and its sampler may each come from an array.
void addForEachElement(Context& context, const Access& access, Value lanes, Value (&results)[4]) {
    Builder& graph = context.graph;
    const uint32_t resources = isImageAccess(access.op) ? 2 : 1;
    const Value chosen = access.operands[isChosenAtRunTime(graph, access.operands[0]) ? 0 : resources - 1];
    if (!isChosenAtRunTime(graph, chosen)) return addForLanes(context, access, lanes, results);

    const Value array = descriptorOf(graph, chosen);
    const Value set = graph.operand(array, 0), number = graph.operand(array, 1), index = graph.operand(array, 2);
    for (uint32_t element = 0, count = elementCount(context, array); element < count && context.compilation.charge(1);
         ++element) {
        Value known = graph.node(Op::Descriptor, {set, number, graph.constant(element)});
        if (array != chosen) known = graph.node(Op::Texels, {known});
        Access one = access;
        std::replace(one.operands, one.operands + resources, chosen, known);
        addForEachElement(context, one, narrow(graph, lanes, graph.withBits(Op::IntEqual, index, element)), results);
    }
}

}  // namespace

void addAccess(Context& context, Op op, std::span<const Value> operands, uint32_t immediate, Results results) {
    Access access{op, immediate, uint32_t(operands.size()), {}};
    std::copy(operands.begin(), operands.end(), access.operands);
    Value values[4]{};
    addForEachElement(context, access, Value::True, values);
    for (uint32_t i = 0; i < 4; ++i) results.set(i, values[i]);
}

}  // namespace vitrine::raster::shader
