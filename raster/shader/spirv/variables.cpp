#include "raster/shader/spirv/variables.h"

#include "raster/shader/spirv/accesses.h"

#include <numeric>

namespace vitrine::raster::shader {
namespace {

// Indexing cells by a variable costs a select for each element, so larger variables live in memory.
constexpr uint32_t kMaxScalarsInCells = 128;

bool isWritableBuffer(const Pointer& pointer) {
    return pointer.kind == Pointer::Kind::Writable || pointer.kind == Pointer::Kind::Address;
}

AtomicKind atomicKind(spv::Op op) {
    switch (op) {
        case spv::OpAtomicStore:
        case spv::OpAtomicExchange: return AtomicKind::Exchange;
        case spv::OpAtomicCompareExchange:
        case spv::OpAtomicCompareExchangeWeak: return AtomicKind::CompareExchange;
        case spv::OpAtomicSMin: return AtomicKind::SignedMin;
        case spv::OpAtomicUMin: return AtomicKind::UnsignedMin;
        case spv::OpAtomicSMax: return AtomicKind::SignedMax;
        case spv::OpAtomicUMax: return AtomicKind::UnsignedMax;
        case spv::OpAtomicAnd: return AtomicKind::And;
        case spv::OpAtomicOr: return AtomicKind::Or;
        case spv::OpAtomicXor: return AtomicKind::Xor;
        default: return AtomicKind::Add;
    }
}

}  // namespace

void Variables::declareLocal(Instruction variable, Value scope, bool mayUseScratch) {
    const Type* content = ids_.type(variable[1]).element;
    if (!content) {
        compilation_.failInvalid("a variable is not a pointer");
        return;
    }
    if (mayUseScratch && content->scalars > kMaxScalarsInCells) {
        declareScratch(variable, true);
    } else {
        Pointer pointer{Pointer::Kind::Cells, false, {content}, cells_.add(content->scalars), content->scalars};
        pointer.scope = scope;
        ids_.definePointer(variable, pointer, Value::Zero, Value::Undefined);
    }
    if (variable.size() > 4) {
        const Scalars initial = ids_.scalars(variable[4]);
        store(ids_.pointer(variable[2]), initial);
    }
}

void Variables::declareScratch(Instruction variable, bool isPerLane) {
    const Type& content = *ids_.type(variable[1]).element;
    const uint32_t copies = !isPerLane                                              ? 1
                            : context_.request.stage == VK_SHADER_STAGE_COMPUTE_BIT ? context_.dataflow.invocations
                                                                                    : kBatchLanes;
    const uint64_t bytes = uint64_t(content.scalars) * 4 * copies;
    if (bytes > kMaxScratchBytes - scratchTop_) {
        compilation_.failLimit("bytes in shared variables and large arrays", kMaxScratchBytes);
        return;
    }
    const Value memory = graph_.node(Op::Scratch, {graph_.constant(uint32_t(bytes))}, scratchTop_);
    scratchTop_ += uint32_t(bytes);
    context_.dataflow.scratchBytes = std::max(context_.dataflow.scratchBytes, scratchTop_);
    const Value offset =
        isPerLane ? graph_.withBits(Op::IntMultiply, graph_.node(Op::LaneIndex, {}), content.scalars * 4) : Value::Zero;
    ids_.definePointer(variable, {Pointer::Kind::Scratch, false, {&content}}, offset, memory);
    if (!isPerLane && variable.size() > 4) zeroShared(memory, content.scalars);
}

// The initializer of a shared variable can only be null. The lanes take turns, and stores past its end do nothing.
void Variables::zeroShared(Value memory, uint32_t scalars) {
    const Value offset = graph_.withBits(Op::IntMultiply, graph_.node(Op::LaneIndex, {}), 4);
    for (uint32_t first = 0; first < scalars && compilation_.ok(); first += context_.dataflow.invocations)
        graph_.node(Op::Store, {memory, offset, Value::True, Value::Zero}, first * 4);
}

Value Variables::access(const Id& pointer, Op op, Value offset, std::initializer_list<Value> operands,
                        uint32_t immediate) {
    Value all[6]{pointer.values[1], offset};
    Value* end = std::copy(operands.begin(), operands.end(), all + 2);
    if (pointer.pointer->kind == Pointer::Kind::Address) {
        // Every lane loads, and one that is not active may hold the address of memory that is being freed.
        all[0] = graph_.node(Op::Allocations, {});
        *end++ = graph_.both(pointer.values[1], cells_.mask());
    }
    Value result{};
    addAccess(context_, op, {all, end}, immediate, Results({&result, 1}));
    return result;
}

void Variables::declareResource(Instruction variable) {
    const Type& content = *ids_.type(variable[1]).element;
    const uint32_t storage = variable[3];
    if (storage == spv::StorageClassPushConstant) {
        const Pointer pointer{Pointer::Kind::ReadOnly, false, {&content, 0, true}};
        return ids_.definePointer(variable, pointer, Value::Zero, graph_.node(Op::PushConstants, {}));
    }
    const bool isArray = content.kind == Type::Kind::Array;
    // Before the StorageBuffer class, such a buffer was Uniform with a BufferBlock type (SPIR-V, "Decoration").
    const bool isWritable =
        storage == spv::StorageClassStorageBuffer || (isArray ? *content.element : content).bufferBlock;
    const Pointer::Kind kind = storage == spv::StorageClassUniformConstant ? Pointer::Kind::Opaque
                               : isWritable                                ? Pointer::Kind::Writable
                                                                           : Pointer::Kind::ReadOnly;
    const Decorations decorations = context_.module.decorations(variable[2]);
    const Value descriptor = graph_.node(
        Op::Descriptor, {graph_.constant(decorations.set), graph_.constant(decorations.binding), Value::Zero});
    ids_.definePointer(variable, {kind, isArray, {&content, 0, true}}, Value::Zero, descriptor);
}

void Variables::lowerAccessChain(Instruction instruction) {
    const Id base = ids_.pointer(instruction[3]);
    Pointer pointer = *base.pointer;
    Place& place = pointer.place;
    Value offset = base.values[0], memory = base.values[1];
    uint32_t word = 4;
    if (instruction.op() == spv::OpPtrAccessChain) {
        if (pointer.kind != Pointer::Kind::Address) compilation_.fail("variable pointers are not supported");
        const Value step =
            graph_.withBits(Op::IntMultiply, ids_.scalars(instruction[word++])[0], base.type->arrayStride);
        offset = graph_.make(Op::IntAdd, offset, step);
    }
    for (; word < instruction.size() && compilation_.ok(); ++word) {
        const Value index = ids_.scalars(instruction[word])[0];
        const bool isKnown = graph_.isConstant(index);
        const uint32_t known = graph_[index].immediate;
        if (!place.type->isComposite() ||
            (place.type->kind == Type::Kind::Struct && (!isKnown || known >= place.type->length))) {
            compilation_.failInvalid("an index selects nothing");
        } else if (std::exchange(pointer.isDescriptorArray, false)) {
            memory = graph_.node(Op::Descriptor, {graph_.operand(memory, 0), graph_.operand(memory, 1), index},
                                 isKnown ? 0 : place.type->length);
            place.type = place.type->element;
        } else if (isKnown) {
            place = place.part(known);
        } else {
            const uint32_t stride = place.stride();
            offset = graph_.make(Op::IntAdd, offset, graph_.withBits(Op::IntMultiply, index, stride));
            pointer.step = std::gcd(pointer.step, stride);
            pointer.reach = std::min(pointer.reach + (place.type->length - 1) * stride, pointer.cellCount * 4);
            place = place.part(0);
        }
    }
    if (pointer.kind == Pointer::Kind::Address)
        offset = graph_.withBits(Op::IntAdd, offset, std::exchange(place.offset, 0));
    ids_.definePointer(instruction, pointer, offset, memory);
}

std::span<uint32_t> Variables::scalarOffsets(const Place& place) {
    if (place.type->scalars > kMaxValueScalars) compilation_.failLimit("scalars in one value", kMaxValueScalars);
    const std::span<uint32_t> offsets = compilation_.array<uint32_t>(place.type->scalars);
    std::span<uint32_t> rest = offsets;
    appendOffsets(place, rest);
    return offsets;
}

void Variables::appendOffsets(const Place& place, std::span<uint32_t>& rest) {
    if (rest.empty() || place.type->scalars == 0) return;
    if (place.type->isComposite()) {
        for (uint32_t i = 0; i < place.type->length && compilation_.charge(1); ++i) appendOffsets(place.part(i), rest);
        return;
    }
    for (uint32_t i = 0; i < place.type->scalars && !rest.empty(); ++i, rest = rest.subspan(1)) {
        rest[0] = place.offset + 4 * i;
    }
}

// A cell whose index is not known is picked from all candidates by a chain of selects.
void Variables::load(const Id& source, Results results) {
    const Pointer& pointer = *source.pointer;
    const Value offset = source.values[0], memory = source.values[1];
    if (pointer.isDescriptorArray) compilation_.fail("an array of descriptors is used whole; index it");
    if (pointer.kind == Pointer::Kind::Opaque) return results.fill([&](uint32_t) { return memory; });

    uint32_t next = 0;
    for (const uint32_t displacement : scalarOffsets(pointer.place)) {
        Value value = Value::Undefined;
        if (pointer.kind != Pointer::Kind::Cells) {
            const Op op = pointer.kind == Pointer::Kind::ReadOnly ? Op::LoadConstant : Op::Load;
            value = access(source, op, offset, {}, displacement);
        }
        for (uint32_t extra = 0; extra <= pointer.reach && compilation_.charge(1);
             extra += std::max(pointer.step, 4U)) {
            const uint32_t index = (displacement + extra) / 4;
            if (index >= pointer.cellCount) break;
            const Value candidate = cells_.read(pointer.firstCell + index);
            value =
                extra == 0 ? candidate : graph_.select(graph_.withBits(Op::IntEqual, offset, extra), candidate, value);
        }
        results.set(next++, value);
    }
}

void Variables::store(const Id& target, Scalars values) {
    const Pointer& pointer = *target.pointer;
    const Value offset = target.values[0];
    if (pointer.kind == Pointer::Kind::ReadOnly || pointer.kind == Pointer::Kind::Opaque) {
        compilation_.failInvalid("the variable is read-only");
    }
    const Value mask = isWritableBuffer(pointer)                                                ? context_.effectMask()
                       : pointer.kind == Pointer::Kind::Cells && cells_.mask() == pointer.scope ? Value::True
                                                                                                : cells_.mask();
    uint32_t next = 0;
    for (const uint32_t displacement : scalarOffsets(pointer.place)) {
        const Value value = values[next++];
        if (pointer.kind != Pointer::Kind::Cells) access(target, Op::Store, offset, {mask, value}, displacement);
        for (uint32_t extra = 0; extra <= pointer.reach && compilation_.charge(1);
             extra += std::max(pointer.step, 4U)) {
            const uint32_t index = (displacement + extra) / 4;
            if (index >= pointer.cellCount) break;
            const Unguarded unguarded(graph_);
            const Value lanes = pointer.reach ? graph_.both(mask, graph_.withBits(Op::IntEqual, offset, extra)) : mask;
            cells_.write(pointer.firstCell + index, value, lanes);
        }
    }
}

void Variables::lowerCopyMemory(Instruction instruction) {
    const Id source = ids_.pointer(instruction[2]);
    const std::span<Value> values = compilation_.array<Value>(source.pointer->place.type->scalars);
    load(source, Results(values));
    store(ids_.pointer(instruction[1]), {values.data(), values.size()});
}

void Variables::lowerAtomic(Instruction instruction) {
    const spv::Op op = instruction.op();
    const Id target = ids_.pointer(instruction[op == spv::OpAtomicStore ? 1 : 3]);
    if (!isWritableBuffer(*target.pointer) && target.pointer->kind != Pointer::Kind::Scratch) {
        compilation_.failInvalid("the variable is not a storage buffer, an image or shared");
    }
    const AtomicKind kind = atomicKind(op);
    const bool compares = kind == AtomicKind::CompareExchange;
    Value value = op == spv::OpAtomicLoad         ? Value::Zero
                  : op == spv::OpAtomicIIncrement ? graph_.constant(1)
                  : op == spv::OpAtomicIDecrement
                      ? Value::True
                      : ids_.scalars(instruction[op == spv::OpAtomicStore ? 4 : 6 + compares])[0];
    if (op == spv::OpAtomicISub) value = graph_.make(Op::IntSubtract, Value::Zero, value);
    const Value comparator = compares ? ids_.scalars(instruction[8])[0] : value;
    const Value offset = graph_.withBits(Op::IntAdd, target.values[0], target.pointer->place.offset);
    const Value old = access(target, Op::Atomic, offset, {context_.effectMask(), value, comparator}, uint32_t(kind));
    if (op != spv::OpAtomicStore) ids_.define(instruction).set(0, old);
}

void Variables::lowerArrayLength(Instruction instruction) {
    const Id block = ids_.pointer(instruction[3]);
    const Place& place = block.pointer->place;
    if (place.type->kind != Type::Kind::Struct || instruction[4] >= place.type->length) {
        compilation_.failInvalid("an index selects nothing");
        return;
    }
    const Place array = place.part(instruction[4]);
    const Value size =
        graph_.withBits(Op::UnsignedMax, addAccess(context_, Op::BufferSize, {block.values[1]}), array.offset);
    const Value bytes = graph_.withBits(Op::IntSubtract, size, array.offset);
    ids_.define(instruction).set(0, graph_.withBits(Op::UnsignedDivide, bytes, array.type->arrayStride));
}

}  // namespace vitrine::raster::shader
