#include "raster/shader/spirv/id_table.h"

namespace vitrine::raster::shader {

IdTable::IdTable(Compilation& compilation, const Module& module)
    : compilation_(compilation), module_(module), ids_(compilation.array<Id>(module.slotCount())) {
    nowhere_.place.type = &void_;
}

Id& IdTable::atOrSpare(uint32_t word) {
    const uint32_t slot = module_.slotOf(word);
    return slot < ids_.size() ? ids_[slot] : spareId_;
}

Id& IdTable::at(uint32_t number) {
    if (const uint32_t slot = module_.slotOf(number); slot && slot < ids_.size()) return ids_[slot];
    compilation_.failInvalid("an id is not defined");
    return spareId_ = {};
}

const Type& IdTable::type(uint32_t number) {
    if (const Id& found = at(number); found.isType) return *found.type;
    compilation_.failInvalid("an operand is not a type");
    return void_;
}

const Id& IdTable::value(uint32_t number) {
    if (const Id& found = at(number); found.type && !found.isType) return found;
    compilation_.failInvalid("an operand has no value");
    return spareId_ = {&void_};
}

const Id& IdTable::pointer(uint32_t number) {
    static constinit Value nothing[2]{};
    Id& found = at(number);
    if (found.values.size() == 2 && !found.pointer && found.type->kind == Type::Kind::Address)
        found.pointer = compilation_.copy(Pointer{Pointer::Kind::Address, false, {found.type->element, 0, true}});
    if (found.pointer && found.values.size() == 2) return found;
    compilation_.fail("an operand does not point into one known variable; variable pointers are not supported");
    return spareId_ = {&void_, false, nothing, &nowhere_};
}

Scalars IdTable::scalars(uint32_t number) {
    const std::span<Value> values = value(number).values;
    compilation_.charge(values.size());
    return compilation_.ok() ? Scalars(values.data(), values.size()) : Scalars();
}

Results IdTable::define(Instruction instruction) {
    const Type& resultType = type(instruction[1]);
    if (resultType.scalars > kMaxValueScalars) compilation_.failLimit("scalars in one value", kMaxValueScalars);
    const std::span<Value> values = compilation_.array<Value>(resultType.scalars);
    defineAs(instruction, {&resultType, false, values});
    return Results(values);
}

void IdTable::defineAs(Instruction instruction, const Id& source) {
    Id& result = at(instruction[2]);
    result.type = source.type;
    result.isType = false;
    result.values = source.values;
    result.pointer = source.pointer;
}

void IdTable::definePointer(Instruction instruction, const Pointer& pointer, Value offset, Value memory) {
    const Type::Kind kind = pointer.kind == Pointer::Kind::Address ? Type::Kind::Address : Type::Kind::Pointer;
    if (type(instruction[1]).kind != kind) compilation_.failInvalid("the result is not a pointer");
    const Results results = define(instruction);
    results.set(0, offset);
    results.set(1, memory);
    if (compilation_.ok()) at(instruction[2]).pointer = compilation_.copy(pointer);
}

}  // namespace vitrine::raster::shader
