#pragma once

#include "raster/shader/graph/builder.h"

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
    Dataflow(Compilation& compilation, ScalarLookup scalarOf) : graph(compilation, scalarOf) {}

    // Makes the input's node on first use.
    Value input(InputMode mode) {
        Value& known = inputs[mode.slot];
        if (known == Value::Undefined) known = graph.node(Op::Input, {}, std::bit_cast<uint32_t>(mode));
        return known;
    }

    Builder graph;
    // Undefined where the shader has none.
    Value inputs[InputSlotCount]{};
    Value outputs[OutputSlotCount]{};
    uint32_t scratchBytes = 0;
    uint32_t invocations = 1;
    bool earlyFragmentTests = false;
    // Whether any operation is decorated NoContraction.
    bool isPrecise = false;
    bool writesSampleMask = false;
    bool shadesSamples = false;
    bool readsInputAttachments = false;
};

}  // namespace vitrine::raster::shader
