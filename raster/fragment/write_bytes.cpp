// Writes a batch of quads onto 8888 and 565, with the source packed in the order of the target's bytes.
#include "raster/blend/float_blend.h"
#include "raster/blend/integer_blend.h"
#include "raster/fragment/output_loops.h"
#include "raster/fragment/quad_walk.h"
#include "raster/image/pixels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// The shader's results, in the order of a pixel's bytes.
struct Source {
    const Register *first, *second, *third, *alpha;

    template <class Lanes>
    VITRINE_INLINE Colour floats(Lanes lanes) const {
        return {{as<F32>(lanes.of(*first)), as<F32>(lanes.of(*second)), as<F32>(lanes.of(*third)),
                 as<F32>(lanes.of(*alpha))}};
    }

    template <class Lanes>
    VITRINE_INLINE Pixels pixels(Lanes lanes) const {
        const Colour colour = floats(lanes);
        return packUnorm8(colour.channels[0], colour.channels[1], colour.channels[2], colour.channels[3]);
    }
};

struct Job {
    ByteBlend blend;
    Source source;
    const Pixmap& target;
    const QuadBatch& batch;
};

// Looking up through memory is cheaper than moving each lane out of a vector and back.
void packSrgb(const Source& source, uint32_t lanes, Register& pixels) {
    Register indices[3];
    for (size_t lane = 0; lane < lanes; lane += kLanes) {
        const Colour colour = source.floats(LaneGroup<kLanes>{lane});
#pragma GCC unroll 3
        for (int byte = 0; byte < 3; ++byte)
            store(indices[byte].i + lane, toUnorm(colour.channels[byte], kLargestLinear12));
        store(pixels.u + lane, as<U32>(toUnorm(colour.channels[3], 255)) << 24);
    }
    auto* to = reinterpret_cast<uint8_t*>(pixels.u);
#pragma GCC unroll 4
    for (size_t lane = 0; lane < lanes; ++lane) {
#pragma GCC unroll 3
        for (int byte = 0; byte < 3; ++byte) to[4 * lane + byte] = kSrgb.fromLinear12[indices[byte].u[lane]];
    }
}

// `blended(lanes, covered, old)` gives the new pixels, and leaves the old where not covered.
template <uint32_t Bytes, class Function>
VITRINE_INLINE void writePixels(const Job& job, Function blended) {
    const Register& coverage = job.batch.coverage;
    for (uint32_t sample = 0; sample < job.target.samples; ++sample) {
        const U32 bit = splat(1U << sample);
        updateQuads<Bytes>(
            job.target, sample, job.batch, [&](auto lanes, U32 texels) __attribute__((always_inline)) {
                const Pixels pixels =
                    blended(lanes, hasBit(lanes.of(coverage), bit), Bytes == 2 ? from565(texels) : texels);
                return Bytes == 2 ? to565(pixels) : pixels;
            });
    }
}

// The same, for a function that minds neither the coverage nor the write mask.
template <uint32_t Bytes, class Function>
VITRINE_INLINE void writeMasked(const Job& job, Function blended) {
    const I32 written = splat(int32_t(job.blend.writtenBits));
    writePixels<Bytes>(
        job, [&](auto lanes, I32 covered, Pixels old)
                 __attribute__((always_inline)) { return select(covered & written, blended(lanes, old), old); });
}

template <uint32_t Bytes>
[[gnu::noinline]] void replace(const Job& job) {
    writeMasked<Bytes>(
        job, [source = job.source](auto lanes, Pixels) __attribute__((always_inline)) { return source.pixels(lanes); });
}

// A weight of zero leaves a byte as it was, which does for both the coverage and the write mask.
template <uint32_t Bytes>
[[gnu::noinline]] void over(const Job& job) {
    const Source source = job.source;
    const Blender<BlendMode::Over> blend(job.blend);
    writePixels<Bytes>(
        job, [&](auto lanes, I32 covered, Pixels old)
                 __attribute__((always_inline)) { return blend(source.pixels(lanes) & as<U32>(covered), old); });
}

template <uint32_t Bytes>
[[gnu::noinline]] void premultiplied(const Job& job) {
    const Source source = job.source;
    const Blender<BlendMode::Premultiplied> blend(job.blend);
    writeMasked<Bytes>(
        job, [&](auto lanes, Pixels old) __attribute__((always_inline)) { return blend(source.pixels(lanes), old); });
}

template <uint32_t Bytes>
[[gnu::noinline]] void sum(const Job& job, const VkPipelineColorBlendAttachmentState& state, Pixels constant) {
    const Source source = job.source;
    const FactorBlender blend(state, constant);
    writeMasked<Bytes>(
        job, [&](auto lanes, Pixels old) __attribute__((always_inline)) { return blend(source.pixels(lanes), old); });
}

[[gnu::noinline]] void writeSrgb(const Job& job) {
    if (job.blend.mode != BlendMode::Replace) {
        return writeMasked<4>(
            job, [&](auto lanes, Pixels old)
                     __attribute__((always_inline)) { return blendSrgb(job.blend, job.source.floats(lanes), old); });
    }
    Register pixels;
    packSrgb(job.source, 4 * job.batch.quadCount, pixels);
    writeMasked<4>(
        job, [&](auto lanes, Pixels) __attribute__((always_inline)) { return lanes.of(pixels); });
}

}  // namespace

// Light adds up only when linear, so this is done in floats.
Pixels blendSrgb(const ByteBlend& blend, const Colour& source, Pixels old) {
    if (blend.mode == BlendMode::Replace) {
        return toSrgb8Quickly(source.channels[0]) | toSrgb8Quickly(source.channels[1]) << 8 |
               toSrgb8Quickly(source.channels[2]) << 16 | as<U32>(toUnorm(source.channels[3], 255)) << 24;
    }
    const F32 alpha = clamp(source.channels[3], 0.0F, 1.0F), rest = 1.0F - alpha;
    const F32 weight = blend.mode == BlendMode::Over ? alpha : splat(1.0F);
    const F32 newAlpha =
        blendChannel(VK_BLEND_OP_ADD, alpha, blend.fullAlpha ? splat(1.0F) : alpha, fromUnorm8(old >> 24), rest);
    Pixels pixels = as<U32>(toUnorm(newAlpha, 255)) << 24;
#pragma GCC unroll 3
    for (int byte = 0; byte < 3; ++byte) {
        const F32 light = blendChannel(VK_BLEND_OP_ADD, clamp(source.channels[byte], 0.0F, 1.0F), weight,
                                       fromSrgb8(byteAt(old, 8 * byte)), rest);
        pixels |= toSrgb8Quickly(light) << (8 * byte);
    }
    return pixels;
}

bool writeColourAsBytes(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask,
                        const float (&constants)[4], const Pixmap& target, const ColourRegisters& colour,
                        const QuadBatch& batch) {
    const Format& format = formatOf(target.format);
    if (!format.is8888() && !format.is565()) return false;
    const ByteBlend blend = classifyBlend(state, writeMask, format);
    const bool hasOwnKernel = blend.mode != BlendMode::Add && blend.mode != BlendMode::Other;
    if (!hasOwnKernel && (format.numeric == Numeric::Srgb || !isSumOfFactors(state))) return false;

    const int red = format.isBlueFirst() ? 2 : 0;
    const Job job{blend, {colour[red], colour[1], colour[2 - red], colour[3]}, target, batch};
    const bool wide = format.bytes == 4;
    if (format.numeric == Numeric::Srgb) {
        writeSrgb(job);
    } else if (blend.mode == BlendMode::Over) {
        wide ? over<4>(job) : over<2>(job);
    } else if (blend.mode == BlendMode::Premultiplied) {
        wide ? premultiplied<4>(job) : premultiplied<2>(job);
    } else if (blend.mode == BlendMode::Replace) {
        wide ? replace<4>(job) : replace<2>(job);
    } else {
        const Pixels constant =
            packUnorm8(splat(constants[red]), splat(constants[1]), splat(constants[2 - red]), splat(constants[3]));
        wide ? sum<4>(job, state, constant) : sum<2>(job, state, constant);
    }
    return true;
}

}  // namespace vitrine::raster::VITRINE_ISA
