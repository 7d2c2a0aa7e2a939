#include "raster/shader/builder.h"

namespace vitrine::raster::shader {
namespace {

bool isVaryingProduct(const Graph& graph, Value value) {
    return graph[value].op == Op::Multiply && graph.isVarying(value);
}

}  // namespace

Value Builder::add(Value a, Value b) {
    if (isVaryingProduct(*this, b)) std::swap(a, b);
    if (!isVaryingProduct(*this, a)) return make(Op::Add, a, b);
    return make(Op::MultiplyAdd, operand(a, 0), operand(a, 1), b);
}

// Fused only where the negation is uniform, and so free.
Value Builder::subtract(Value a, Value b) {
    if (isVaryingProduct(*this, a) && !isVarying(b) && b != Value::Zero) return add(a, make(Op::Negate, b));
    if (isVaryingProduct(*this, b) && !isVarying(operand(b, 1))) {
        return make(Op::MultiplyAdd, operand(b, 0), make(Op::Negate, operand(b, 1)), a);
    }
    return make(Op::Subtract, a, b);
}

// Uniform terms go first, so that their sum is computed once a draw.
Value Builder::dot(Scalars a, Scalars b) {
    Value sum = Value::Zero;
    for (const bool varying : {false, true}) {
        for (uint32_t i = 0; i < a.size() && i < 4; ++i) {
            if ((isVarying(a[i]) || isVarying(b[i])) == varying) sum = make(Op::MultiplyAdd, a[i], b[i], sum);
        }
    }
    return sum;
}

}  // namespace vitrine::raster::shader
