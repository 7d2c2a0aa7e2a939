#pragma once

#include "raster/shader/builder.h"

namespace vitrine::raster::shader {

// Inputs and outputs with a location take the slots below kMaxVaryings, and built-in ones follow.
enum InputSlot : uint8_t {
    VertexIndex = kMaxVaryings,
    InstanceIndex,
    FragCoord,
    PointCoord = FragCoord + 4,
    FrontFacing = PointCoord + 2,
    Coverage,
    WorkgroupId,
    WorkgroupCount = WorkgroupId + 3,
    InputSlotCount = WorkgroupCount + 3,
};

enum OutputSlot : uint8_t {
    Position = kMaxVaryings,
    PointSize = Position + 4,
    FragDepth,
    KeptSamples,
    OutputSlotCount,
};

// The immediate of an input.
struct InputMode {
    uint8_t slot = 0;
    Interpolation interpolation = Interpolation::Perspective;
    bool centroid = false;
    bool isInteger = false;
};

// A whole shader, lowered.
struct Dataflow {
    Dataflow(Compilation& compilation, const ArithmeticKernels& kernels) : graph(compilation, kernels) {}

    Builder graph;
    // Undefined where the shader has none.
    Value inputs[InputSlotCount]{};
    Value outputs[OutputSlotCount]{};
    uint32_t scratchBytes = 0;
    uint32_t invocations = 1;
    bool earlyFragmentTests = false;
};

// The shader as a FixedFunction, but with slots in place of indices into the inputs.
struct Match {
    bool found = false;
    FixedFunction function;
    Value constant[4]{};
    // Undefined without a texture.
    Value sample{};
};

// Failures are left in the compilation.
void lower(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow);
// When there is no match, the compilation gets a remark that says why.
Match matchFixedFunction(Compilation& compilation, Dataflow& dataflow);

// Removes the guards that are not worth testing, and says whether each node is needed by an output, a side effect
// or the match. Empty on failure.
std::span<const bool> prune(Compilation& compilation, Dataflow& dataflow, const Match& match);

}  // namespace vitrine::raster::shader
