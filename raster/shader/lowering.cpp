// Ids, and the declarations that come before a module's functions.
#include "raster/shader/lowering.h"

#include <algorithm>

namespace vitrine::raster::shader {
namespace {

// Sizes stop growing here, where four bytes a scalar still fit 32 bits.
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

}  // namespace

void lower(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow) {
    Lowering(compilation, request, dataflow).run();
}

Lowering::Lowering(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow)
    : compilation_(compilation),
      request_(request),
      dataflow_(dataflow),
      graph_(dataflow.graph),
      module_(compilation),
      cells_(compilation.allocator()),
      constructs_(compilation.allocator()) {
    std::fill(std::begin(outputCells_), std::end(outputCells_), kNoCell);
    nowhere_.place.type = &void_;
}

void Lowering::run() {
    if (!module_.read() || !findEntryPoint()) return;
    ids_ = compilation_.array<Id>(module_.slotCount());
    blockIndices_ = compilation_.array<uint32_t>(module_.slotCount());
    cell(addCells(1)) = Value::Zero;

    // Variables wait for a second pass: built-in inputs depend on the workgroup size, which may come later.
    for (const bool variables : {false, true}) {
        for (Instruction at = module_.begin(); at != module_.end() && at.op() != spv::OpFunction && ok();
             at = at.next()) {
            if ((at.op() == spv::OpVariable) != variables) continue;
            compilation_.setPosition(at);
            variables ? declareGlobal(at) : declare(at);
        }
        compilation_.setPosition(0);
        const auto [x, y, z] = workgroupSize_;
        if (std::max({x, y, z}) > kBatchLanes || x * y * z - 1 >= kBatchLanes) {
            compilation_.failLimit("invocations in a workgroup", kBatchLanes);
        }
        dataflow_.invocations = x * y * z;
    }
    compilation_.setPosition(entryPoint_);
    call(entryPoint_[2], {});
    collectOutputs();
}

bool Lowering::failInvalid(const char* what) { return compilation_.fail("%s; check the module with spirv-val", what); }

Lowering::Id& Lowering::id(uint32_t number) {
    if (const uint32_t slot = module_.slotOf(number); slot && slot < ids_.size()) return ids_[slot];
    failInvalid("an id is not defined");
    return spareId_ = {};
}

const Type& Lowering::type(uint32_t number) {
    if (const Id& found = id(number); found.isType) return *found.type;
    failInvalid("an operand is not a type");
    return void_;
}

const Lowering::Id& Lowering::valueId(uint32_t number) {
    if (const Id& found = id(number); found.type && !found.isType) return found;
    failInvalid("an operand has no value");
    return spareId_ = {&void_};
}

Scalars Lowering::scalars(uint32_t number) {
    const std::span<Value> values = valueId(number).values;
    compilation_.charge(values.size());
    return ok() ? Scalars(values.data(), values.size()) : Scalars();
}

Results Lowering::define(Instruction instruction) {
    const Type& resultType = type(instruction[1]);
    if (resultType.scalars > kMaxValueScalars) compilation_.failLimit("scalars in one value", kMaxValueScalars);
    const std::span<Value> values = compilation_.array<Value>(resultType.scalars);
    defineAs(instruction, {&resultType, false, values});
    return Results(values);
}

void Lowering::defineAs(Instruction instruction, const Id& source) {
    Id& result = id(instruction[2]);
    result.type = source.type;
    result.isType = false;
    result.values = source.values;
    result.pointer = source.pointer;
}

bool Lowering::findEntryPoint() {
    const bool isVertex = request_.stage == VK_SHADER_STAGE_VERTEX_BIT;
    const bool isFragment = request_.stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    if (!isVertex && !isFragment && request_.stage != VK_SHADER_STAGE_COMPUTE_BIT) {
        return compilation_.fail("only vertex, fragment and compute shaders are supported");
    }
    const uint32_t model = isVertex     ? spv::ExecutionModelVertex
                           : isFragment ? spv::ExecutionModelFragment
                                        : spv::ExecutionModelGLCompute;
    for (Instruction at = module_.begin(); at != module_.end(); at = at.next()) {
        if (at.op() != spv::OpEntryPoint || at[1] != model || !at.hasString(3, request_.entryPoint)) continue;
        entryPoint_ = at;
        return true;
    }
    return compilation_.fail("the module has no %s entry point named \"%.40s\"; check pName and the stage",
                             isVertex     ? "vertex"
                             : isFragment ? "fragment"
                                          : "compute",
                             request_.entryPoint);
}

void Lowering::declare(Instruction instruction) {
    const spv::Op op = instruction.op();
    if (op >= spv::OpTypeVoid && op <= spv::OpTypeForwardPointer) return declareType(instruction);
    switch (op) {
        case spv::OpExecutionMode: applyExecutionMode(instruction); break;
        case spv::OpConstantTrue:
        case spv::OpConstantFalse:
        case spv::OpConstant:
        case spv::OpSpecConstantTrue:
        case spv::OpSpecConstantFalse:
        case spv::OpSpecConstant: declareScalarConstant(instruction); break;
        case spv::OpConstantComposite:
        case spv::OpSpecConstantComposite:
            lowerComposite(instruction);
            if (module_.decorations(instruction[2]).builtIn == spv::BuiltInWorkgroupSize &&
                request_.stage == VK_SHADER_STAGE_COMPUTE_BIT) {
                for (uint32_t i = 0; i < 3; ++i) workgroupSize_[i] = graph_[scalars(instruction[2])[i]].immediate;
            }
            break;
        case spv::OpConstantNull: define(instruction).fill([](uint32_t) { return Value::Zero; }); break;
        case spv::OpSpecConstantOp: declareSpecializedOperation(instruction); break;
        case spv::OpUndef: define(instruction); break;
        case spv::OpExecutionModeId: compilation_.fail("not supported; give the workgroup size as literals"); break;
        default: break;
    }
}

void Lowering::applyExecutionMode(Instruction instruction) {
    if (instruction[1] != entryPoint_[2]) return;
    if (instruction[2] == spv::ExecutionModeEarlyFragmentTests) dataflow_.earlyFragmentTests = true;
    if (instruction[2] != spv::ExecutionModeLocalSize) return;
    for (uint32_t axis = 0; axis < 3; ++axis) workgroupSize_[axis] = instruction[3 + axis];
}

void Lowering::declareType(Instruction instruction) {
    using Kind = Type::Kind;
    Type made;
    const auto repeat = [&](Kind kind, uint32_t length) {
        made = {kind, 0, false, 0, length, module_.decorations(instruction[1]).arrayStride, &type(instruction[2])};
        made.scalars = saturate(uint64_t(length) * made.element->scalars);
    };
    switch (instruction.op()) {
        case spv::OpTypeVoid:
        case spv::OpTypeFunction: break;
        case spv::OpTypeBool: made = {Kind::Bool, 0, false, 1}; break;
        case spv::OpTypeInt:
        case spv::OpTypeFloat:
            if (instruction[2] != 32) compilation_.fail("%u-bit numbers are not supported; use 32", instruction[2]);
            made = {instruction.op() == spv::OpTypeInt ? Kind::Integer : Kind::Float, 0, false, 1};
            break;
        case spv::OpTypeVector:
        case spv::OpTypeMatrix:
            repeat(instruction.op() == spv::OpTypeVector ? Kind::Vector : Kind::Matrix, instruction[3]);
            if (made.length < 2 || made.length > 4 ||
                (made.kind == Kind::Vector ? made.element->scalars != 1 : made.element->kind != Kind::Vector)) {
                failInvalid("a vector or a matrix has an impossible shape");
            }
            break;
        case spv::OpTypeArray: repeat(Kind::Array, graph_[scalars(instruction[3])[0]].immediate); break;
        case spv::OpTypeRuntimeArray: repeat(Kind::Array, 0); break;
        case spv::OpTypeStruct: declareStruct(instruction, made); break;
        case spv::OpTypePointer: made = {Kind::Pointer, 0, false, 2, 0, 0, &type(instruction[3])}; break;
        case spv::OpTypeSampler: made = {Kind::Opaque, 0, false, 1}; break;
        case spv::OpTypeImage:
            made = {Kind::Opaque, 0, false, 1, 0, 0, &type(instruction[2])};
            made.image = instruction;
            break;
        case spv::OpTypeSampledImage:
            made = type(instruction[2]);
            if (made.kind != Kind::Opaque) failInvalid("an operand is not an image type");
            made.scalars = 2;
            break;
        default: compilation_.fail("this type is not part of Vulkan 1.1");
    }
    if (made.element) made.depth = made.element->depth + 1;
    if (made.depth > kMaxTypeDepth) compilation_.failLimit("nested types", kMaxTypeDepth);
    if (const Type* kept = compilation_.copy(made)) id(instruction[1]) = {kept, true};
}

void Lowering::declareStruct(Instruction instruction, Type& made) {
    const uint32_t count = instruction.size() - 2;
    const std::span<Member> members = compilation_.array<Member>(count);
    const std::span<Decorations> decorations = compilation_.array<Decorations>(count);
    if (!ok()) return;
    made = {Type::Kind::Struct, 0, module_.decorations(instruction[1], decorations).bufferBlock, 0, count};
    made.members = members.data();
    made.memberDecorations = decorations.data();
    for (uint32_t i = 0; i < count; ++i) {
        members[i] = {&type(instruction[2 + i]), made.scalars};
        made.scalars = saturate(made.scalars + members[i].type->scalars);
        made.depth = std::max<uint8_t>(made.depth, members[i].type->depth + 1);
    }
}

void Lowering::declareScalarConstant(Instruction instruction) {
    const spv::Op op = instruction.op();
    const bool isNumber = op == spv::OpConstant || op == spv::OpSpecConstant;
    uint32_t bits = isNumber ? instruction[3] : op == spv::OpConstantTrue || op == spv::OpSpecConstantTrue;
    if (op >= spv::OpSpecConstantTrue) {
        const uint32_t specId = module_.decorations(instruction[2]).specId;
        if (specId != Decorations::kNone && !specialize(request_.specialization, specId, bits)) {
            compilation_.fail("specialisation constant %u lies outside its data; check VkSpecializationInfo", specId);
        }
    }
    define(instruction).set(0, graph_.constant(isNumber || !bits ? bits : UINT32_MAX));
}

// The instruction that it wraps is lowered like any other, and folds because its operands are constants.
void Lowering::declareSpecializedOperation(Instruction instruction) {
    if (instruction.size() < 5) failInvalid("operands are missing");
    const std::span<uint32_t> words = compilation_.array<uint32_t>(instruction.size() - 1);
    if (!ok()) return;
    words[0] = uint32_t(words.size()) << spv::WordCountShift | (instruction[3] & spv::OpCodeMask);
    for (uint32_t i = 1; i < words.size(); ++i) words[i] = instruction[i < 3 ? i : i + 1];
    lowerValue(Instruction(words.data()));
}

}  // namespace vitrine::raster::shader
