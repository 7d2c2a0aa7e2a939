#pragma once

#include "raster/shader/graph/dataflow.h"
#include "raster/shader/program/uniform_plan.h"
#include "raster/shader/specialize/tape.h"

namespace vitrine::raster::shader {

// Copies a fragment shader's graph to a tape, unless it does something that only quads can: side effects, a second
// colour, depth, a sample mask, scratch memory, or arithmetic that must be precise.
class TapeRecorder {
public:
    // `guards` are the nodes' guards before the cheap ones were removed.
    TapeRecorder(Compilation& compilation, const Dataflow& dataflow, std::span<const bool> live,
                 std::span<const Value> guards, UniformPlan& uniforms)
        : compilation_(compilation),
          dataflow_(dataflow),
          graph_(dataflow.graph),
          live_(live),
          guards_(guards),
          uniforms_(uniforms),
          entries_(compilation.allocator()),
          loads_(compilation.allocator()),
          images_(compilation.allocator()) {}

    // Its spans refer to this recorder. Without entries when the shader is not suitable.
    Tape record(std::span<const Port> inputs, Isa isa);

private:
    bool findKeptLanes(Value& kept) const;
    TapeIndex indexOf(Value value);
    bool add(Value value, std::span<const Port> inputs);
    bool addInput(InputMode mode, std::span<const Port> inputs, TapeEntry& entry);
    void markDelicate();

    Compilation& compilation_;
    const Dataflow& dataflow_;
    const Graph& graph_;
    std::span<const bool> live_;
    std::span<const Value> guards_;
    UniformPlan& uniforms_;

    Tape tape_;
    std::span<TapeIndex> indices_;
    Vector<TapeEntry> entries_;
    Vector<TapeLoad> loads_;
    Vector<TapeImage> images_;
};

}  // namespace vitrine::raster::shader
