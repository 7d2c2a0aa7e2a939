#include "raster/shader/dataflow.h"

namespace vitrine::raster::shader {

std::span<bool> findLiveNodes(Compilation& compilation, const Dataflow& dataflow, const Match& match) {
    const Graph& graph = dataflow.graph;
    const std::span<bool> live = compilation.array<bool>(graph.size());
    const std::span<Value> pending = compilation.array<Value>(graph.size());
    if (!compilation.ok()) return {};

    size_t count = 0;
    const auto need = [&](Value value) {
        if (!std::exchange(live[uint32_t(value)], true)) pending[count++] = value;
    };
    for (const Value output : dataflow.outputs) need(output);
    for (const Value constant : match.constant) need(constant);
    for (uint32_t index = 0; index < graph.size(); ++index) {
        if (traitsOf(graph[Value(index)].op).effect == Effect::Writes) need(Value(index));
    }
    while (count) {
        const Value value = pending[--count];
        if (graph.isVarying(value) && graph[value].op != Op::Input) need(graph[value].guard);
        // A descriptor's operands are read by the compiler, not by the program.
        if (graph[value].op == Op::Descriptor || graph[value].op == Op::Scratch) continue;
        for (const Value operand : graph.operands(value)) need(operand);
    }
    return live;
}

}  // namespace vitrine::raster::shader
