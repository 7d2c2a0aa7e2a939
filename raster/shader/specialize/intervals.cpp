#include "raster/shader/specialize/intervals.h"

#include "raster/base/assert.h"
#include "raster/shader/stages/arithmetic.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

using shader::Op;

constexpr int32_t kUnknown = IntervalRegister::kUnknown, kAnything = kUnknown | kAlongBoth;
// Far more than the error of any approximated function, relative to its result or to one.
constexpr float kMargin = 1e-5F;

struct Interval {
    F32 low, high;
    I32 axes;
};

VITRINE_INLINE Interval exactly(F32 value) { return {value, value, I32{}}; }
// As a mask too.
VITRINE_INLINE Interval unknown() { return {F32{}, as<F32>(splat(-1)), splat(kAnything)}; }
VITRINE_INLINE I32 isKnown(I32 axes) { return axes < kUnknown; }
VITRINE_INLINE I32 isZero(Interval a) { return (a.low == 0.0F) & (a.high == 0.0F); }

// Every operation on numbers ends here. The width is not finite if either bound is not.
VITRINE_INLINE Interval settled(Interval a) {
    const I32 isPoint = (a.low == a.high) & isKnown(a.axes), isFinite = a.high - a.low < kInfinity;
    return {a.low, a.high, (a.axes & ~isPoint) | (~isFinite & kAnything)};
}

VITRINE_INLINE Interval add(Interval a, Interval b) { return {a.low + b.low, a.high + b.high, a.axes | b.axes}; }
VITRINE_INLINE Interval negate(Interval a) { return {-a.high, -a.low, a.axes}; }
VITRINE_INLINE Interval magnitude(Interval a) { return {max(max(a.low, -a.high), F32{}), max(a.high, -a.low), a.axes}; }

// The extremes of a product or a quotient lie at the corners. `function` also gets the matching bound of `c`.
template <class Function>
VITRINE_INLINE Interval overCorners(Interval a, Interval b, Interval c, Function function) {
    const auto extreme = [&](F32 third, auto pick) __attribute__((always_inline)) {
        return pick(pick(function(a.low, b.low, third), function(a.low, b.high, third)),
                    pick(function(a.high, b.low, third), function(a.high, b.high, third)));
    };
    return {extreme(c.low, [](F32 x, F32 y) { return min(x, y); }),
            extreme(c.high, [](F32 x, F32 y) { return max(x, y); }), a.axes | b.axes | c.axes};
}

VITRINE_INLINE Interval multiply(Interval a, Interval b) {
    return overCorners(a, b, exactly(F32{}), [](F32 x, F32 y, F32) { return x * y; });
}

// A factor of zero hides the other one.
VITRINE_INLINE Interval multiplyAdd(Interval a, Interval b, Interval c) {
    Interval result = overCorners(a, b, c, [](F32 x, F32 y, F32 z) { return mulAdd(x, y, z); });
    result.axes = select((isZero(a) | isZero(b)) & isKnown(result.axes), c.axes, result.axes);
    return result;
}

VITRINE_INLINE Interval minimum(Interval a, Interval b) {
    const I32 both = a.axes | b.axes;
    const I32 decided = select(a.high <= b.low, a.axes, select(b.high <= a.low, b.axes, both));
    return {min(a.low, b.low), min(a.high, b.high), select(isKnown(both), decided, both)};
}

VITRINE_INLINE Interval maximum(Interval a, Interval b) { return negate(minimum(negate(a), negate(b))); }

// For the ends of a function of `operand` that is monotonic but for its errors.
VITRINE_INLINE Interval widened(F32 low, F32 high, Interval operand, float absolute) {
    const F32 margin = select(operand.low == operand.high, F32{}, splat(kMargin));
    return {low - (abs(low) + absolute) * margin, high + (abs(high) + absolute) * margin, operand.axes};
}

VITRINE_INLINE Interval mask(I32 certain, I32 possible, I32 axes) {
    return {as<F32>(certain), as<F32>(possible), axes & (certain ^ possible) & int32_t(kAlongBoth)};
}

VITRINE_INLINE Interval comparison(I32 certain, I32 possible, Interval a, Interval b) {
    const I32 axes = a.axes | b.axes;
    return mask(certain & isKnown(axes), possible | ~isKnown(axes), axes);
}

// The stage's own function, on both bounds.
Interval ofMonotonic(shader::StageFunction function, Interval a) {
    alignas(Register) F32 both[sizeof(Register) / sizeof(F32)];
    both[0] = a.low;
    both[1] = a.high;
    shader::Batch batch{reinterpret_cast<uint8_t*>(both), nullptr, 2 * kLanes, nullptr, 0};
    const shader::Stage stage{function};
    function(&stage, batch);
    return {both[0], both[1], a.axes};
}

VITRINE_INLINE Interval evaluate(Op op, shader::StageFunction function, Interval a, Interval b, Interval c) {
    Interval result;
    switch (op) {
        case Op::Copy: return a;
        case Op::Add: result = add(a, b); break;
        case Op::Subtract: result = add(a, negate(b)); break;
        case Op::Negate: return negate(a);
        case Op::Multiply: result = multiply(a, b); break;
        case Op::Mix:
            a = settled(multiply(a, add(exactly(splat(1.0F)), negate(c))));
            std::swap(a, c);
            [[fallthrough]];
        case Op::MultiplyAdd: result = multiplyAdd(a, b, c); break;
        case Op::Divide:
            result = overCorners(a, b, exactly(F32{}), [](F32 x, F32 y, F32) { return opDivide(x, y); });
            result.axes |= (b.low <= 0.0F) & (b.high >= 0.0F) & kAnything;
            break;
        case Op::AbsDifference: a = add(a, negate(b)); [[fallthrough]];
        case Op::Abs: result = magnitude(settled(a)); break;
        case Op::SumOfSquares:
            a = magnitude(a);
            b = magnitude(b);
            result = {opSumOfSquares(a.low, b.low), opSumOfSquares(a.high, b.high), a.axes | b.axes};
            break;
        case Op::Max: result = maximum(a, b); break;
        case Op::Clamp:
            a = maximum(a, b);
            b = c;
            [[fallthrough]];
        case Op::Min: result = minimum(a, b); break;
        case Op::Smooth: {
            Interval t = settled(multiply(settled(add(a, negate(b))), c));
            t = {clamp(t.low, 0.0F, 1.0F), clamp(t.high, 0.0F, 1.0F), t.axes};
            result = widened(smoothCurve(t.low), smoothCurve(t.high), t, 0);
            break;
        }
        case Op::Sqrt: result = widened(opSqrt(a.low), opSqrt(a.high), a, 0); break;
        case Op::InverseSqrt:
        case Op::Exp2:
        case Op::Log2:
            result = ofMonotonic(function, a);
            if (op == Op::InverseSqrt) std::swap(result.low, result.high);
            result = widened(result.low, result.high, a, op == Op::Log2 ? 1 : 0);
            break;
        case Op::Floor:
        case Op::Truncate:
        case Op::RoundEven: result = ofMonotonic(function, a); break;
        case Op::Fract: {
            const I32 wraps = opFloor(a.low) != opFloor(a.high);
            result = {select(wraps, F32{}, opFract(a.low)), select(wraps, splat(1.0F), opFract(a.high)), a.axes};
            break;
        }
        // Their polynomials stay within this for any finite argument.
        case Op::Sin:
        case Op::Cos: return {splat(-1.01F), splat(1.01F), a.axes};
        case Op::Equal:
            return comparison((a.low == b.high) & (a.high == b.low), (a.low <= b.high) & (b.low <= a.high), a, b);
        case Op::Less: return comparison(a.high < b.low, a.low < b.high, a, b);
        case Op::LessOrEqual: return comparison(a.high <= b.low, a.low <= b.high, a, b);
        case Op::And: return mask(as<I32>(a.low) & as<I32>(b.low), as<I32>(a.high) & as<I32>(b.high), a.axes | b.axes);
        case Op::Or: return mask(as<I32>(a.low) | as<I32>(b.low), as<I32>(a.high) | as<I32>(b.high), a.axes | b.axes);
        case Op::Not: return mask(~as<I32>(a.high), ~as<I32>(a.low), a.axes);
        case Op::Select: {
            const I32 certain = as<I32>(a.low), possible = as<I32>(a.high);
            const auto choose = [&](auto first, auto either, auto second) __attribute__((always_inline)) {
                return select(certain, first, select(possible, either, second));
            };
            result = {choose(b.low, min(b.low, c.low), c.low), choose(b.high, max(b.high, c.high), c.high),
                      choose(b.axes, (a.axes & int32_t(kAlongBoth)) | b.axes | c.axes, c.axes)};
            break;
        }
        default: return unknown();
    }
    return settled(result);
}

// The vectors of one register.
class Cursor {
public:
    VITRINE_INLINE Cursor(uint8_t* workspace, uint32_t offset, uint32_t count)
        : register_(IntervalRegister::at(workspace, offset)), highs_(count) {}

    VITRINE_INLINE Interval read(ptrdiff_t lane) const {
        return {load<F32>(register_.bounds + lane), load<F32>(register_.bounds + highs_ + lane),
                load<I32>(register_.axes + lane)};
    }
    VITRINE_INLINE void write(ptrdiff_t lane, Interval value) const {
        store(register_.bounds + lane, value.low);
        store(register_.bounds + highs_ + lane, value.high);
        store(register_.axes + lane, value.axes);
    }

private:
    IntervalRegister& register_;
    ptrdiff_t highs_;
};

void boundLinear(const shader::Stage& stage, const uint8_t* words, uint8_t* workspace, uint32_t count) {
    const auto& terms = *reinterpret_cast<const shader::LinearTerms*>(words + stage.operands[0]);
    for (uint32_t lane = 0; lane < count; lane += kLanes) {
        Interval sum = exactly(splat(terms.constant));
        for (uint32_t i = 0; i < stage.operands[1]; ++i) {
            const Interval term = Cursor(workspace, terms.registers[i], count).read(lane);
            const F32 weight = splat(terms.weights[i]);
            const I32 flips = weight < 0.0F;
            sum = {mulAdd(select(flips, term.high, term.low), weight, sum.low),
                   mulAdd(select(flips, term.low, term.high), weight, sum.high), sum.axes | term.axes};
        }
        Cursor(workspace, stage.result, count).write(lane, settled(sum));
    }
}

}  // namespace

void boundCells(const shader::RowProgram& program, uint8_t* workspace, uint32_t count) {
    VITRINE_ASSERT(count % kLanes == 0 && count <= IntervalRegister::kMaxCells && !program.samples &&
                   !program.needsBlocks);
    const shader::StageMeaning* meaning = program.meanings;
    for (const shader::Stage& stage : program.stages) {
        const auto [op, form, isJump] = *meaning++;
        if (isJump) continue;
        if (op == Op::Linear) {
            boundLinear(stage, program.words, workspace, count);
            continue;
        }
        if (op == Op::Undefined) {
            for (uint32_t lane = 0; lane < count; lane += kLanes)
                Cursor(workspace, stage.result, count).write(lane, unknown());
            continue;
        }
        // An operand that the stage lacks is offset zero, which is some register, and is not looked at.
        for (uint32_t lane = 0; lane < count; lane += kLanes) {
            const auto operand = [&, constants = form ](int i) __attribute__((always_inline)) {
                return constants >> i & 1 ? exactly(splat(load<float>(program.words + stage.operands[i])))
                                          : Cursor(workspace, stage.operands[i], count).read(lane);
            };
            Cursor(workspace, stage.result, count)
                .write(lane, evaluate(op, stage.run, operand(0), operand(1), operand(2)));
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
