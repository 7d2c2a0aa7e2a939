#pragma once

#include "raster/shader/graph/graph.h"
#include "raster/shader/program/executable.h"

namespace vitrine::raster::shader {

// Lays out the bound block, and lists what `bind` does to fill it: every live node that is not varying.
class UniformPlan {
public:
    UniformPlan(Compilation& compilation, const CompileRequest& request, const Graph& graph,
                std::span<const bool> live);

    // Offsets into the bound block. They fail for a value of the wrong kind.
    uint32_t word(Value value);
    uint32_t descriptor(Value value);
    // A copy of all push constants, for lanes that index them.
    uint32_t allPushConstants() const { return allPushConstants_; }

    // The spans refer to this plan.
    void describe(Executable& executable) const;

private:
    void addDescriptor(Value value);
    void addCopies();
    void placeSteps(bool loads);
    void addStep(Value value);
    uint32_t sourceOf(Value memory);
    uint32_t take(uint32_t bytes) { return std::exchange(size_, size_ + bytes); }

    Compilation& compilation_;
    const CompileRequest& request_;
    const Graph& graph_;
    std::span<const bool> live_;
    std::span<uint32_t> offsets_;

    Vector<DescriptorSource> descriptors_;
    Vector<UniformCopy> copies_;
    Vector<UniformStep> steps_;
    Vector<uint32_t> constants_;
    uint32_t size_ = 0, loadedBegin_ = 0, loadedEnd_ = 0;
    uint32_t allPushConstants_ = kAbsent;
};

}  // namespace vitrine::raster::shader
