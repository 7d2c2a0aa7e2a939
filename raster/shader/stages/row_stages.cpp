#include "raster/shader/stages/row_stages.h"

#include "raster/base/stepping.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

using shader::Batch;
using shader::Stage;

// intervals.cpp bounds exactly this order of operations.
template <int Terms>
const Stage* linear(const Stage* stage, Batch& batch) {
    constexpr int kCount = kLaneStep / kLanes;
    const auto& terms = *reinterpret_cast<const shader::LinearTerms*>(batch.bound + stage->operands[0]);
    const F32 constant = splat(terms.constant);
    const uint8_t* next[Terms];
    F32 weights[Terms];
#pragma GCC unroll 4
    for (int term = 0; term < Terms; ++term) {
        next[term] = batch.workspace + terms.registers[term];
        weights[term] = splat(terms.weights[term]);
    }
    uint8_t* result = batch.workspace + stage->result;
    const uint8_t* const end = result + batch.lanes * sizeof(float);
    do {
        F32 sums[kCount], values[Terms][kCount];
#pragma GCC unroll 4
        for (int term = 0; term < Terms; ++term) loadEachNext(next[term], values[term]);
#pragma GCC unroll 4
        for (int term = 0; term < Terms; ++term) {
#pragma GCC unroll 4
            for (int i = 0; i < kCount; ++i)
                sums[i] = mulAdd(values[term][i], weights[term], term ? sums[i] : constant);
        }
        storeEachNext(result, sums);
    } while (result < end);
    return stage + 1;
}

const Stage* derivativeY(const Stage* stage, Batch& batch) {
    const float* from = batch.at(stage->operands[0]).f;
    float* to = batch.at(stage->result).f;
    const ptrdiff_t stride = batch.block->stride;
    for (const float* end = from + batch.lanes; from < end; from += 2 * stride, to += 2 * stride) {
        for (ptrdiff_t x = 0; x < stride; x += kLanes) {
            const F32 difference = load<F32>(from + stride + x) - load<F32>(from + x);
            store(to + x, difference);
            store(to + stride + x, difference);
        }
    }
    return stage + 1;
}

const Stage* sample(const Stage* stage, Batch& batch) {
    const auto& access = *reinterpret_cast<const shader::RowSampleAccess*>(batch.bound + stage->operands[0]);
    const auto result = [&](int byte) { return reinterpret_cast<float*>(batch.optional(access.results[byte])); };
    sampleRows(access.sampler, access.taps(), access.tapCount, *batch.block,
               {result(0), result(1), result(2), result(3)});
    return stage + 1;
}

}  // namespace

const shader::RowKernels& rowKernels() {
    static constexpr shader::RowKernels kKernels{{linear<1>, linear<2>, linear<3>, linear<4>}, derivativeY, sample};
    return kKernels;
}

}  // namespace vitrine::raster::VITRINE_ISA
