// The GLSL.std.450 extended instructions.
#include <spirv/unified1/GLSL.std.450.h>

#include <numbers>

#include "raster/shader/spirv/arithmetic.h"

namespace vitrine::raster::shader {
namespace {

constexpr float kPi = std::numbers::pi_v<float>;

struct Equivalent {
    uint8_t instruction;
    Op op;
};

constexpr Equivalent kEquivalents[]{
    {GLSLstd450Round, Op::RoundEven},
    {GLSLstd450RoundEven, Op::RoundEven},
    {GLSLstd450Trunc, Op::Truncate},
    {GLSLstd450FAbs, Op::Abs},
    {GLSLstd450Floor, Op::Floor},
    {GLSLstd450Fract, Op::Fract},
    {GLSLstd450Sin, Op::Sin},
    {GLSLstd450Cos, Op::Cos},
    {GLSLstd450Atan2, Op::Atan2},
    {GLSLstd450Exp2, Op::Exp2},
    {GLSLstd450Log2, Op::Log2},
    {GLSLstd450Sqrt, Op::Sqrt},
    {GLSLstd450FMin, Op::Min},
    {GLSLstd450InverseSqrt, Op::InverseSqrt},
    {GLSLstd450FMax, Op::Max},
    {GLSLstd450UMin, Op::UnsignedMin},
    {GLSLstd450SMin, Op::SignedMin},
    {GLSLstd450UMax, Op::UnsignedMax},
    {GLSLstd450SMax, Op::SignedMax},
    {GLSLstd450FClamp, Op::Clamp},
    {GLSLstd450FMix, Op::Mix},
    {GLSLstd450Fma, Op::MultiplyAdd},
    {GLSLstd450FindUMsb, Op::HighestBit},
};

class GlslFormulas {
public:
    explicit GlslFormulas(Builder& builder) : graph_(builder), one_(builder.number(1)) {}

    // False when the instruction does not work component by component.
    bool lowerComponent(uint32_t instruction, Value a, Value b, Value c, Value& result) {
        for (const Equivalent& equivalent : kEquivalents) {
            if (equivalent.instruction != instruction) continue;
            result = graph_.make(equivalent.op, a, b, c);
            return true;
        }
        switch (instruction) {
            case GLSLstd450SAbs: result = graph_.make(Op::SignedMax, a, negateInteger(a)); break;
            case GLSLstd450FSign: result = sign(a); break;
            case GLSLstd450SSign: result = clampSigned(a, Value::True, graph_.constant(1)); break;
            case GLSLstd450Ceil:
                result = graph_.make(Op::Negate, graph_.make(Op::Floor, graph_.make(Op::Negate, a)));
                break;
            case GLSLstd450Radians: result = scale(a, kPi / 180); break;
            case GLSLstd450Degrees: result = scale(a, 180 / kPi); break;
            case GLSLstd450Tan: result = tan(a); break;
            case GLSLstd450Asin: result = graph_.make(Op::Atan2, a, otherLeg(a)); break;
            case GLSLstd450Acos: result = graph_.make(Op::Atan2, otherLeg(a), a); break;
            case GLSLstd450Atan: result = graph_.make(Op::Atan2, a, one_); break;
            case GLSLstd450Sinh: result = hyperbolic(Op::Subtract, a); break;
            case GLSLstd450Cosh: result = hyperbolic(Op::Add, a); break;
            case GLSLstd450Tanh: result = tanh(a); break;
            case GLSLstd450Asinh:
                result = graph_.make(Op::Xor, area(a, 1), graph_.withBits(Op::And, a, kSignMask));
                break;
            case GLSLstd450Acosh: result = area(a, -1); break;
            case GLSLstd450Atanh: result = atanh(a); break;
            case GLSLstd450Pow: result = pow(a, b); break;
            case GLSLstd450Exp: result = exp(a); break;
            case GLSLstd450Log: result = log(a); break;
            case GLSLstd450UClamp: result = graph_.make(Op::UnsignedMin, graph_.make(Op::UnsignedMax, a, b), c); break;
            case GLSLstd450SClamp: result = clampSigned(a, b, c); break;
            case GLSLstd450Step: result = graph_.both(graph_.make(Op::LessOrEqual, a, b), one_); break;
            case GLSLstd450SmoothStep:
                result = graph_.make(Op::Smooth, c, a, graph_.divide(one_, graph_.subtract(b, a)));
                break;
            case GLSLstd450Ldexp: result = ldexp(a, b); break;
            case GLSLstd450FindILsb: result = graph_.make(Op::HighestBit, graph_.both(a, negateInteger(a))); break;
            case GLSLstd450FindSMsb:
                result =
                    graph_.make(Op::HighestBit, graph_.make(Op::Xor, a, graph_.withBits(Op::ShiftRightSigned, a, 31)));
                break;
            case GLSLstd450NMin: result = ignoringNan(Op::Min, a, b); break;
            case GLSLstd450NMax: result = ignoringNan(Op::Max, a, b); break;
            case GLSLstd450NClamp: result = ignoringNan(Op::Min, ignoringNan(Op::Max, a, b), c); break;
            default: return false;
        }
        return true;
    }

    bool lowerWhole(uint32_t instruction, Scalars a, Scalars b, Scalars c, Results results) {
        switch (instruction) {
            case GLSLstd450Length: results.set(0, length(a)); break;
            case GLSLstd450Distance: results.set(0, distance(a, b)); break;
            case GLSLstd450Cross: cross(a, b, results); break;
            case GLSLstd450Normalize:
                combine(graph_.make(Op::InverseSqrt, graph_.dot(a, a)), a, Value::Zero, {}, results);
                break;
            case GLSLstd450FaceForward: {
                const Value faces = graph_.make(Op::Less, graph_.dot(c, b), Value::Zero);
                combine(graph_.select(faces, one_, graph_.number(-1)), a, Value::Zero, {}, results);
                break;
            }
            case GLSLstd450Reflect: combine(scale(graph_.dot(b, a), -2), b, one_, a, results); break;
            case GLSLstd450Refract: refract(a, b, c[0], results); break;
            case GLSLstd450Determinant: results.set(0, determinant(a, 0, 0)); break;
            case GLSLstd450MatrixInverse: invert(a, results); break;
            case GLSLstd450Modf:
            case GLSLstd450ModfStruct: modf(a, results); break;
            case GLSLstd450Frexp:
            case GLSLstd450FrexpStruct: frexp(a, results); break;
            case GLSLstd450PackSnorm4x8: results.set(0, pack(a, 8, Packing::Signed)); break;
            case GLSLstd450PackUnorm4x8: results.set(0, pack(a, 8, Packing::Unsigned)); break;
            case GLSLstd450PackSnorm2x16: results.set(0, pack(a, 16, Packing::Signed)); break;
            case GLSLstd450PackUnorm2x16: results.set(0, pack(a, 16, Packing::Unsigned)); break;
            case GLSLstd450PackHalf2x16: results.set(0, pack(a, 16, Packing::Half)); break;
            case GLSLstd450UnpackSnorm4x8: unpack(a[0], 8, Packing::Signed, results); break;
            case GLSLstd450UnpackUnorm4x8: unpack(a[0], 8, Packing::Unsigned, results); break;
            case GLSLstd450UnpackSnorm2x16: unpack(a[0], 16, Packing::Signed, results); break;
            case GLSLstd450UnpackUnorm2x16: unpack(a[0], 16, Packing::Unsigned, results); break;
            case GLSLstd450UnpackHalf2x16: unpack(a[0], 16, Packing::Half, results); break;
            default: return false;
        }
        return true;
    }

private:
    enum class Packing { Signed, Unsigned, Half };

    Value scale(Value a, float factor) { return graph_.withNumber(Op::Multiply, a, factor); }
    Value negateInteger(Value a) { return graph_.make(Op::IntSubtract, Value::Zero, a); }
    Value clampSigned(Value a, Value low, Value high) {
        return graph_.make(Op::SignedMin, graph_.make(Op::SignedMax, a, low), high);
    }
    Value clamp(Value a, float low, float high) {
        const Value least = graph_.number(low);
        return graph_.make(Op::Clamp, a, least, graph_.number(high));
    }
    Value exp(Value a) { return graph_.make(Op::Exp2, scale(a, std::numbers::log2e_v<float>)); }
    Value log(Value a) { return scale(graph_.make(Op::Log2, a), std::numbers::ln2_v<float>); }

    Value sign(Value a) {
        const Value unit = graph_.either(graph_.withBits(Op::And, a, kSignMask), one_);
        return graph_.select(graph_.make(Op::Equal, a, Value::Zero), Value::Zero, unit);
    }

    Value tan(Value a) {
        const Value sine = graph_.make(Op::Sin, a);
        return graph_.divide(sine, graph_.make(Op::Cos, a));
    }

    // Of a right triangle whose hypotenuse is 1.
    Value otherLeg(Value a) {
        const Value below = graph_.make(Op::Subtract, one_, a);
        return graph_.make(Op::Sqrt, graph_.multiply(below, graph_.make(Op::Add, one_, a)));
    }

    Value hyperbolic(Op op, Value a) {
        const Value rising = exp(a);
        return scale(graph_.make(op, rising, exp(graph_.make(Op::Negate, a))), 0.5F);
    }

    // Past 20 the result is 1 to the last bit, and the power would go on to overflow.
    Value tanh(Value a) {
        const Value power = exp(scale(clamp(a, -20, 20), 2));
        const Value below = graph_.subtract(power, one_);
        return graph_.divide(below, graph_.add(power, one_));
    }

    Value atanh(Value a) {
        const Value above = graph_.add(one_, a);
        return scale(log(graph_.divide(above, graph_.subtract(one_, a))), 0.5F);
    }

    // log(|a| + sqrt(a * a + shift)).
    Value area(Value a, float shift) {
        const Value root = graph_.make(Op::Sqrt, graph_.make(Op::MultiplyAdd, a, a, graph_.number(shift)));
        return log(graph_.add(graph_.make(Op::Abs, a), root));
    }

    Value pow(Value a, Value b) {
        if (b == graph_.number(2)) return graph_.multiply(a, a);
        return b == one_ ? a : graph_.make(Op::Exp2, graph_.multiply(graph_.make(Op::Log2, a), b));
    }

    Value ignoringNan(Op op, Value a, Value b) {
        const Value ifFirstIsNumber = graph_.select(graph_.make(Op::Equal, b, b), graph_.make(op, a, b), a);
        return graph_.select(graph_.make(Op::Equal, a, a), ifFirstIsNumber, b);
    }

    // In steps, since the power alone may be out of range when the product is not. Three take any float to zero.
    Value ldexp(Value a, Value exponent) {
        const Value lowest = graph_.constant(uint32_t(-126)), highest = graph_.constant(127);
        for (int step = 0; step < 3; ++step) {
            const Value part = clampSigned(exponent, lowest, highest);
            a = graph_.multiply(
                a, graph_.withBits(Op::ShiftLeft, graph_.withBits(Op::IntAdd, part, kExponentBias), kMantissaBits));
            exponent = graph_.make(Op::IntSubtract, exponent, part);
        }
        return a;
    }

    // The significand lies in [0.5, 1), so its exponent is one below that of 1. Denormals count as zero.
    void frexp(Scalars a, Results results) {
        for (uint32_t i = 0; i < a.size(); ++i) {
            const Value biased = graph_.withBits(Op::And, graph_.withBits(Op::ShiftRight, a[i], kMantissaBits), 0xff);
            const Value isNormal = graph_.make(Op::UnsignedLess, Value::Zero, biased);
            const Value mantissa = graph_.withBits(Op::Or, graph_.withBits(Op::And, a[i], kSignMask | kMantissaMask),
                                                   (kExponentBias - 1) << kMantissaBits);
            results.set(i, graph_.both(isNormal, mantissa));
            results.set(a.size() + i,
                        graph_.both(isNormal, graph_.withBits(Op::IntSubtract, biased, kExponentBias - 1)));
        }
    }

    void modf(Scalars a, Results results) {
        for (uint32_t i = 0; i < a.size(); ++i) {
            const Value whole = graph_.make(Op::Truncate, a[i]);
            results.set(i, graph_.make(Op::Subtract, a[i], whole));
            results.set(a.size() + i, whole);
        }
    }

    Value length(Scalars a) {
        return a.size() == 1 ? graph_.make(Op::Abs, a[0]) : graph_.make(Op::Sqrt, graph_.dot(a, a));
    }

    Value distance(Scalars a, Scalars b) {
        Value differences[4]{};
        const uint32_t count = std::min(a.size(), 4U);
        for (uint32_t i = 0; i < count; ++i) differences[i] = graph_.subtract(a[i], b[i]);
        return length({differences, count});
    }

    void cross(Scalars a, Scalars b, Results results) {
        results.fill([&](uint32_t i) {
            const uint32_t next = (i + 1) % 3, last = (i + 2) % 3;
            const Value forward = graph_.multiply(a[next], b[last]);
            return graph_.subtract(forward, graph_.multiply(a[last], b[next]));
        });
    }

    // x * a + y * b.
    void combine(Value x, Scalars a, Value y, Scalars b, Results results) {
        results.fill([&](uint32_t i) { return graph_.make(Op::MultiplyAdd, x, a[i], graph_.multiply(y, b[i])); });
    }

    void refract(Scalars incident, Scalars normal, Value eta, Results results) {
        const Value cosine = graph_.dot(normal, incident);
        const Value sineSquared = graph_.subtract(one_, graph_.multiply(cosine, cosine));
        const Value k = graph_.subtract(one_, graph_.multiply(graph_.multiply(eta, eta), sineSquared));
        const Value passes = graph_.make(Op::LessOrEqual, Value::Zero, k);
        const Value bend = graph_.make(Op::Negate, graph_.make(Op::MultiplyAdd, eta, cosine, graph_.make(Op::Sqrt, k)));
        const Value alongNormal = graph_.both(passes, bend);
        combine(graph_.both(passes, eta), incident, alongNormal, normal, results);
    }

    static uint32_t orderOf(Scalars matrix) { return matrix.size() >= 16 ? 4 : matrix.size() >= 9 ? 3 : 2; }

    // Without the rows and columns whose bits are set. Minors that recur are one value in the graph.
    Value determinant(Scalars matrix, uint32_t goneRows, uint32_t goneColumns) {
        const uint32_t order = orderOf(matrix), column = std::countr_one(goneColumns);
        if (column >= order) return one_;
        Value sum = Value::Zero;
        for (uint32_t row = 0, terms = 0; row < order; ++row) {
            if (goneRows >> row & 1) continue;
            const Value minor = determinant(matrix, goneRows | 1U << row, goneColumns | 1U << column);
            const Value term = graph_.multiply(matrix[column * order + row], minor);
            sum = terms++ % 2 ? graph_.subtract(sum, term) : graph_.add(sum, term);
        }
        return sum;
    }

    void invert(Scalars matrix, Results results) {
        const uint32_t order = orderOf(matrix);
        const Value whole = determinant(matrix, 0, 0);
        for (uint32_t i = 0; i < order * order; ++i) {
            const uint32_t column = i / order, row = i % order;
            const Value factor = graph_.divide(graph_.number((row + column) % 2 ? -1 : 1), whole);
            results.set(i, graph_.multiply(determinant(matrix, 1U << column, 1U << row), factor));
        }
    }

    static float largest(uint32_t bits, Packing packing) {
        return float((1U << (packing == Packing::Signed ? bits - 1 : bits)) - 1);
    }

    Value pack(Scalars a, uint32_t bits, Packing packing) {
        Value packed = Value::Zero;
        for (uint32_t i = 0; i < 32 / bits; ++i) {
            Value field = graph_.make(Op::FloatToHalf, a[i]);
            if (packing != Packing::Half) {
                const Value scaled = scale(clamp(a[i], packing == Packing::Signed ? -1 : 0, 1), largest(bits, packing));
                field = graph_.withBits(Op::And, graph_.make(Op::FloatToSigned, graph_.make(Op::RoundEven, scaled)),
                                        (1U << bits) - 1);
            }
            packed = graph_.either(packed, graph_.withBits(Op::ShiftLeft, field, i * bits));
        }
        return packed;
    }

    void unpack(Value packed, uint32_t bits, Packing packing, Results results) {
        for (uint32_t i = 0; i < 32 / bits; ++i) {
            const Value atTop = graph_.withBits(Op::ShiftLeft, packed, 32 - (i + 1) * bits);
            const Value field =
                graph_.withBits(packing == Packing::Signed ? Op::ShiftRightSigned : Op::ShiftRight, atTop, 32 - bits);
            const Value ratio =
                graph_.withNumber(Op::Divide, graph_.make(Op::SignedToFloat, field), largest(bits, packing));
            results.set(i, packing == Packing::Half     ? graph_.make(Op::HalfToFloat, field)
                           : packing == Packing::Signed ? graph_.withNumber(Op::Max, ratio, -1)
                                                        : ratio);
        }
    }

    Builder& graph_;
    Value one_;
};

}  // namespace

bool lowerGlsl(Builder& builder, uint32_t instruction, const Scalars (&operands)[3], Results results) {
    const auto& [a, b, c] = operands;
    GlslFormulas formulas(builder);
    if (formulas.lowerWhole(instruction, a, b, c, results)) return true;
    for (uint32_t i = 0; i < results.size(); ++i) {
        Value result{};
        if (!formulas.lowerComponent(instruction, a[i], b[i], c[i], result)) return false;
        results.set(i, result);
    }
    return true;
}

}  // namespace vitrine::raster::shader
