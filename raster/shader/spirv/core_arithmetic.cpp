// SPIR-V's own arithmetic, comparisons and conversions.
#include "raster/shader/spirv/arithmetic.h"

namespace vitrine::raster::shader {
namespace {

enum Variation : uint8_t { AsItIs = 0, Swapped = 1, Inverted = 2, SwappedAndInverted = 3 };

struct Equivalent {
    uint16_t opcode;
    Op op;
    Variation variation = AsItIs;
};

// An unordered comparison is the opposite of the reverse ordered one.
constexpr Equivalent kEquivalents[]{
    {spv::OpFMul, Op::Multiply},
    {spv::OpVectorTimesScalar, Op::Multiply},
    {spv::OpMatrixTimesScalar, Op::Multiply},
    {spv::OpFAdd, Op::Add},
    {spv::OpFSub, Op::Subtract},
    {spv::OpFDiv, Op::Divide},
    {spv::OpFNegate, Op::Negate},
    {spv::OpIAdd, Op::IntAdd},
    {spv::OpISub, Op::IntSubtract},
    {spv::OpSNegate, Op::IntSubtract, Swapped},
    {spv::OpIMul, Op::IntMultiply},
    {spv::OpSDiv, Op::SignedDivide},
    {spv::OpUDiv, Op::UnsignedDivide},
    {spv::OpConvertFToU, Op::FloatToUnsigned},
    {spv::OpConvertFToS, Op::FloatToSigned},
    {spv::OpConvertSToF, Op::SignedToFloat},
    {spv::OpConvertUToF, Op::UnsignedToFloat},
    {spv::OpShiftRightLogical, Op::ShiftRight},
    {spv::OpShiftRightArithmetic, Op::ShiftRightSigned},
    {spv::OpShiftLeftLogical, Op::ShiftLeft},
    {spv::OpBitwiseOr, Op::Or},
    {spv::OpBitwiseXor, Op::Xor},
    {spv::OpBitwiseAnd, Op::And},
    {spv::OpNot, Op::Not},
    {spv::OpBitReverse, Op::BitReverse},
    {spv::OpBitCount, Op::BitCount},
    {spv::OpLogicalEqual, Op::Xor, Inverted},
    {spv::OpLogicalNotEqual, Op::Xor},
    {spv::OpLogicalOr, Op::Or},
    {spv::OpLogicalAnd, Op::And},
    {spv::OpLogicalNot, Op::Not},
    {spv::OpIEqual, Op::IntEqual},
    {spv::OpINotEqual, Op::IntEqual, Inverted},
    {spv::OpUGreaterThan, Op::UnsignedLess, Swapped},
    {spv::OpSGreaterThan, Op::SignedLess, Swapped},
    {spv::OpUGreaterThanEqual, Op::UnsignedLess, Inverted},
    {spv::OpSGreaterThanEqual, Op::SignedLess, Inverted},
    {spv::OpULessThan, Op::UnsignedLess},
    {spv::OpSLessThan, Op::SignedLess},
    {spv::OpULessThanEqual, Op::UnsignedLess, SwappedAndInverted},
    {spv::OpSLessThanEqual, Op::SignedLess, SwappedAndInverted},
    {spv::OpFOrdEqual, Op::Equal},
    {spv::OpFUnordNotEqual, Op::Equal, Inverted},
    {spv::OpFOrdLessThan, Op::Less},
    {spv::OpFUnordLessThan, Op::LessOrEqual, SwappedAndInverted},
    {spv::OpFOrdGreaterThan, Op::Less, Swapped},
    {spv::OpFUnordGreaterThan, Op::LessOrEqual, Inverted},
    {spv::OpFOrdLessThanEqual, Op::LessOrEqual},
    {spv::OpFUnordLessThanEqual, Op::Less, SwappedAndInverted},
    {spv::OpFOrdGreaterThanEqual, Op::LessOrEqual, Swapped},
    {spv::OpFUnordGreaterThanEqual, Op::Less, Inverted},
    // Fine derivatives serve for coarse ones, which may use any of a quad's differences.
    {spv::OpDPdx, Op::DerivativeX},
    {spv::OpDPdy, Op::DerivativeY},
    {spv::OpDPdxFine, Op::DerivativeX},
    {spv::OpDPdyFine, Op::DerivativeY},
    {spv::OpDPdxCoarse, Op::DerivativeX},
    {spv::OpDPdyCoarse, Op::DerivativeY},
};

Value integerRemainder(Builder& graph, Op divide, Value a, Value b) {
    return graph.make(Op::IntSubtract, a, graph.make(Op::IntMultiply, graph.make(divide, a, b), b));
}

// Takes the sign of `b`.
Value signedModulo(Builder& graph, Value a, Value b) {
    const Value rest = integerRemainder(graph, Op::SignedDivide, a, b);
    const Value signsDiffer = graph.make(Op::SignedLess, graph.make(Op::Xor, rest, b), Value::Zero);
    const Value wraps = graph.both(signsDiffer, graph.opposite(graph.make(Op::IntEqual, rest, Value::Zero)));
    return graph.make(Op::IntAdd, rest, graph.both(wraps, b));
}

Value lowBits(Builder& graph, Value count) {
    const Value partial = graph.opposite(graph.make(Op::ShiftLeft, Value::True, count));
    return graph.either(partial, graph.withBits(Op::IntEqual, count, 32));
}

Value extractSigned(Builder& graph, Value base, Value offset, Value count) {
    const Value unused = graph.make(Op::IntSubtract, graph.constant(32), count);
    const Value atTop = graph.make(Op::ShiftLeft, base, graph.make(Op::IntSubtract, unused, offset));
    return graph.both(graph.make(Op::ShiftRightSigned, atTop, unused),
                      graph.opposite(graph.make(Op::IntEqual, count, Value::Zero)));
}

Value insertBits(Builder& graph, Value base, Value bits, Value offset, Value count) {
    const Value field = graph.make(Op::ShiftLeft, lowBits(graph, count), offset);
    return graph.either(graph.both(base, graph.opposite(field)),
                        graph.both(graph.make(Op::ShiftLeft, bits, offset), field));
}

// Results below the least normal half, 2^-14, become zero (SPIR-V, OpQuantizeToF16).
Value quantize(Builder& graph, Value a) {
    const Value isTiny = graph.withNumber(Op::Less, graph.make(Op::Abs, a), 0x1p-14F);
    return graph.select(isTiny, graph.withBits(Op::And, a, kSignMask),
                        graph.make(Op::HalfToFloat, graph.make(Op::FloatToHalf, a)));
}

// One component of an operation that has no equivalent.
bool lowerCompound(Builder& graph, spv::Op op, Value a, Value b, Value c, Value d, Value& result) {
    const auto differ = [&] { return graph.either(graph.make(Op::Less, a, b), graph.make(Op::Less, b, a)); };
    const auto slope = [&](Op axis) { return graph.make(Op::Abs, graph.make(axis, a)); };
    const auto remainder = [&](Op round) {
        return graph.subtract(a, graph.multiply(graph.make(round, graph.divide(a, b)), b));
    };
    switch (op) {
        case spv::OpBitcast: result = a; break;
        case spv::OpSelect: result = graph.select(a, b, c); break;
        case spv::OpFMod: result = remainder(Op::Floor); break;
        case spv::OpFRem: result = remainder(Op::Truncate); break;
        case spv::OpUMod: result = integerRemainder(graph, Op::UnsignedDivide, a, b); break;
        case spv::OpSRem: result = integerRemainder(graph, Op::SignedDivide, a, b); break;
        case spv::OpSMod: result = signedModulo(graph, a, b); break;
        case spv::OpFOrdNotEqual: result = differ(); break;
        case spv::OpFUnordEqual: result = graph.opposite(differ()); break;
        case spv::OpIsNan: result = graph.opposite(graph.make(Op::Equal, a, a)); break;
        case spv::OpIsInf:
            result = graph.withBits(Op::IntEqual, graph.withBits(Op::And, a, ~kSignMask), kInfinityBits);
            break;
        case spv::OpQuantizeToF16: result = quantize(graph, a); break;
        case spv::OpBitFieldInsert: result = insertBits(graph, a, b, c, d); break;
        case spv::OpBitFieldSExtract: result = extractSigned(graph, a, b, c); break;
        case spv::OpBitFieldUExtract: result = graph.both(graph.make(Op::ShiftRight, a, b), lowBits(graph, c)); break;
        case spv::OpFwidth:
        case spv::OpFwidthFine:
        case spv::OpFwidthCoarse: {
            const Value across = slope(Op::DerivativeX);
            result = graph.add(across, slope(Op::DerivativeY));
            break;
        }
        default: return false;
    }
    return true;
}

// The operations whose result is a structure of low and high halves.
void lowerExtended(Builder& graph, spv::Op op, Scalars a, Scalars b, Results results) {
    for (uint32_t i = 0, half = results.size() / 2; i < half; ++i) {
        if (op == spv::OpIAddCarry || op == spv::OpISubBorrow) {
            const Value low = graph.make(op == spv::OpIAddCarry ? Op::IntAdd : Op::IntSubtract, a[i], b[i]);
            results.set(i, low);
            const Value wrapped = graph.make(Op::UnsignedLess, op == spv::OpIAddCarry ? low : a[i], b[i]);
            results.set(half + i, graph.withBits(Op::And, wrapped, 1));
        } else {
            results.set(i, graph.make(Op::IntMultiply, a[i], b[i]));
            results.set(
                half + i,
                graph.make(op == spv::OpSMulExtended ? Op::SignedMultiplyHigh : Op::UnsignedMultiplyHigh, a[i], b[i]));
        }
    }
}

Value reduce(Builder& graph, Op op, Scalars values) {
    Value result = values[0];
    for (uint32_t i = 1; i < values.size(); ++i) result = graph.make(op, result, values[i]);
    return result;
}

void lowerEquivalent(Builder& graph, const Equivalent& equivalent, Scalars a, Scalars b, bool mayFuse,
                     Results results) {
    if (equivalent.variation & Swapped) std::swap(a, b);
    results.fill([&](uint32_t i) {
        if (mayFuse && equivalent.op == Op::Add) return graph.add(a[i], b[i]);
        if (mayFuse && equivalent.op == Op::Subtract) return graph.subtract(a[i], b[i]);
        if (!mayFuse && equivalent.op == Op::Multiply) return graph.multiplyPrecisely(a[i], b[i]);
        const Value value = graph.make(equivalent.op, a[i], b[i]);
        return equivalent.variation & Inverted ? graph.opposite(value) : value;
    });
}

}  // namespace

bool lowerArithmetic(Builder& builder, spv::Op op, const Scalars (&operands)[4], bool mayFuse, Results results) {
    const auto& [a, b, c, d] = operands;
    for (const Equivalent& equivalent : kEquivalents) {
        if (equivalent.opcode != op) continue;
        lowerEquivalent(builder, equivalent, a, b, mayFuse, results);
        return true;
    }
    switch (op) {
        case spv::OpDot: results.set(0, builder.dot(a, b)); return true;
        case spv::OpAny: results.set(0, reduce(builder, Op::Or, a)); return true;
        case spv::OpAll: results.set(0, reduce(builder, Op::And, a)); return true;
        case spv::OpIAddCarry:
        case spv::OpISubBorrow:
        case spv::OpUMulExtended:
        case spv::OpSMulExtended: lowerExtended(builder, op, a, b, results); return true;
        default: break;
    }
    for (uint32_t i = 0; i < results.size(); ++i) {
        Value result{};
        if (!lowerCompound(builder, op, a[i], b[i], c[i], d[i], result)) return false;
        results.set(i, result);
    }
    return results.size() > 0;
}

}  // namespace vitrine::raster::shader
