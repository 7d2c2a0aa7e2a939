// The one list of operations, from which the enumeration, the names and the kernel tables are made.
#pragma once

#include <cstdint>

// Functions of 32-bit scalars, each defined once in stages/arithmetic.h: X(name, operands, usage).
// A truth value is all ones or zero.
// clang-format off
#define VITRINE_ARITHMETIC_OPS(X) \
    X(Copy, 1, Common) \
    X(Add, 2, Commutative) X(Subtract, 2, Common) X(Multiply, 2, Commutative) X(Divide, 2, Common) \
    X(MultiplyAdd, 3, Common) X(Negate, 1, Common) X(Abs, 1, Common) X(AbsDifference, 2, Commutative) \
    X(Min, 2, Commutative) X(Max, 2, Commutative) X(Clamp, 3, Common) X(Mix, 3, Common) X(Smooth, 3, Common) \
    X(SumOfSquares, 2, Commutative) X(Sqrt, 1, Common) X(InverseSqrt, 1, Common) \
    X(Floor, 1, Common) X(Fract, 1, Common) X(Truncate, 1, Rare) X(RoundEven, 1, Rare) \
    X(Exp2, 1, Rare) X(Log2, 1, Rare) X(Sin, 1, Rare) X(Cos, 1, Rare) X(Atan2, 2, Rare) \
    X(DerivativeX, 1, Common) X(DerivativeY, 1, Common) \
    X(Equal, 2, Commutative) X(Less, 2, Common) X(LessOrEqual, 2, Common) \
    X(IntAdd, 2, Commutative) X(IntSubtract, 2, Common) X(IntMultiply, 2, Commutative) \
    X(SignedDivide, 2, Rare) X(UnsignedDivide, 2, Rare) \
    X(SignedMultiplyHigh, 2, Rare) X(UnsignedMultiplyHigh, 2, Rare) \
    X(SignedMin, 2, Rare) X(SignedMax, 2, Rare) X(UnsignedMin, 2, Rare) X(UnsignedMax, 2, Rare) \
    X(IntEqual, 2, Commutative) X(SignedLess, 2, Common) X(UnsignedLess, 2, Common) \
    X(ShiftLeft, 2, Common) X(ShiftRight, 2, Common) X(ShiftRightSigned, 2, Common) \
    X(And, 2, Commutative) X(Or, 2, Commutative) X(Xor, 2, Commutative) X(Not, 1, Common) X(Select, 3, Common) \
    X(BitCount, 1, Rare) X(BitReverse, 1, Rare) X(HighestBit, 1, Rare) \
    X(SignedToFloat, 1, Common) X(UnsignedToFloat, 1, Rare) X(FloatToSigned, 1, Common) X(FloatToUnsigned, 1, Rare) \
    X(FloatToHalf, 1, Rare) X(HalfToFloat, 1, Rare)

// The rest: X(name, least rate, effect). graph.h says what their operands are. The last two are only in
// specialised programs (specialize/residual.h).
#define VITRINE_OTHER_OPS(X) \
    X(Undefined, Constant, Pure) X(Constant, Constant, Pure) \
    X(Input, Varying, Pure) X(DrawValue, Uniform, Pure) X(LaneIndex, Varying, Pure) \
    X(Descriptor, Uniform, Pure) X(PushConstants, Uniform, Pure) X(Scratch, Uniform, Pure) X(Texels, Uniform, Pure) \
    X(Allocations, Uniform, Pure) \
    X(LoadConstant, Uniform, Pure) X(Load, Varying, Reads) X(Store, Varying, Writes) X(Atomic, Varying, Writes) \
    X(BufferSize, Varying, Pure) X(LevelCount, Varying, Pure) X(SampleCount, Varying, Pure) \
    X(Sample, Varying, Pure) X(QueryLevel, Varying, Pure) X(QuerySize, Varying, Pure) X(Fetch, Varying, Pure) \
    X(Locate, Varying, Pure) X(ReadTexel, Varying, Reads) X(WriteTexel, Varying, Writes) X(Channel, Varying, Pure) \
    X(Phi, Varying, Reads) X(LoopBegin, Varying, Writes) X(LoopEnd, Varying, Writes) \
    X(Linear, Varying, Pure) X(RowSample, Varying, Pure)
// clang-format on

namespace vitrine::raster::shader {

// How often a value can change: never, with each draw, or with each invocation.
enum class Rate : uint8_t { Constant, Uniform, Varying };

// Equal pure operations are one value. Those that write are kept even when nothing uses their result.
enum class Effect : uint8_t { Pure, Reads, Writes };

// Rare operations have one short loop over registers. The others have unrolled loops that also take uniform
// operands; a commutative one takes it second.
enum class Usage : uint8_t { Rare, Common, Commutative };

#define VITRINE_ENUMERATOR(name, ...) name,
enum class Op : uint8_t { VITRINE_ARITHMETIC_OPS(VITRINE_ENUMERATOR) VITRINE_OTHER_OPS(VITRINE_ENUMERATOR) };
#undef VITRINE_ENUMERATOR

struct OpTraits {
    uint8_t operands;
    Usage usage;
    Rate leastRate;
    Effect effect;
};

#define VITRINE_ARITHMETIC_TRAITS(name, operands, usage) {operands, Usage::usage, Rate::Constant, Effect::Pure},
#define VITRINE_OTHER_TRAITS(name, rate, effect) {0, Usage::Rare, Rate::rate, Effect::effect},
inline constexpr OpTraits kOpTraits[]{VITRINE_ARITHMETIC_OPS(VITRINE_ARITHMETIC_TRAITS)
                                          VITRINE_OTHER_OPS(VITRINE_OTHER_TRAITS)};
#undef VITRINE_ARITHMETIC_TRAITS
#undef VITRINE_OTHER_TRAITS

constexpr const OpTraits& traitsOf(Op op) { return kOpTraits[uint8_t(op)]; }
constexpr bool isArithmetic(Op op) { return op < Op::Undefined; }
constexpr bool isResource(Op op) { return op >= Op::Descriptor && op <= Op::Allocations; }
constexpr bool isImageAccess(Op op) { return op >= Op::Sample && op <= Op::WriteTexel; }

// An arithmetic operation on one value, for constant folding and uniform work.
using ScalarFunction = uint32_t (*)(uint32_t a, uint32_t b, uint32_t c);
using ScalarLookup = ScalarFunction (*)(Op op);

// In a form, bit n is set when operand n is one uniform word instead of a register.
constexpr bool hasForm(Op op, uint32_t form) {
    const OpTraits& traits = traitsOf(op);
    if (form == 0 || (op == Op::Copy && form == 1)) return true;
    if (traits.usage == Usage::Commutative) return form == 2;
    return traits.usage == Usage::Common && form < (1U << traits.operands) - 1;
}

// The operands of an image access. Those that it lacks are undefined.
enum ImageOperand : uint8_t {
    Image,
    ImageSampler,
    Coordinate,
    Level = Coordinate + 4,
    Reference,
    SampleIndex,
    GradientX,
    GradientY = GradientX + 3,
    WriteMask = GradientY + 3,
    Texel,
    Offset = Texel + 4,
    ImageOperandCount = Offset + 3,
};

// The immediate of a sample.
struct SampleMode {
    // A LevelSource.
    uint8_t levelSource = 0;
    int8_t gatherComponent = -1;
    // A 2D image of floats, and not an array.
    uint16_t isPlain2D = 0;
};

// The immediate of an atomic operation.
enum class AtomicKind : uint8_t {
    Exchange,
    CompareExchange,
    Add,
    SignedMin,
    UnsignedMin,
    SignedMax,
    UnsignedMax,
    And,
    Or,
    Xor
};

}  // namespace vitrine::raster::shader
