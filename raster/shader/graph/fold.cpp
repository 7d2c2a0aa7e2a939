// The algebra that Graph::make applies. A rule looks only at the operands, never at what else uses them, so the
// same expression gives the same bits in every shader. Vulkan lets floats lose the sign of zero and assume no NaN
// ("Precision and Operation of SPIR-V Instructions").
#include "raster/base/assert.h"
#include "raster/shader/graph/graph.h"

namespace vitrine::raster::shader {
namespace {

constexpr Value kNothing = Value::Undefined;

}  // namespace

bool Graph::isNumber(Value value, float number) const {
    return isConstant(value) && (*this)[value].immediate == std::bit_cast<uint32_t>(number);
}

bool Graph::areOpposite(Value a, Value b) const {
    return (is(a, Op::Not) && operand(a, 0) == b) || (is(b, Op::Not) && operand(b, 0) == a);
}

Value Graph::make(Op op, Value a, Value b, Value c) {
    VITRINE_ASSERT(isArithmetic(op));
    // Where one side is undefined, the other will do for both.
    if (op == Op::Select && (b == Value::Undefined || c == Value::Undefined)) return b == Value::Undefined ? c : b;
    const OpTraits& traits = traitsOf(op);
    Value values[3]{a, b, c};
    for (Value& value : values) value = is(value, Op::Undefined) ? Value::Zero : value;
    if (isConstant(a) && isConstant(b) && isConstant(c)) {
        return constant(scalarOf_(op)((*this)[a].immediate, (*this)[b].immediate, (*this)[c].immediate));
    }
    if (traits.usage == Usage::Commutative || op == Op::MultiplyAdd) {
        const Rate first = (*this)[a].rate, second = (*this)[b].rate;
        if (first < second || (first == second && a > b)) std::swap(values[0], values[1]);
    }
    Value simpler = kNothing;
    if (op == Op::Select) {
        simpler = simplifySelect(values[0], values[1], values[2]);
    } else if (op >= Op::And) {
        simpler = simplifyLogic(op, values[0], values[1]);
    } else if (op >= Op::IntAdd) {
        simpler = simplifyInteger(op, values[0], values[1]);
    } else {
        simpler = simplifyFloat(op, values[0], values[1], values[2]);
    }
    return simpler != kNothing ? simpler : node(op, std::span(values, traits.operands));
}

Value Graph::simplifyFloat(Op op, Value a, Value b, Value c) {
    switch (op) {
        case Op::Add:
        case Op::Subtract: return b == Value::Zero ? a : kNothing;
        case Op::Multiply: return b == Value::Zero ? b : isNumber(b, 1) ? a : kNothing;
        case Op::Divide: {
            // A power of two, whose mantissa is zero, has an exact inverse if both are normal numbers.
            const uint32_t bits = (*this)[b].immediate, exponent = bits >> 23 & 0xff;
            const bool hasExactInverse = isConstant(b) && bits << 9 == 0 && exponent > 0 && exponent < 254;
            return hasExactInverse ? make(Op::Multiply, a, make(Op::Divide, number(1), b)) : kNothing;
        }
        case Op::MultiplyAdd:
            if (c == Value::Zero) return make(Op::Multiply, a, b);
            if (b == Value::Zero || isNumber(b, 1) || !isVarying(a)) return make(Op::Add, make(Op::Multiply, a, b), c);
            if (a == b && isFusableProduct(c) && operand(c, 0) == operand(c, 1)) {
                return make(Op::SumOfSquares, a, operand(c, 0));
            }
            return kNothing;
        case Op::Negate: return is(a, Op::Negate) ? operand(a, 0) : kNothing;
        case Op::Abs: return is(a, Op::Subtract) ? make(Op::AbsDifference, operand(a, 0), operand(a, 1)) : kNothing;
        case Op::Min:
            if (is(a, Op::Max) && !isVarying(b)) return make(Op::Clamp, operand(a, 0), operand(a, 1), b);
            return a == b ? a : kNothing;
        case Op::Max: return a == b ? a : kNothing;
        case Op::Mix:
            if (a == b || c == Value::Zero) return a;
            return isNumber(c, 1) ? b : a == Value::Zero ? make(Op::Multiply, b, c) : kNothing;
        default: return kNothing;
    }
}

Value Graph::simplifyInteger(Op op, Value a, Value b) {
    if (!isConstant(b)) return kNothing;
    const uint32_t right = (*this)[b].immediate;
    switch (op) {
        case Op::IntAdd:
        case Op::IntSubtract:
        case Op::ShiftLeft:
        case Op::ShiftRight:
        case Op::ShiftRightSigned: return right == 0 ? a : kNothing;
        case Op::IntMultiply: return right == 0 ? b : right == 1 ? a : kNothing;
        case Op::UnsignedDivide:
            return std::has_single_bit(right) ? make(Op::ShiftRight, a, constant(std::countr_zero(right))) : kNothing;
        default: return kNothing;
    }
}

// A narrower operand may not stand in for an And: it may have been skipped, under the very guard that the And applies.
Value Graph::simplifyLogic(Op op, Value a, Value b) {
    switch (op) {
        case Op::Not: return is(a, Op::Not) ? operand(a, 0) : kNothing;
        case Op::Xor: return b == Value::Zero ? a : kNothing;
        case Op::And:
            if (b == Value::Zero || areOpposite(a, b)) return Value::Zero;
            return b == Value::True || a == b ? a : kNothing;
        case Op::Or:
            if (b == Value::True || areOpposite(a, b)) return Value::True;
            return b == Value::Zero || a == b ? a : kNothing;
        default: return kNothing;
    }
}

Value Graph::simplifySelect(Value mask, Value a, Value b) {
    if (is(mask, Op::Not)) {
        mask = operand(mask, 0);
        std::swap(a, b);
    }
    if (is(a, Op::Select) && operand(a, 0) == mask) a = operand(a, 1);
    if (is(b, Op::Select) && operand(b, 0) == mask) b = operand(b, 2);
    if (mask == Value::True || a == b) return a;
    if (mask == Value::Zero) return b;
    if (a == Value::True && b == Value::Zero) return mask;
    return node(Op::Select, {mask, a, b});
}

}  // namespace vitrine::raster::shader
