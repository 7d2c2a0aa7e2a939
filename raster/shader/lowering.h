// Turns one entry point into dataflow by running it symbolically: calls are inlined, and both sides of a branch
// are taken, each under its mask of lanes.
//
// All that changes as it runs is kept in cells, each of which holds one value of the graph: the scalars of
// variables, phis and return values, the lanes that wait at each block, and the lanes that were discarded.
#pragma once

#include "raster/shader/builder.h"
#include "raster/shader/control_flow.h"
#include "raster/shader/dataflow.h"
#include "raster/shader/type.h"

namespace vitrine::raster::shader {

class Lowering {
public:
    Lowering(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow);

    void run();

private:
    static constexpr uint32_t kNoCell = UINT32_MAX;
    static constexpr uint32_t kDiscardedCell = 0;

    // What is known of a pointer at compile time. Its scalars add a byte offset, and name its memory.
    struct Pointer {
        enum class Kind : uint8_t { Cells, Scratch, ReadOnly, Writable, Opaque };

        Kind kind = Kind::Cells;
        // The next index picks a descriptor.
        bool isDescriptorArray = false;
        Place place;
        // The rest are for cells. The offset that is not yet known is a multiple of `step`, and at most `reach`.
        uint32_t firstCell = 0, cellCount = 0;
        uint32_t step = 0, reach = 0;
        // The lanes for which the variable exists.
        Value scope = Value::True;
    };

    struct Function {
        std::span<Block> blocks;
        uint32_t cellCount = 0;
        bool isRunning = false;
    };

    struct Id {
        const Type* type = nullptr;
        bool isType = false;
        std::span<Value> values;
        const Pointer* pointer = nullptr;
        Function* function = nullptr;
        // Relative to the frame. A value escapes when it is used after the loop that defines it.
        uint32_t phiCell = kNoCell, escapeCell = kNoCell;
        uint32_t lastUsingBlock = 0;
    };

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

    // The nodes made in its lifetime are computed whether or not any lane is active, as masks and merges must be.
    class Unguarded {
    public:
        explicit Unguarded(Graph& graph) : graph_(graph), before_(graph.setGuard(Value::True)) {}
        Unguarded(const Unguarded&) = delete;
        ~Unguarded() { graph_.setGuard(before_); }

    private:
        Graph& graph_;
        Value before_;
    };

    // lowering.cpp: ids, and the module's declarations.
    bool ok() const { return compilation_.ok(); }
    bool failInvalid(const char* what);
    Id& id(uint32_t number);
    const Type& type(uint32_t number);
    const Id& valueId(uint32_t number);
    Scalars scalars(uint32_t number);
    // Makes room for an instruction's result.
    Results define(Instruction instruction);
    void defineAs(Instruction instruction, const Id& source);
    bool findEntryPoint();
    void declare(Instruction instruction);
    void declareType(Instruction instruction);
    void declareStruct(Instruction instruction, Type& type);
    void declareScalarConstant(Instruction instruction);
    void declareSpecializedOperation(Instruction instruction);
    void applyExecutionMode(Instruction instruction);

    // lower_interface.cpp
    void declareGlobal(Instruction variable);
    void connect(const Type& type, Decorations decorations, bool isInput, uint32_t& location, uint32_t& cell);
    void connectScalar(InputMode mode, bool isInput, uint32_t cell);
    void connectBuiltIn(uint32_t builtIn, uint32_t component, bool isInput, uint32_t cell);
    Value input(InputMode mode);
    Value builtInInput(uint32_t builtIn, uint32_t component);
    Value localId(uint32_t axis);
    void collectOutputs();

    // lower_values.cpp
    void lowerInstruction(Instruction instruction);
    void lowerValue(Instruction instruction);
    void lowerComposite(Instruction instruction);
    void lowerMatrix(Instruction instruction);
    void lowerExtended(Instruction instruction);
    uint32_t scalarIndex(const Type& composite, Instruction instruction, uint32_t firstIndex);

    // lower_memory.cpp
    Value& cell(uint32_t index);
    uint32_t addCells(uint32_t count);
    Value readCell(uint32_t index);
    void writeCell(uint32_t index, Value value, Value mask);
    void definePointer(Instruction instruction, const Pointer& pointer, Value offset, Value memory);
    const Id& pointerId(uint32_t number);
    void declareLocal(Instruction variable, bool mayUseScratch);
    void declareScratch(Instruction variable, bool isPerLane);
    void declareResource(Instruction variable);
    void lowerAccessChain(Instruction instruction);
    std::span<uint32_t> scalarOffsets(const Place& place);
    void appendOffsets(const Place& place, std::span<uint32_t>& rest);
    void load(const Id& pointer, Results results);
    void store(const Id& pointer, Scalars values);
    void lowerCopyMemory(Instruction instruction);
    void lowerAtomic(Instruction instruction);
    void lowerArrayLength(Instruction instruction);
    Value effectMask();

    // lower_image.cpp
    void lowerImage(Instruction instruction);
    void lowerTexelPointer(Instruction instruction);
    void readImageOptions(Instruction instruction, uint32_t word, std::span<Value> operands, SampleMode& mode);

    // lower_control.cpp
    Function* analyse(uint32_t function);
    void findLastUses(std::span<const Block> blocks);
    void assignCells(Function& function);
    void call(uint32_t function, Instruction site);
    void setMask(Value mask);
    uint32_t blockIndex(uint32_t label);
    Value& waitingAt(uint32_t block);
    Value enter(uint32_t block);
    void lowerBlocks(uint32_t begin, uint32_t end);
    void lowerBlock(uint32_t index, Value mask);
    void lowerPhi(Instruction instruction);
    void keepIfEscaping(Instruction instruction);
    void lowerTerminator(Instruction instruction);
    void branch(uint32_t label, Value mask);
    void openConstruct(uint32_t merge, Value mask);
    void leaveConstructsBefore(uint32_t block);

    // lower_loops.cpp
    void lowerLoop(uint32_t header, uint32_t merge, Value mask);
    void lowerIteration();
    bool unroll();
    void lowerRepeatingLoop();
    void lowerWithPhis(std::span<const Value> before, std::span<const bool> changes);
    void restoreEscaped();
    std::span<Value> saveCells();
    void rollBack(std::span<const Value> cells, uint32_t graphSize);

    Compilation& compilation_;
    const CompileRequest& request_;
    Dataflow& dataflow_;
    Builder& graph_;
    Module module_;

    std::span<Id> ids_;
    std::span<uint32_t> blockIndices_;
    Instruction entryPoint_;
    uint32_t workgroupSize_[3]{1, 1, 1};
    uint32_t outputCells_[OutputSlotCount];

    Vector<Value> cells_;
    Vector<Construct> constructs_;
    Frame frame_;
    Value mask_ = Value::True;
    uint32_t scratchTop_ = 0;
    uint32_t callDepth_ = 0, loopDepth_ = 0;
    // In a trial run of a loop, which only finds the cells that it changes.
    bool isProbing_ = false;

    // What an invalid id or cell refers to.
    Type void_;
    Pointer nowhere_;
    Id spareId_;
    Value spareCell_{};
};

}  // namespace vitrine::raster::shader
