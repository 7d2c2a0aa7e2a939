#include "raster/output/quad_walk.h"
#include "raster/output/stages.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Depths are compared as the integers that they are stored as: floats in 0..1 have the same order.
template <uint32_t Bits>
struct DepthCode {
    static constexpr uint32_t kBytes = Bits == 16 ? 2 : 4;
    static constexpr uint32_t kMask = UINT32_MAX >> (32 - std::min(Bits, 31U));

    VITRINE_INLINE static I32 of(F32 depth) {
        return Bits == 32 ? as<I32>(clamp(depth, 0, 1)) : toUnorm(depth, float(kMask));
    }
    VITRINE_INLINE static I32 stored(U32 texels) { return as<I32>(Bits == 16 ? texels : texels & kMask); }
};

template <uint32_t Bits>
void testDepth(const DepthStencilState& state, const Surface& surface, const Register* const* depths,
               QuadBatch& batch) {
    using Code = DepthCode<Bits>;
    const Comparison compare(state.depthCompare);
    const I32 writes = splat(state.depthWrite ? -1 : 0);
    for (uint32_t sample = 0; sample < surface.samples; ++sample) {
        const Register& depth = *depths[sample];
        const U32 bit = splat(1U << sample);
        updateQuads<Code::kBytes>(
            surface, sample, batch, [&](auto lanes, U32 old) __attribute__((always_inline)) {
                const I32 code = Code::of(as<F32>(lanes.of(depth)));
                const U32 coverage = lanes.of(batch.coverage) & (as<U32>(compare(code, Code::stored(old))) | ~bit);
                lanes.set(batch.coverage, coverage);
                return select(((coverage & bit) != 0) & writes, as<U32>(code), old);
            });
    }
}

// The lanes that pass, of which the covered ones are written.
template <uint32_t Bits>
I32 testDepthOf(const DepthStencilState& state, const Surface& surface, const Fragments& fragments, F32 depth) {
    const I32 code = DepthCode<Bits>::of(depth);
    const I32 stored = DepthCode<Bits>::stored(fragments.read(surface).words[0]);
    const I32 passed = Comparison(state.depthCompare)(code, stored) & fragments.covered;
    if (state.depthWrite) fragments.write(surface, passed, {{as<U32>(code)}});
    return passed;
}

I32 applyStencilOp(VkStencilOp op, I32 value, uint32_t reference) {
    switch (op) {
        case VK_STENCIL_OP_ZERO: return I32{};
        case VK_STENCIL_OP_REPLACE: return splat(int32_t(reference));
        case VK_STENCIL_OP_INCREMENT_AND_CLAMP: return min(value + 1, splat(255));
        case VK_STENCIL_OP_DECREMENT_AND_CLAMP: return max(value - 1, I32{});
        case VK_STENCIL_OP_INVERT: return ~value;
        case VK_STENCIL_OP_INCREMENT_AND_WRAP: return value + 1;
        case VK_STENCIL_OP_DECREMENT_AND_WRAP: return value - 1;
        default: return value;
    }
}

void updateStencil(const VkStencilOpState& face, const Surface& stencil, const Fragments& fragments, I32 old,
                   I32 stencilPassed, I32 bothPassed) {
    const auto after = [&](VkStencilOp op) { return applyStencilOp(op, old, face.reference); };
    const I32 result =
        select(bothPassed, after(face.passOp), select(stencilPassed, after(face.depthFailOp), after(face.failOp)));
    const I32 value = select(splat(int32_t(face.writeMask & 0xff)), result, old);
    const I32 changed = fragments.covered & (value != old);
    if (any(changed)) fragments.write(stencil, changed, {{as<U32>(value)}});
}

void testStencilThenDepth(const DepthStencilState& state, const Surface* depth, const Surface& stencil,
                          const Register* const* depths, QuadBatch& batch) {
    const uint32_t bits = depth ? formatOf(depth->format).bits[0] : 0;
    const auto depthTest = bits == 16 ? testDepthOf<16> : bits == 24 ? testDepthOf<24> : testDepthOf<32>;
    forEachCovered(batch, stencil.samples, [&](const Fragments& fragments) {
        const VkStencilOpState& face = fragments.run.frontFacing ? state.front : state.back;
        const auto compareMask = int32_t(face.compareMask & 0xff);
        const I32 old = as<I32>(fragments.read(stencil).words[0]);
        Fragments survivors = fragments;
        survivors.covered &=
            Comparison(face.compareOp)(splat(int32_t(face.reference) & compareMask), old & compareMask);
        I32 passed = survivors.covered;
        if (depth && any(passed)) {
            passed = depthTest(state, *depth, survivors, load<F32>(depths[fragments.sample]->f + fragments.lane));
        }
        if (face.writeMask & 0xff) updateStencil(face, stencil, fragments, old, survivors.covered, passed);
        int32_t* coverage = batch.coverage.i + fragments.lane;
        store(coverage, load<I32>(coverage) & ~(fragments.covered & ~passed & 1 << fragments.sample));
    });
}

}  // namespace

void testDepthStencil(const DepthStencilState& state, const Surface& depth, const Surface& stencil,
                      const Register* const* depths, QuadBatch& batch) {
    const bool testsDepth = state.depthTest && depth.data;
    if (state.stencilTest && stencil.data) {
        return testStencilThenDepth(state, testsDepth ? &depth : nullptr, stencil, depths, batch);
    }
    if (!testsDepth) return;
    if (depth.format == VK_FORMAT_D16_UNORM) return testDepth<16>(state, depth, depths, batch);
    if (depth.format == VK_FORMAT_D32_SFLOAT) return testDepth<32>(state, depth, depths, batch);
    testDepth<24>(state, depth, depths, batch);
}

}  // namespace vitrine::raster::VITRINE_ISA
