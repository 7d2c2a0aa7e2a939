// Integer dot products.
#include <algorithm>

#include "raster/shader/spirv/arithmetic.h"

namespace vitrine::raster::shader {
namespace {

Value component(Builder& graph, Scalars vector, uint32_t index, bool isSigned) {
    if (vector.size() != 1) return vector[index];
    const Value atTop = graph.withBits(Op::ShiftLeft, vector[0], 24 - 8 * index);
    return graph.withBits(isSigned ? Op::ShiftRightSigned : Op::ShiftRight, atTop, 24);
}

// A signed sum has overflowed when its sign is that of neither term.
Value addSaturating(Builder& graph, Value a, Value b, bool isSigned) {
    const Value sum = graph.make(Op::IntAdd, a, b);
    if (!isSigned) return graph.either(sum, graph.make(Op::UnsignedLess, sum, a));
    const Value unlikeFirst = graph.make(Op::Xor, a, sum), unlikeSecond = graph.make(Op::Xor, b, sum);
    const Value overflows = graph.make(Op::SignedLess, graph.both(unlikeFirst, unlikeSecond), Value::Zero);
    const Value limit = graph.withBits(Op::Xor, graph.withBits(Op::ShiftRightSigned, a, 31), INT32_MAX);
    return graph.select(overflows, limit, sum);
}

}  // namespace

// Only the last addition saturates: overflow before it is undefined (SPIR-V, OpSDotAccSat).
Value integerDot(Builder& builder, spv::Op op, Scalars a, Scalars b, Value addend) {
    const bool isFirstSigned = op != spv::OpUDot && op != spv::OpUDotAccSat;
    const bool isSecondSigned = op == spv::OpSDot || op == spv::OpSDotAccSat;
    Value sum = Value::Zero;
    for (uint32_t i = 0; i < (a.size() == 1 ? 4 : std::min(a.size(), 4U)); ++i) {
        const Value first = component(builder, a, i, isFirstSigned), second = component(builder, b, i, isSecondSigned);
        sum = builder.make(Op::IntAdd, sum, builder.make(Op::IntMultiply, first, second));
    }
    return addend == Value::Zero ? sum : addSaturating(builder, sum, addend, isFirstSigned);
}

}  // namespace vitrine::raster::shader
