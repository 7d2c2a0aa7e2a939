// Turns each function of arithmetic.h into loops over a batch, one for each form of its operands.
#include <utility>

#include "raster/base/stepping.h"
#include "raster/shader/stages/arithmetic.h"
#include "raster/shader/stages/stage.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

using shader::Batch;
using shader::Op;
using shader::Stage;

// Passes as many operands as the function takes, each as the type that it wants.
template <class Result, class A>
VITRINE_INLINE U32 call(Result (*function)(A), U32 a, U32, U32) {
    return as<U32>(function(as<A>(a)));
}

template <class Result, class A, class B>
VITRINE_INLINE U32 call(Result (*function)(A, B), U32 a, U32 b, U32) {
    return as<U32>(function(as<A>(a), as<B>(b)));
}

template <class Result, class A, class B, class C>
VITRINE_INLINE U32 call(Result (*function)(A, B, C), U32 a, U32 b, U32 c) {
    return as<U32>(function(as<A>(a), as<B>(b), as<C>(c)));
}

template <Op Operation>
U32 compute(U32 a, U32 b, U32 c);

#define VITRINE_COMPUTE(name, ...)                              \
    template <>                                                 \
    VITRINE_INLINE U32 compute<Op::name>(U32 a, U32 b, U32 c) { \
        return call(op##name, a, b, c);                         \
    }
VITRINE_ARITHMETIC_OPS(VITRINE_COMPUTE)
#undef VITRINE_COMPUTE

// One operand of a stage, read `Count` vectors at a time.
template <Op Operation, uint32_t Form, int Index, int Count>
class Operand {
public:
    VITRINE_INLINE Operand(const Stage* stage, const Batch& batch) {
        if constexpr (kIsUsed && kIsUniform) {
            vectors_[0] = splat(load<uint32_t>(batch.bound + stage->operands[Index]));
        } else if constexpr (kIsUsed) {
            next_ = batch.workspace + stage->operands[Index];
        }
    }

    VITRINE_INLINE void read() {
        if constexpr (kIsUsed && !kIsUniform) loadEachNext(next_, vectors_);
    }

    VITRINE_INLINE U32 operator[](int i) const { return vectors_[kIsUniform ? 0 : i]; }

private:
    static constexpr bool kIsUsed = Index < shader::traitsOf(Operation).operands;
    static constexpr bool kIsUniform = (Form >> Index & 1) != 0;

    const uint8_t* next_ = nullptr;
    U32 vectors_[Count]{};
};

// The result may be one of the operands, so each step reads all that it needs before it writes.
template <Op Operation, uint32_t Form>
const Stage* runStage(const Stage* stage, Batch& batch) {
    constexpr int kCount = shader::traitsOf(Operation).usage == shader::Usage::Rare ? 1 : kLaneStep / kLanes;
    Operand<Operation, Form, 0, kCount> a(stage, batch);
    Operand<Operation, Form, 1, kCount> b(stage, batch);
    Operand<Operation, Form, 2, kCount> c(stage, batch);
    uint8_t* result = batch.workspace + stage->result;
    const uint8_t* const end = result + batch.lanes * sizeof(uint32_t);
    do {
        a.read();
        b.read();
        c.read();
        U32 values[kCount];
#pragma GCC unroll 4
        for (int i = 0; i < kCount; ++i) values[i] = compute<Operation>(a[i], b[i], c[i]);
        storeEachNext(result, values);
    } while (result < end);
    return stage + 1;
}

template <Op Operation, uint32_t Form = 0>
VITRINE_INLINE shader::StageFunction stageInForm(uint32_t form) {
    if constexpr (shader::hasForm(Operation, Form)) {
        if (form == Form) return runStage<Operation, Form>;
    }
    if constexpr (Form < 6) return stageInForm<Operation, Form + 1>(form);
    return nullptr;
}

shader::StageFunction findStage(Op op, uint32_t form) {
    switch (op) {
#define VITRINE_CASE(name, ...) \
    case Op::name: return stageInForm<Op::name>(form);
        VITRINE_ARITHMETIC_OPS(VITRINE_CASE)
#undef VITRINE_CASE
        default: return nullptr;
    }
}

template <Op Operation>
uint32_t runScalar(uint32_t a, uint32_t b, uint32_t c) {
    return compute<Operation>(splat(a), splat(b), splat(c))[0];
}

shader::ScalarFunction findScalar(Op op) {
#define VITRINE_SCALAR(name, ...) runScalar<Op::name>,
    static constexpr shader::ScalarFunction kFunctions[]{VITRINE_ARITHMETIC_OPS(VITRINE_SCALAR)};
#undef VITRINE_SCALAR
    return kFunctions[uint8_t(op)];
}

// Lanes past the batch hold anything, so they must not keep a loop going.
const Stage* jumpIfNone(const Stage* stage, Batch& batch) {
    const Register& mask = batch.at(stage->operands[0]);
    const auto lanes = int32_t(batch.lanes);
    for (int32_t lane = 0; lane < lanes; lane += kLanes) {
        if (any(load<I32>(mask.i + lane) & (laneIndex() < lanes - lane))) return stage + 1;
    }
    return stage + stage->result;
}

}  // namespace

const shader::ArithmeticKernels& arithmeticKernels() {
    static constexpr shader::ArithmeticKernels kKernels{findStage, findScalar, jumpIfNone};
    return kKernels;
}

}  // namespace vitrine::raster::VITRINE_ISA
