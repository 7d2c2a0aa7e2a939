// The depth and stencil tests of a batch of quads.
#include "raster/blend/stencil_test.h"
#include "raster/fragment/output_loops.h"
#include "raster/fragment/quad_walk.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Depths are compared as the integers that they are stored as: floats in 0..1 have the same order.
template <uint32_t Bits>
struct DepthCode {
    static constexpr uint32_t kBytes = Bits == 16 ? 2 : 4;
    static constexpr uint32_t kMask = UINT32_MAX >> (32 - std::min(Bits, 31U));

    VITRINE_INLINE static I32 of(F32 depth) {
        return Bits == 32 ? as<I32>(clamp(depth, 0.0F, 1.0F)) : toUnorm(depth, float(kMask));
    }
    VITRINE_INLINE static I32 stored(U32 texels) { return as<I32>(Bits == 16 ? texels : texels & kMask); }
};

template <uint32_t Bits>
void testDepth(const DepthStencilState& state, const Pixmap& pixmap, const Register* const* depths, QuadBatch& batch) {
    using Code = DepthCode<Bits>;
    const Comparison compare(state.depthCompare);
    for (uint32_t sample = 0; sample < pixmap.samples; ++sample) {
        const Register& depth = *depths[sample];
        const U32 bit = splat(1U << sample);
        // No coverage has the top bit.
        const U32 writtenBit = state.depthWrite ? bit : splat(1U << 31);
        updateQuads<Code::kBytes>(
            pixmap, sample, batch, [&](auto lanes, U32 old) __attribute__((always_inline)) {
                const I32 code = Code::of(as<F32>(lanes.of(depth)));
                const U32 coverage = lanes.of(batch.coverage) & (as<U32>(compare(code, Code::stored(old))) | ~bit);
                lanes.set(batch.coverage, coverage);
                return select(hasBit(coverage, writtenBit), as<U32>(code), old);
            });
    }
}

// The lanes that pass, of which the covered ones are written.
template <uint32_t Bits>
I32 testDepthOf(const DepthStencilState& state, const Pixmap& pixmap, const Fragments& fragments, F32 depth) {
    const I32 code = DepthCode<Bits>::of(depth);
    const I32 stored = DepthCode<Bits>::stored(fragments.read(pixmap).words[0]);
    const I32 passed = Comparison(state.depthCompare)(code, stored) & fragments.covered;
    if (state.depthWrite) fragments.write(pixmap, passed, {{as<U32>(code)}});
    return passed;
}

// Back, then front.
using StencilFaces = const StencilFace[2];

template <bool Writes>
void testStencil(const StencilFaces& faces, const Pixmap& pixmap, QuadBatch& batch) {
    for (uint32_t sample = 0; sample < pixmap.samples; ++sample) {
        const U32 bit = splat(1U << sample);
        updateQuads<1>(
            pixmap, sample, batch, [&](auto lanes, U32 old) __attribute__((always_inline)) {
                const StencilFace& face = faces[lanes.frontFacing];
                const U32 coverage = lanes.of(batch.coverage);
                const I32 passed = face.test(as<I32>(old));
                lanes.set(batch.coverage, coverage & (as<U32>(passed) | ~bit));
                if (!Writes) return old;
                return select(hasBit(coverage, bit), as<U32>(face.updated(as<I32>(old), passed, passed)), old);
            });
    }
}

void testBothTogether(const DepthStencilState& state, const StencilFaces& faces, const Pixmap& depth,
                      const Pixmap& stencil, const Register* const* depths, QuadBatch& batch) {
    const uint32_t bits = formatOf(depth.format).bits[0];
    const auto depthTest = bits == 16 ? testDepthOf<16> : bits == 24 ? testDepthOf<24> : testDepthOf<32>;
    forEachCovered(batch, stencil.samples, [&](const Fragments& fragments) {
        const StencilFace& face = faces[fragments.run.frontFacing];
        const I32 old = as<I32>(fragments.read(stencil).words[0]);
        Fragments survivors = fragments;
        survivors.covered &= face.test(old);
        const I32 passed = depthTest(state, depth, survivors, load<F32>(depths[fragments.sample]->f + fragments.lane));
        fragments.write(stencil, fragments.covered, {{as<U32>(face.updated(old, survivors.covered, passed))}});
        int32_t* coverage = batch.coverage.i + fragments.lane;
        store(coverage, load<I32>(coverage) & ~(fragments.covered & ~passed & 1 << fragments.sample));
    });
}

}  // namespace

void testDepthStencil(const DepthStencilState& state, const Pixmap& depth, const Pixmap& stencil,
                      const Register* const* depths, QuadBatch& batch) {
    const bool testsDepth = state.depthTest && depth.data;
    if (state.stencilTest && stencil.data) {
        const StencilFaces faces{StencilFace(state.back), StencilFace(state.front)};
        // Otherwise the whole batch can take one test after the other.
        if (testsDepth && (faces[0].dependsOnDepth() || faces[1].dependsOnDepth())) {
            return testBothTogether(state, faces, depth, stencil, depths, batch);
        }
        (faces[0].writes() || faces[1].writes() ? testStencil<true> : testStencil<false>)(faces, stencil, batch);
    }
    if (!testsDepth) return;
    if (depth.format == VK_FORMAT_D16_UNORM) return testDepth<16>(state, depth, depths, batch);
    if (depth.format == VK_FORMAT_D32_SFLOAT) return testDepth<32>(state, depth, depths, batch);
    testDepth<24>(state, depth, depths, batch);
}

}  // namespace vitrine::raster::VITRINE_ISA
