// An entry point: its execution modes, and the global variables that are its inputs and outputs.
#pragma once

#include "raster/shader/spirv/variables.h"

namespace vitrine::raster::shader {

class EntryPoint {
public:
    // Finds the one that the request names, or fails the compilation.
    EntryPoint(Context& context, Variables& variables);

    Instruction instruction() const { return instruction_; }
    uint32_t function() const { return instruction_[2]; }

    // Takes execution modes, and the constant that overrides the workgroup size. Other instructions are passed over.
    void readMode(Instruction instruction);
    // After the last mode.
    void countInvocations();
    void declareGlobal(Instruction variable);
    // After the run: the outputs are what their cells then hold.
    void collectOutputs();

private:
    void connect(const Type& type, Decorations decorations, bool isInput, uint32_t& location, uint32_t& cell);
    void connectScalar(InputMode mode, bool isInput, uint32_t index);
    void connectBuiltIn(uint32_t builtIn, uint32_t component, bool isInput, uint32_t index);
    Value builtInInput(uint32_t builtIn, uint32_t component);
    Value localId(uint32_t axis);

    Context& context_;
    Compilation& compilation_ = context_.compilation;
    Dataflow& dataflow_ = context_.dataflow;
    Builder& graph_ = context_.graph;
    IdTable& ids_ = context_.ids;
    Cells& cells_ = context_.cells;
    Variables& variables_;
    Instruction instruction_;
    // The execution mode LocalSizeId, if that decides the workgroup size.
    Instruction sizeIds_;
    uint32_t workgroupSize_[3]{1, 1, 1};
    uint32_t outputCells_[OutputSlotCount];
};

}  // namespace vitrine::raster::shader
