#include "raster/shader/graph/builder.h"

namespace vitrine::raster::shader {

Value Builder::add(Value a, Value b) {
    if (isFusableProduct(b)) std::swap(a, b);
    if (!isFusableProduct(a)) return make(Op::Add, a, b);
    return make(Op::MultiplyAdd, operand(a, 0), operand(a, 1), b);
}

// Fused only where the negation is uniform, and so free.
Value Builder::subtract(Value a, Value b) {
    if (isFusableProduct(a) && !isVarying(b) && b != Value::Zero) return add(a, make(Op::Negate, b));
    if (isFusableProduct(b) && !isVarying(operand(b, 1))) {
        return make(Op::MultiplyAdd, operand(b, 0), make(Op::Negate, operand(b, 1)), a);
    }
    return make(Op::Subtract, a, b);
}

Value Builder::multiplyPrecisely(Value a, Value b) {
    const Value product = multiply(a, b);
    return isFusableProduct(product) ? node(Op::Multiply, {operand(product, 0), operand(product, 1)}, 1) : product;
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
