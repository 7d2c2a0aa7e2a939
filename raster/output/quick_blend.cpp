// The whole batch is first packed to a byte a channel, in the target's order; then each run is blended in bytes.
#include "raster/image/pixels.h"
#include "raster/output/quad_walk.h"
#include "raster/output/stages.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

enum class Blend : uint8_t { Replace, Over, PremultipliedOver, Other };

struct Plan {
    Blend blend = Blend::Other;
    // Of a pixel of four bytes: those that change.
    uint32_t writtenBits = 0;
    // For Over: kAlphaByte where the source's alpha is not weighed by itself.
    uint32_t opaqueBits = 0;
};

Plan planFor(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const Format& format) {
    Plan plan;
    const uint32_t red = isBlueFirst(format) ? 16 : 0;
    const uint32_t shifts[4]{red, 8, 16 - red, 24};
    for (int channel = 0; channel < 4; ++channel) {
        if (format.bits[channel] && (writeMask >> channel & 1)) plan.writtenBits |= 0xffU << shifts[channel];
    }
    if (!state.blendEnable) return {Blend::Replace, plan.writtenBits};

    const VkBlendFactor source = state.srcAlphaBlendFactor, target = state.dstAlphaBlendFactor;
    if (state.alphaBlendOp == VK_BLEND_OP_ADD && source == VK_BLEND_FACTOR_ZERO && target == VK_BLEND_FACTOR_ONE) {
        plan.writtenBits &= ~kAlphaByte;
    }
    const auto alphaIsOver = [&](VkBlendFactor factor) {
        return !(plan.writtenBits & kAlphaByte) || (state.alphaBlendOp == VK_BLEND_OP_ADD && source == factor &&
                                                    target == VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA);
    };
    if (state.colorBlendOp != VK_BLEND_OP_ADD || state.dstColorBlendFactor != VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA) {
        return plan;
    }
    if (alphaIsOver(VK_BLEND_FACTOR_ONE)) plan.opaqueBits = kAlphaByte;
    if (state.srcColorBlendFactor == VK_BLEND_FACTOR_ONE && plan.opaqueBits) plan.blend = Blend::PremultipliedOver;
    if (state.srcColorBlendFactor == VK_BLEND_FACTOR_SRC_ALPHA &&
        (plan.opaqueBits || alphaIsOver(VK_BLEND_FACTOR_SRC_ALPHA))) {
        plan.blend = Blend::Over;
    }
    return plan;
}

// `bytes` are the channels in the order of a pixel's bytes.
void packLinear(const ColourRegisters& bytes, uint32_t lanes, Register& pixels) {
    const float *first = bytes[0]->f, *second = bytes[1]->f, *third = bytes[2]->f, *fourth = bytes[3]->f;
    for (size_t step = 0; step < lanes; step += kLaneStep) {
#pragma GCC unroll 4
        for (size_t offset = 0; offset < kLaneStep; offset += kLanes) {
            const size_t lane = step + offset;
            store(pixels.u + lane, packUnorm8(load<F32>(first + lane), load<F32>(second + lane),
                                              load<F32>(third + lane), load<F32>(fourth + lane)));
        }
    }
}

// Looking up through memory is cheaper than moving each lane out of a vector and back.
void packSrgb(const ColourRegisters& bytes, uint32_t lanes, Register& pixels) {
    Register indices[3];
    for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
#pragma GCC unroll 3
        for (int byte = 0; byte < 3; ++byte) {
            store(indices[byte].i + lane, toUnorm(load<F32>(bytes[byte]->f + lane), kLargestLinear12));
        }
        store(pixels.u + lane, as<U32>(toUnorm(load<F32>(bytes[3]->f + lane), 255)) << 24);
    }
    auto* to = reinterpret_cast<uint8_t*>(pixels.u);
#pragma GCC unroll 4
    for (size_t lane = 0; lane < lanes; ++lane) {
#pragma GCC unroll 3
        for (int byte = 0; byte < 3; ++byte) to[4 * lane + byte] = kSrgb.fromLinear12[indices[byte].u[lane]];
    }
}

// `blended(lanes, target)` gives the new pixels.
template <uint32_t Bytes, class Function>
VITRINE_INLINE void writePixels(const Plan& plan, const Surface& target, const QuadBatch& batch, Function blended) {
    const I32 written = splat(int32_t(plan.writtenBits));
    for (uint32_t sample = 0; sample < target.samples; ++sample) {
        const U32 bit = splat(1U << sample);
        updateQuads<Bytes>(
            target, sample, batch, [&](auto lanes, U32 texels) __attribute__((always_inline)) {
                const Pixels old = Bytes == 2 ? from565(texels) : texels;
                const Pixels pixels =
                    select(((lanes.of(batch.coverage) & bit) != 0) & written, blended(lanes, old), old);
                return Bytes == 2 ? to565(pixels) : pixels;
            });
    }
}

template <uint32_t Bytes, Blend Kind>
void blendBytes(const Plan& plan, const Surface& target, const Register& pixels, const QuadBatch& batch) {
    const Pixels opaque = splat(plan.opaqueBits);
    writePixels<Bytes>(
        plan, target, batch, [&](auto lanes, Pixels old) __attribute__((always_inline)) {
            const Pixels source = lanes.of(pixels);
            if (Kind == Blend::Over) return mix(old, source | opaque, spreadByte<3>(source));
            if (Kind == Blend::PremultipliedOver) return addSaturated(source, multiply(old, spreadByte<3>(~source)));
            return source;
        });
}

template <uint32_t Bytes>
auto byteBlender(Blend blend) {
    return blend == Blend::Replace ? blendBytes<Bytes, Blend::Replace>
           : blend == Blend::Over  ? blendBytes<Bytes, Blend::Over>
                                   : blendBytes<Bytes, Blend::PremultipliedOver>;
}

// Light adds up only when linear, so this is done in floats.
[[gnu::noinline]] Pixels overSrgb(const Plan& plan, const Colour& source, Pixels old) {
    const F32 alpha = clamp(source.channels[3], 0, 1), rest = 1.0F - alpha;
    const F32 weight = plan.blend == Blend::Over ? alpha : splat(1.0F);
    const F32 newAlpha = mulAdd(fromUnorm8(old >> 24), rest, plan.opaqueBits ? alpha : alpha * alpha);
    Pixels pixels = as<U32>(toUnorm(newAlpha, 255)) << 24;
#pragma GCC unroll 3
    for (int byte = 0; byte < 3; ++byte) {
        const F32 light = mulAdd(fromSrgb8(byteAt(old, 8 * byte)), rest, clamp(source.channels[byte], 0, 1) * weight);
        pixels |= toSrgb8Quickly(light) << (8 * byte);
    }
    return pixels;
}

void blendSrgb(const Plan& plan, const Surface& target, const ColourRegisters& bytes, const QuadBatch& batch) {
    writePixels<4>(
        plan, target, batch, [&](auto lanes, Pixels old) __attribute__((always_inline)) {
            const auto channel = [&](int byte) { return as<F32>(lanes.of(*bytes[byte])); };
            return overSrgb(plan, {{channel(0), channel(1), channel(2), channel(3)}}, old);
        });
}

}  // namespace

bool writeColourQuickly(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const Surface& target,
                        const ColourRegisters& colour, const QuadBatch& batch) {
    const Format& format = formatOf(target.format);
    if (!format.is8888() && !is565(format)) return false;
    const Plan plan = planFor(state, writeMask, format);
    if (plan.blend == Blend::Other) return false;

    const int red = isBlueFirst(format) ? 2 : 0;
    const ColourRegisters bytes{colour[red], colour[1], colour[2 - red], colour[3]};
    const bool isSrgb = format.numeric == Numeric::Srgb;
    if (isSrgb && plan.blend != Blend::Replace) {
        blendSrgb(plan, target, bytes, batch);
        return true;
    }
    Register pixels;
    (isSrgb ? packSrgb : packLinear)(bytes, 4 * batch.quadCount, pixels);
    (format.bytes == 4 ? byteBlender<4>(plan.blend) : byteBlender<2>(plan.blend))(plan, target, pixels, batch);
    return true;
}

}  // namespace vitrine::raster::VITRINE_ISA
