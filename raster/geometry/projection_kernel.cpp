#include "raster/base/register.h"
#include "raster/geometry/projection.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

constexpr uint32_t kHeaderWords = sizeof(Vertex) / 4;

VITRINE_INLINE I32 flagIf(I32 condition, VertexFlag flag) { return condition & int32_t(flag); }

void projectPositions(const Projection& projection, const VertexColumns& columns, uint32_t count, Register* header,
                      uint32_t* flags) {
    // Room for the clipper's rounding, which puts vertices on the guard band itself.
    constexpr float kLimit = kGuardBand + 200;
    const int32_t checked = projection.clipsDepth ? -1 : ~int32_t(kBeforeView | kBeyondView);
    for (uint32_t i = 0; i < count; i += kLanes) {
        const auto x = load<F32>(columns.position[0] + i), y = load<F32>(columns.position[1] + i);
        const auto z = load<F32>(columns.position[2] + i), w = load<F32>(columns.position[3] + i);
        const F32 inverseW = divide(splat(1.0F), w);
        const auto toViewport = [&](F32 value, int axis) {
            return mulAdd(value * inverseW, splat(projection.scale[axis]), splat(projection.offset[axis]));
        };
        const F32 pixelX = toViewport(x, 0), pixelY = toViewport(y, 1);
        const I32 projectable = (abs(pixelX) <= kLimit) & (abs(pixelY) <= kLimit) & (inverseW > 0.0F);
        store(flags + i,
              checked & (flagIf(x < -w, kLeftOfView) | flagIf(x > w, kRightOfView) | flagIf(y < -w, kAboveView) |
                         flagIf(y > w, kBelowView) | flagIf(z < 0.0F, kBeforeView) | flagIf(z > w, kBeyondView) |
                         flagIf(~projectable, kUnprojectable)));
        store(header[0].i + i, roundToInt(pixelX * float(kSubpixels)));
        store(header[1].i + i, roundToInt(pixelY * float(kSubpixels)));
        store(header[2].f + i, toViewport(z, 2));
        store(header[3].f + i, inverseW);
    }
}

void packTints(const TintRecipe& recipe, const VertexColumns& columns, uint32_t count, Register& tints,
               uint32_t* flags) {
    for (uint32_t i = 0; i < count; i += kLanes) {
        const auto varying = [&](int byte) {
            const uint8_t index = recipe.varying[byte];
            return index == TintRecipe::kNone ? splat(1.0F) : load<F32>(columns.varyings[index] + i);
        };
        const F32 colourScale = recipe.timesVaryingAlpha ? varying(3) * 255.0F : splat(255.0F);
        I32 packed{}, fits = splat(-1);
#pragma GCC unroll 4
        for (int byte = 0; byte < 4; ++byte) {
            const F32 value = varying(byte) * recipe.constant[byte] * (byte < 3 ? colourScale : splat(255.0F));
            fits &= abs(value - 127.5F) < 127.99F;
            packed |= as<I32>(as<U32>(roundToInt(value)) << (8 * byte));
        }
        store(tints.i + i, packed);
        store(flags + i, load<I32>(flags + i) | flagIf(~fits, kTintDoesNotFit));
    }
}

void digest(const float* const* words, uint32_t wordCount, uint32_t count, uint32_t* const (&digests)[2]) {
    for (uint32_t i = 0; i < count; i += kLanes) {
        // `second` takes in every state of `first`, so both must collide by separate chances.
        U32 first = splat(0x85a308d3U), second = splat(0x13198a2eU);
        for (uint32_t word = 0; word < wordCount; ++word) {
            first = (first ^ load<U32>(words[word] + i)) * 0x9e3779b1U;
            first ^= first >> 15;
            second = (second + first) * 0x85ebca6bU;
            second ^= second >> 13;
        }
        store(digests[0] + i, first);
        store(digests[1] + i, second);
    }
}

using Four = uint32_t __attribute__((vector_size(16)));

template <int A, int B, int C, int D>
VITRINE_INLINE Four pick(Four first, Four second) {
#if defined(__clang__)
    return __builtin_shufflevector(first, second, A, B, C, D);
#else
    return __builtin_shuffle(first, second, Four{A, B, C, D});
#endif
}

// Writes four columns as four neighbouring words of each record.
void transpose(const float* const* words, uint32_t count, uint8_t* records, size_t stride) {
    const float *first = words[0], *second = words[1], *third = words[2], *fourth = words[3];
    for (uint32_t i = 0; i < count; i += 4, records += 4 * stride) {
        const auto a = load<Four>(first + i), b = load<Four>(second + i);
        const auto c = load<Four>(third + i), d = load<Four>(fourth + i);
        const Four lowAc = pick<0, 4, 1, 5>(a, c), highAc = pick<2, 6, 3, 7>(a, c);
        const Four lowBd = pick<0, 4, 1, 5>(b, d), highBd = pick<2, 6, 3, 7>(b, d);
        store(records, pick<0, 4, 1, 5>(lowAc, lowBd));
        store(records + stride, pick<2, 6, 3, 7>(lowAc, lowBd));
        store(records + 2 * stride, pick<0, 4, 1, 5>(highAc, highBd));
        store(records + 3 * stride, pick<2, 6, 3, 7>(highAc, highBd));
    }
}

}  // namespace

void project(const Projection& projection, const VertexColumns& columns, uint32_t count, const ProjectedVertices& out) {
    Register header[kHeaderWords];
    projectPositions(projection, columns, count, header, out.flags);
    if (projection.tint) packTints(*projection.tint, columns, count, header[4], out.flags);

    const float* words[kHeaderWords + kMaxVaryings + 3];
    const uint32_t used = kHeaderWords + projection.varyingCount, padded = projection.stride / 4;
    for (uint32_t i = 0; i < 4; ++i) words[i] = header[i].f;
    words[4] = header[projection.tint ? 4 : 0].f;
    for (uint32_t i = kHeaderWords; i < padded; ++i) {
        words[i] = i < used ? columns.varyings[i - kHeaderWords] : header[0].f;
    }
    digest(words, used, count, out.digests);
    for (uint32_t i = 0; i < padded; i += 4) transpose(words + i, count, out.records + 4 * i, projection.stride);
}

}  // namespace vitrine::raster::VITRINE_ISA
