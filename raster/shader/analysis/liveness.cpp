#include "raster/shader/analysis/liveness.h"

namespace vitrine::raster::shader {
namespace {

// Testing a mask costs about as much as a stage, so a shorter run of cheap ones is not worth skipping.
constexpr uint32_t kStagesWorthSkipping = 3;

class Marker {
public:
    Marker(Compilation& compilation, const Graph& graph)
        : graph_(graph),
          live_(compilation.array<bool>(graph.size())),
          pending_(compilation.array<Value>(graph.size())) {}

    std::span<const bool> live() const { return live_; }

    void need(Value root) {
        for (add(root); count_;) {
            const Value value = pending_[--count_];
            // The operands of these two are read by the compiler, not by the program.
            if (graph_[value].op == Op::Descriptor || graph_[value].op == Op::Scratch) continue;
            for (const Value operand : graph_.operands(value)) add(operand);
        }
    }

private:
    void add(Value value) {
        if (!std::exchange(live_[uint32_t(value)], true)) pending_[count_++] = value;
    }

    const Graph& graph_;
    std::span<bool> live_;
    std::span<Value> pending_;
    size_t count_ = 0;
};

// A run is a sequence of live stages under one guard.
void removeCheapGuards(Graph& graph, std::span<const bool> live) {
    const auto isStage = [&](uint32_t index) { return live[index] && graph[Value(index)].hasStage(); };
    for (uint32_t begin = 0; begin < graph.size();) {
        const Value guard = graph[Value(begin)].guard;
        uint32_t end = begin, cost = 0;
        for (; end < graph.size() && (!isStage(end) || graph[Value(end)].guard == guard); ++end) {
            if (isStage(end)) cost += traitsOf(graph[Value(end)].op).usage == Usage::Rare ? kStagesWorthSkipping : 1;
        }
        for (; begin < end; ++begin) {
            if (cost < kStagesWorthSkipping || !isStage(begin)) graph.removeGuard(Value(begin));
        }
    }
}

}  // namespace

std::span<const bool> findLive(Compilation& compilation, Dataflow& dataflow, std::span<const Value> roots) {
    Graph& graph = dataflow.graph;
    Marker marker(compilation, graph);
    if (!compilation.ok()) return {};
    for (const Value output : dataflow.outputs) marker.need(output);
    for (const Value root : roots) marker.need(root);
    for (uint32_t index = 0; index < graph.size(); ++index) {
        if (traitsOf(graph[Value(index)].op).effect == Effect::Writes) marker.need(Value(index));
    }
    removeCheapGuards(graph, marker.live());
    for (uint32_t index = 0; index < graph.size(); ++index) marker.need(graph[Value(index)].guard);
    return marker.live();
}

}  // namespace vitrine::raster::shader
