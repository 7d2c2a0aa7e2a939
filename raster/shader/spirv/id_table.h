// What each id of a module stands for while it is lowered.
#pragma once

#include "raster/shader/graph/builder.h"
#include "raster/shader/spirv/type.h"

namespace vitrine::raster::shader {

struct Function;

// What is known of a pointer at compile time. Its two scalars add a byte offset, and name its memory. Those of
// an address are the address itself, which unlike the others may be stored, selected and computed.
struct Pointer {
    enum class Kind : uint8_t { Cells, Scratch, ReadOnly, Writable, Address, Opaque };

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

struct Id {
    static constexpr uint32_t kNoCell = UINT32_MAX;

    const Type* type = nullptr;
    bool isType = false;
    std::span<Value> values;
    const Pointer* pointer = nullptr;
    Function* function = nullptr;
    // Relative to the function's first cell. A value escapes when it is used after the loop that defines it.
    uint32_t phiCell = kNoCell, escapeCell = kNoCell;
    uint32_t lastUsingBlock = 0;
};

// An id that is missing or of the wrong kind fails the compilation, and gives something harmless to go on with.
class IdTable {
public:
    IdTable(Compilation& compilation, const Module& module);

    Id& at(uint32_t number);
    // For a word that may not be an id at all.
    Id& atOrSpare(uint32_t word);
    const Type& type(uint32_t number);
    const Id& value(uint32_t number);
    const Id& pointer(uint32_t number);
    Scalars scalars(uint32_t number);

    // Makes room for an instruction's result.
    Results define(Instruction instruction);
    void defineAs(Instruction instruction, const Id& source);
    void definePointer(Instruction instruction, const Pointer& pointer, Value offset, Value memory);

    const Type& voidType() const { return void_; }

private:
    Compilation& compilation_;
    const Module& module_;
    std::span<Id> ids_;

    Type void_;
    Pointer nowhere_;
    Id spareId_;
};

}  // namespace vitrine::raster::shader
