// Calls, blocks and branches, by if-conversion: calls are inlined, and both sides of a branch are lowered, each under
// its mask of lanes. Blocks are visited once, in an order in which every branch but a loop's back edge goes forward.
// A branch adds the lanes that take it to those that wait at its target, and a block runs under the mask that has
// gathered there. This relies on SPIR-V's "Structured Control Flow".
#pragma once

#include "raster/shader/spirv/function_table.h"
#include "raster/shader/spirv/variables.h"

namespace vitrine::raster::shader {

class ControlFlow {
public:
    ControlFlow(Context& context, Variables& variables)
        : context_(context), variables_(variables), functions_(context), constructs_(compilation_.allocator()) {}

    // `site` is the OpFunctionCall, or nothing for the entry point.
    void call(uint32_t callee, Instruction site);

    // For Loop, about the function that is being lowered.
    Block& block(uint32_t index) const { return frame_.function->blocks[index]; }
    Value& localCell(uint32_t index) { return cells_.at(frame_.firstCell + index); }
    Value& waitingAt(uint32_t index) { return localCell(block(index).firstCell); }
    // Lowers the innermost loop's blocks once. Afterwards, the lanes that go round again wait at its header.
    void lowerIteration();

private:
    struct Frame {
        Function* function = nullptr;
        Value mask = Value::True;
        uint32_t firstCell = 0, returnCell = 0, returnScalars = 0;
        size_t firstConstruct = 0;
        uint32_t block = 0;
        // The header and the merge block of the innermost loop.
        uint32_t loopBegin = UINT32_MAX, loopEnd = UINT32_MAX;
    };

    // A selection or a loop. While no lane has left it by another way, its merge block gets its header's mask back.
    struct Construct {
        uint32_t merge;
        Value mask;
        bool isIntact;
    };

    Value enter(uint32_t block);
    void lowerBlocks(uint32_t begin, uint32_t end);
    void lowerBlock(uint32_t index, Value mask);
    void lowerLoop(uint32_t header, uint32_t merge, Value mask);
    void lowerPhi(Instruction instruction);
    void keepIfEscaping(Instruction instruction);
    void lowerTerminator(Instruction instruction);
    void branch(uint32_t label, Value mask);
    void openConstruct(uint32_t merge, Value mask);
    void leaveConstructsBefore(uint32_t block);

    Context& context_;
    Compilation& compilation_ = context_.compilation;
    Builder& graph_ = context_.graph;
    IdTable& ids_ = context_.ids;
    Cells& cells_ = context_.cells;
    Variables& variables_;
    FunctionTable functions_;
    Vector<Construct> constructs_;
    Frame frame_;
    uint32_t callDepth_ = 0, loopDepth_ = 0;
    // Within a trial run of a loop.
    bool isProbing_ = false;
};

}  // namespace vitrine::raster::shader
