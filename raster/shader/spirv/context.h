#pragma once

#include "raster/shader/graph/dataflow.h"
#include "raster/shader/spirv/cells.h"
#include "raster/shader/spirv/id_table.h"

namespace vitrine::raster::shader {

// What all parts of the lowering of one entry point share.
struct Context {
    Compilation& compilation;
    const CompileRequest& request;
    const Module& module;
    Dataflow& dataflow;
    Builder& graph = dataflow.graph;
    IdTable ids{compilation, module};
    Cells cells{compilation, graph};
    // That of the built-in HelperInvocation, which a demotion changes.
    uint32_t helperCell = Id::kNoCell;

    Value isHelper() {
        const Value isUncovered = graph.make(Op::IntEqual, dataflow.input({Coverage}), Value::Zero);
        return graph.either(isUncovered, cells.withoutOutput());
    }

    // The lanes whose stores and atomics take effect. Helper lanes and discarded fragments keep running, for their
    // neighbours' derivatives, but leave no trace (Vulkan, "Helper Invocations").
    Value effectMask() {
        if (request.stage != VK_SHADER_STAGE_FRAGMENT_BIT) return cells.mask();
        return graph.both(cells.mask(), graph.opposite(isHelper()));
    }
};

}  // namespace vitrine::raster::shader
