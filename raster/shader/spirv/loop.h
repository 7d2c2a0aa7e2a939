// One loop. It is first unrolled on trial: while all lanes that entered go round again, its exit condition has folded
// to a constant. If that stops holding or the copies grow too large, the trial is rolled back, and the loop stays one
// in the graph, with a phi for each cell that it changes.
#pragma once

#include "raster/shader/spirv/control_flow.h"

namespace vitrine::raster::shader {

class Loop {
public:
    Loop(Context& context, ControlFlow& flow, uint32_t header, uint32_t merge)
        : context_(context), flow_(flow), header_(header), merge_(merge) {}

    // The lanes that enter wait at the header. `isProbing` is set during the run that only finds the changing cells;
    // the loops within such a run are lowered once and not unrolled, which keeps nesting from being exponential.
    void lower(bool& isProbing);

private:
    bool unroll();
    void lowerRepeating(bool& isProbing);
    void lowerWithPhis(std::span<const Value> before, std::span<const bool> changes);
    void restoreEscaped();
    void rollBack(std::span<const Value> cells, uint32_t graphSize);

    Context& context_;
    Compilation& compilation_ = context_.compilation;
    Builder& graph_ = context_.graph;
    IdTable& ids_ = context_.ids;
    Cells& cells_ = context_.cells;
    ControlFlow& flow_;
    uint32_t header_, merge_;
};

}  // namespace vitrine::raster::shader
