#include "raster/shader/spirv/values.h"

#include "raster/shader/spirv/arithmetic.h"

namespace vitrine::raster::shader {
namespace {

uint32_t scalarIndex(Context& context, const Type& composite, Instruction instruction, uint32_t firstIndex) {
    Place place{&composite};
    for (uint32_t word = firstIndex; word < instruction.size(); ++word) {
        if (!place.type->isComposite() || instruction[word] >= place.type->length) {
            return context.compilation.failInvalid("an index is out of bounds");
        }
        place = place.part(instruction[word]);
    }
    return place.offset / 4;
}

// Every product is left times right, with a vector as one row on the left or one column on the right.
void lowerMatrix(Context& context, Instruction instruction) {
    const spv::Op op = instruction.op();
    const Scalars left = context.ids.scalars(instruction[3]);
    const Scalars right = op == spv::OpTranspose ? Scalars() : context.ids.scalars(instruction[4]);
    const uint32_t leftColumns = op == spv::OpOuterProduct ? 1 : context.ids.value(instruction[3]).type->length;
    if (leftColumns - 1 >= 4 || left.size() < leftColumns) {
        context.compilation.failInvalid("an operand is not a vector or a matrix");
        return;
    }
    const uint32_t rows = left.size() / leftColumns;
    context.ids.define(instruction).fill([&](uint32_t i) {
        if (op == spv::OpTranspose) return left[i % leftColumns * rows + i / leftColumns];
        Value row[4], column[4];
        for (uint32_t k = 0; k < leftColumns; ++k) {
            row[k] = left[k * rows + i % rows];
            column[k] = right[i / rows * leftColumns + k];
        }
        return context.graph.dot({row, leftColumns}, {column, leftColumns});
    });
}

}  // namespace

void lowerValue(Context& context, Instruction instruction) {
    const spv::Op op = instruction.op();
    if (op == spv::OpCopyObject) return context.ids.defineAs(instruction, context.ids.value(instruction[3]));
    // Layout plays no part in a value, so a logical copy is a construction from one part.
    if (op == spv::OpCopyLogical) return lowerComposite(context, instruction);
    if (op >= spv::OpSDot && op <= spv::OpSUDotAccSat) {
        const Scalars a = context.ids.scalars(instruction[3]), b = context.ids.scalars(instruction[4]);
        const Value addend = op >= spv::OpSDotAccSat ? context.ids.scalars(instruction[5])[0] : Value::Zero;
        return context.ids.define(instruction).set(0, integerDot(context.graph, op, a, b, addend));
    }
    if (op >= spv::OpVectorExtractDynamic && op <= spv::OpCompositeInsert) return lowerComposite(context, instruction);
    if (op == spv::OpTranspose || (op >= spv::OpVectorTimesMatrix && op <= spv::OpOuterProduct)) {
        return lowerMatrix(context, instruction);
    }
    if (op >= spv::OpConvertFToU && op <= spv::OpFwidthCoarse) {
        Scalars operands[4];
        for (uint32_t i = 0; i < 4 && 3 + i < instruction.size(); ++i)
            operands[i] = context.ids.scalars(instruction[3 + i]);
        const bool mayFuse = !context.module.decorations(instruction[2]).noContraction;
        context.dataflow.isPrecise |= !mayFuse;
        if (lowerArithmetic(context.graph, op, operands, mayFuse, context.ids.define(instruction))) return;
    }
    context.compilation.fail("not supported: it needs a feature or an extension that the device does not have");
}

void lowerComposite(Context& context, Instruction instruction) {
    const spv::Op op = instruction.op();
    const Scalars a = instruction.size() > 3 ? context.ids.scalars(instruction[3]) : Scalars();
    const bool hasSecond = op == spv::OpVectorShuffle || op == spv::OpCompositeInsert ||
                           op == spv::OpVectorExtractDynamic || op == spv::OpVectorInsertDynamic;
    const Scalars b = hasSecond ? context.ids.scalars(instruction[4]) : Scalars();
    const Results results = context.ids.define(instruction);
    if (op == spv::OpCompositeExtract) {
        const uint32_t first = scalarIndex(context, *context.ids.value(instruction[3]).type, instruction, 4);
        results.fill([&](uint32_t i) { return a[first + i]; });
    } else if (op == spv::OpCompositeInsert) {
        const uint32_t first = scalarIndex(context, context.ids.type(instruction[1]), instruction, 5);
        results.fill([&](uint32_t i) { return i - first < a.size() ? a[i - first] : b[i]; });
    } else if (op == spv::OpVectorShuffle) {
        results.fill([&](uint32_t i) {
            const uint32_t source = instruction[5 + i];
            return source < a.size() ? a[source] : b[source - a.size()];
        });
    } else if (op == spv::OpVectorExtractDynamic) {
        Value chosen = a[0];
        for (uint32_t i = 1; i < a.size(); ++i)
            chosen = context.graph.select(context.graph.withBits(Op::IntEqual, b[0], i), a[i], chosen);
        results.set(0, chosen);
    } else if (op == spv::OpVectorInsertDynamic) {
        const Value index = context.ids.scalars(instruction[5])[0];
        results.fill([&](uint32_t i) {
            return context.graph.select(context.graph.withBits(Op::IntEqual, index, i), b[0], a[i]);
        });
    } else {
        for (uint32_t word = 3, next = 0; word < instruction.size(); ++word) {
            const Scalars part = context.ids.scalars(instruction[word]);
            for (uint32_t i = 0; i < part.size(); ++i) results.set(next++, part[i]);
        }
    }
}

}  // namespace vitrine::raster::shader
