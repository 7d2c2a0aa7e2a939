// The instructions within a block: which file lowers each, and those that rearrange or combine whole values.
#include <spirv/unified1/GLSL.std.450.h>

#include "raster/shader/lowering.h"

namespace vitrine::raster::shader {

void Lowering::lowerInstruction(Instruction instruction) {
    const spv::Op op = instruction.op();
    if (op >= spv::OpSampledImage && op <= spv::OpImageQuerySamples) return lowerImage(instruction);
    if (op >= spv::OpAtomicLoad && op <= spv::OpAtomicXor) return lowerAtomic(instruction);
    switch (op) {
        // A workgroup runs in lockstep and in program order, and atomics are sequentially consistent.
        case spv::OpControlBarrier:
        case spv::OpMemoryBarrier:
        case spv::OpNop:
        case spv::OpLine:
        case spv::OpNoLine:
        case spv::OpSelectionMerge:
        case spv::OpLoopMerge: break;
        case spv::OpVariable: declareLocal(instruction, true); break;
        case spv::OpLoad: {
            const Id pointer = pointerId(instruction[3]);
            load(pointer, define(instruction));
            break;
        }
        case spv::OpStore: {
            const Scalars values = scalars(instruction[2]);
            store(pointerId(instruction[1]), values);
            break;
        }
        case spv::OpCopyMemory: lowerCopyMemory(instruction); break;
        case spv::OpAccessChain:
        case spv::OpInBoundsAccessChain: lowerAccessChain(instruction); break;
        case spv::OpArrayLength: lowerArrayLength(instruction); break;
        case spv::OpImageTexelPointer: lowerTexelPointer(instruction); break;
        case spv::OpPhi: lowerPhi(instruction); break;
        case spv::OpFunctionCall: call(instruction[3], instruction); break;
        case spv::OpExtInst: lowerExtended(instruction); break;
        case spv::OpUndef: define(instruction); break;
        case spv::OpGroupNonUniformElect: define(instruction).set(0, Value::True); break;
        default: lowerValue(instruction);
    }
}

void Lowering::lowerValue(Instruction instruction) {
    const spv::Op op = instruction.op();
    if (op == spv::OpCopyObject) return defineAs(instruction, valueId(instruction[3]));
    if (op >= spv::OpVectorExtractDynamic && op <= spv::OpCompositeInsert) return lowerComposite(instruction);
    if (op == spv::OpTranspose || (op >= spv::OpVectorTimesMatrix && op <= spv::OpOuterProduct)) {
        return lowerMatrix(instruction);
    }
    if (op >= spv::OpConvertFToU && op <= spv::OpFwidthCoarse) {
        Scalars operands[4];
        for (uint32_t i = 0; i < 4 && 3 + i < instruction.size(); ++i) operands[i] = scalars(instruction[3 + i]);
        const bool mayFuse = !module_.decorations(instruction[2]).noContraction;
        if (lowerArithmetic(graph_, op, operands, mayFuse, define(instruction))) return;
    }
    compilation_.fail("not supported: it needs a feature or an extension that the device does not have");
}

uint32_t Lowering::scalarIndex(const Type& composite, Instruction instruction, uint32_t firstIndex) {
    Place place{&composite};
    for (uint32_t word = firstIndex; word < instruction.size(); ++word) {
        if (!place.type->isComposite() || instruction[word] >= place.type->length) {
            return failInvalid("an index is out of bounds");
        }
        place = place.part(instruction[word]);
    }
    return place.offset / 4;
}

void Lowering::lowerComposite(Instruction instruction) {
    const spv::Op op = instruction.op();
    const Scalars a = instruction.size() > 3 ? scalars(instruction[3]) : Scalars();
    const bool hasSecond = op == spv::OpVectorShuffle || op == spv::OpCompositeInsert ||
                           op == spv::OpVectorExtractDynamic || op == spv::OpVectorInsertDynamic;
    const Scalars b = hasSecond ? scalars(instruction[4]) : Scalars();
    const Results results = define(instruction);
    if (op == spv::OpCompositeExtract) {
        const uint32_t first = scalarIndex(*valueId(instruction[3]).type, instruction, 4);
        results.fill([&](uint32_t i) { return a[first + i]; });
    } else if (op == spv::OpCompositeInsert) {
        const uint32_t first = scalarIndex(type(instruction[1]), instruction, 5);
        results.fill([&](uint32_t i) { return i - first < a.size() ? a[i - first] : b[i]; });
    } else if (op == spv::OpVectorShuffle) {
        results.fill([&](uint32_t i) {
            const uint32_t source = instruction[5 + i];
            return source < a.size() ? a[source] : b[source - a.size()];
        });
    } else if (op == spv::OpVectorExtractDynamic) {
        Value chosen = a[0];
        for (uint32_t i = 1; i < a.size(); ++i)
            chosen = graph_.select(graph_.withBits(Op::IntEqual, b[0], i), a[i], chosen);
        results.set(0, chosen);
    } else if (op == spv::OpVectorInsertDynamic) {
        const Value index = scalars(instruction[5])[0];
        results.fill([&](uint32_t i) { return graph_.select(graph_.withBits(Op::IntEqual, index, i), b[0], a[i]); });
    } else {
        for (uint32_t word = 3, next = 0; word < instruction.size(); ++word) {
            const Scalars part = scalars(instruction[word]);
            for (uint32_t i = 0; i < part.size(); ++i) results.set(next++, part[i]);
        }
    }
}

// Every product is left times right, with a vector as one row on the left or one column on the right.
void Lowering::lowerMatrix(Instruction instruction) {
    const spv::Op op = instruction.op();
    const Scalars left = scalars(instruction[3]);
    const Scalars right = op == spv::OpTranspose ? Scalars() : scalars(instruction[4]);
    const uint32_t leftColumns = op == spv::OpOuterProduct ? 1 : valueId(instruction[3]).type->length;
    if (leftColumns - 1 >= 4 || left.size() < leftColumns) {
        failInvalid("an operand is not a vector or a matrix");
        return;
    }
    const uint32_t rows = left.size() / leftColumns;
    define(instruction).fill([&](uint32_t i) {
        if (op == spv::OpTranspose) return left[i % leftColumns * rows + i / leftColumns];
        Value row[4], column[4];
        for (uint32_t k = 0; k < leftColumns; ++k) {
            row[k] = left[k * rows + i % rows];
            column[k] = right[i / rows * leftColumns + k];
        }
        return graph_.dot({row, leftColumns}, {column, leftColumns});
    });
}

void Lowering::lowerExtended(Instruction instruction) {
    const Instruction set = module_.definition(instruction[3]);
    if (set.hasString(2, "NonSemantic.", false)) return;
    if (!set.hasString(2, "GLSL.std.450")) {
        compilation_.fail("only the GLSL.std.450 instruction set is supported");
        return;
    }
    Scalars operands[3];
    for (uint32_t i = 0; i < 3 && 5 + i < instruction.size(); ++i) operands[i] = scalars(instruction[5 + i]);
    const Results results = define(instruction);
    if (instruction[4] == GLSLstd450Modf || instruction[4] == GLSLstd450Frexp) {
        Value halves[8]{};
        const uint32_t count = std::min(results.size(), 4U);
        lowerGlsl(graph_, instruction[4], operands, Results(halves));
        for (uint32_t i = 0; i < count; ++i) results.set(i, halves[i]);
        store(pointerId(instruction[6]), {halves + count, count});
    } else if (!lowerGlsl(graph_, instruction[4], operands, results)) {
        compilation_.fail("not supported: it needs a feature that the device does not have");
    }
}

}  // namespace vitrine::raster::shader
