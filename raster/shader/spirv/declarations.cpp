#include "raster/shader/spirv/declarations.h"

#include <algorithm>

#include "raster/shader/spirv/values.h"

namespace vitrine::raster::shader {
namespace {

// Type sizes stop growing here, where four bytes a scalar still fit 32 bits.
constexpr uint64_t kHuge = 1 << 28;

uint32_t saturate(uint64_t scalars) { return uint32_t(std::min(scalars, kHuge)); }

bool specialize(const VkSpecializationInfo* info, uint32_t specId, uint32_t& bits) {
    for (uint32_t i = 0; info && i < info->mapEntryCount; ++i) {
        const VkSpecializationMapEntry& entry = info->pMapEntries[i];
        if (entry.constantID != specId) continue;
        if (entry.offset > info->dataSize || entry.size > info->dataSize - entry.offset) return false;
        bits = 0;
        std::memcpy(&bits, static_cast<const uint8_t*>(info->pData) + entry.offset, std::min(entry.size, sizeof bits));
    }
    return true;
}

void declareStruct(Context& context, Instruction instruction, Type& made) {
    const uint32_t count = instruction.size() - 2;
    const std::span<Member> members = context.compilation.array<Member>(count);
    const std::span<Decorations> decorations = context.compilation.array<Decorations>(count);
    if (!context.compilation.ok()) return;
    made = {Type::Kind::Struct, 0, context.module.decorations(instruction[1], decorations).bufferBlock, 0, count};
    made.members = members.data();
    made.memberDecorations = decorations.data();
    for (uint32_t i = 0; i < count; ++i) {
        members[i] = {&context.ids.type(instruction[2 + i]), made.scalars};
        made.scalars = saturate(made.scalars + members[i].type->scalars);
        made.depth = std::max<uint8_t>(made.depth, members[i].type->depth + 1);
    }
}

// A structure may hold the address of its own kind, so the type can be declared before what it points to.
void declareAddress(Context& context, Instruction instruction) {
    Id& id = context.ids.at(instruction[1]);
    const bool isKnown = id.isType && id.type->kind == Type::Kind::Address;
    Type* type =
        isKnown ? const_cast<Type*>(id.type) : context.compilation.copy(Type{Type::Kind::Address, 0, false, 2});
    if (!type) return;
    type->element =
        instruction.op() == spv::OpTypePointer ? &context.ids.type(instruction[3]) : &context.ids.voidType();
    type->arrayStride = context.module.decorations(instruction[1]).arrayStride;
    id = {type, true};
}

void declareType(Context& context, Instruction instruction) {
    const bool isPointer = instruction.op() == spv::OpTypePointer || instruction.op() == spv::OpTypeForwardPointer;
    if (isPointer && instruction[2] == spv::StorageClassPhysicalStorageBuffer)
        return declareAddress(context, instruction);
    using Kind = Type::Kind;
    Type made;
    const auto repeat = [&](Kind kind, uint32_t length) {
        made = {kind,
                0,
                false,
                0,
                length,
                context.module.decorations(instruction[1]).arrayStride,
                &context.ids.type(instruction[2])};
        made.scalars = saturate(uint64_t(length) * made.element->scalars);
    };
    switch (instruction.op()) {
        case spv::OpTypeVoid:
        case spv::OpTypeFunction: break;
        case spv::OpTypeBool: made = {Kind::Bool, 0, false, 1}; break;
        case spv::OpTypeInt:
        case spv::OpTypeFloat:
            if (instruction[2] != 32)
                context.compilation.fail("%u-bit numbers are not supported; use 32", instruction[2]);
            made = {instruction.op() == spv::OpTypeInt ? Kind::Integer : Kind::Float, 0, false, 1};
            break;
        case spv::OpTypeVector:
        case spv::OpTypeMatrix:
            repeat(instruction.op() == spv::OpTypeVector ? Kind::Vector : Kind::Matrix, instruction[3]);
            if (made.length < 2 || made.length > 4 ||
                (made.kind == Kind::Vector ? made.element->scalars != 1 : made.element->kind != Kind::Vector)) {
                context.compilation.failInvalid("a vector or a matrix has an impossible shape");
            }
            break;
        case spv::OpTypeArray:
            repeat(Kind::Array, context.graph[context.ids.scalars(instruction[3])[0]].immediate);
            break;
        case spv::OpTypeRuntimeArray: repeat(Kind::Array, 0); break;
        case spv::OpTypeStruct: declareStruct(context, instruction, made); break;
        case spv::OpTypePointer: made = {Kind::Pointer, 0, false, 2, 0, 0, &context.ids.type(instruction[3])}; break;
        case spv::OpTypeSampler: made = {Kind::Opaque, 0, false, 1}; break;
        case spv::OpTypeImage:
            made = {Kind::Opaque, 0, false, 1, 0, 0, &context.ids.type(instruction[2])};
            made.image = instruction;
            break;
        case spv::OpTypeSampledImage:
            made = context.ids.type(instruction[2]);
            if (made.kind != Kind::Opaque) context.compilation.failInvalid("an operand is not an image type");
            made.scalars = 2;
            break;
        default: context.compilation.fail("this type is not part of Vulkan 1.3");
    }
    if (made.element) made.depth = made.element->depth + 1;
    if (made.depth > kMaxTypeDepth) context.compilation.failLimit("nested types", kMaxTypeDepth);
    if (const Type* kept = context.compilation.copy(made)) context.ids.at(instruction[1]) = {kept, true};
}

void declareScalarConstant(Context& context, Instruction instruction) {
    const spv::Op op = instruction.op();
    const bool isNumber = op == spv::OpConstant || op == spv::OpSpecConstant;
    uint32_t bits = isNumber ? instruction[3] : op == spv::OpConstantTrue || op == spv::OpSpecConstantTrue;
    if (op >= spv::OpSpecConstantTrue) {
        const uint32_t specId = context.module.decorations(instruction[2]).specId;
        if (specId != Decorations::kNone && !specialize(context.request.specialization, specId, bits)) {
            context.compilation.fail("specialisation constant %u lies outside its data; check VkSpecializationInfo",
                                     specId);
        }
    }
    context.ids.define(instruction).set(0, context.graph.constant(isNumber || !bits ? bits : UINT32_MAX));
}

// The instruction that it wraps is lowered like any other, and folds because its operands are constants.
void declareSpecializedOperation(Context& context, Instruction instruction) {
    if (instruction.size() < 5) context.compilation.failInvalid("operands are missing");
    const std::span<uint32_t> words = context.compilation.array<uint32_t>(instruction.size() - 1);
    if (!context.compilation.ok()) return;
    words[0] = uint32_t(words.size()) << spv::WordCountShift | (instruction[3] & spv::OpCodeMask);
    for (uint32_t i = 1; i < words.size(); ++i) words[i] = instruction[i < 3 ? i : i + 1];
    lowerValue(context, Instruction(words.data()));
}

}  // namespace

void declareTypeOrConstant(Context& context, Instruction instruction) {
    const spv::Op op = instruction.op();
    if (op >= spv::OpTypeVoid && op <= spv::OpTypeForwardPointer) return declareType(context, instruction);
    switch (op) {
        case spv::OpConstantTrue:
        case spv::OpConstantFalse:
        case spv::OpConstant:
        case spv::OpSpecConstantTrue:
        case spv::OpSpecConstantFalse:
        case spv::OpSpecConstant: declareScalarConstant(context, instruction); break;
        case spv::OpConstantComposite:
        case spv::OpSpecConstantComposite: lowerComposite(context, instruction); break;
        case spv::OpConstantNull: context.ids.define(instruction).fill([](uint32_t) { return Value::Zero; }); break;
        case spv::OpSpecConstantOp: declareSpecializedOperation(context, instruction); break;
        case spv::OpUndef: context.ids.define(instruction); break;
        default: break;
    }
}

}  // namespace vitrine::raster::shader
