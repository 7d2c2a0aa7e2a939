#include <span>
#include <utility>

#include "raster/base/constant_registers.h"
#include "raster/geometry/projection.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

constexpr uint32_t kHeaderWords = sizeof(Vertex) / 4;

// The places of a record's words.
enum Word : uint32_t { kTint, kSpriteOffset, kX, kY, kDepth, kInverseW };

VITRINE_INLINE I32 flagIf(I32 condition, VertexFlag flag) { return condition & int32_t(flag); }

void projectPositions(const Projection projection, const VertexColumns& columns, uint32_t count, Register* header,
                      uint32_t* flags) {
    // Room for the clipper's rounding, which puts vertices on the guard band itself.
    constexpr float kLimit = kGuardBand + 200;
    const int32_t checked = projection.clipsDepth ? -1 : ~int32_t(kBeforeView | kBeyondView);
    const auto [xs, ys, zs, ws] = columns.position;
    for (size_t i = 0; i < count; i += kLanes) {
        const auto x = load<F32>(xs + i), y = load<F32>(ys + i), z = load<F32>(zs + i), w = load<F32>(ws + i);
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
        store(header[kX].i + i, roundSmall(pixelX * float(kSubpixels)));
        store(header[kY].i + i, roundSmall(pixelY * float(kSubpixels)));
        store(header[kDepth].f + i, toViewport(z, 2));
        store(header[kInverseW].f + i, inverseW);
    }
}

void packTints(const TintRecipe& recipe, const VertexColumns& columns, uint32_t count, Register& tints,
               uint32_t* flags) {
    const float* varyings[4];
    F32 scales[4];
#pragma GCC unroll 4
    for (int byte = 0; byte < 4; ++byte) {
        varyings[byte] = recipe.varying[byte] == TintRecipe::kNone ? kOnes.f : columns.varyings[recipe.varying[byte]];
        scales[byte] = splat(recipe.constant[byte] * 255);
    }
    const float* colourFactors = recipe.timesVaryingAlpha ? varyings[3] : kOnes.f;
    for (size_t i = 0; i < count; i += kLanes) {
        U32 packed{}, all{};
#pragma GCC unroll 4
        for (int byte = 0; byte < 4; ++byte) {
            const F32 value = load<F32>(varyings[byte] + i) * scales[byte];
            const U32 whole = as<U32>(roundSmall(byte < 3 ? value * load<F32>(colourFactors + i) : value));
            all |= whole;
            packed |= whole << (8 * byte);
        }
        store(tints.u + i, packed);
        store(flags + i, load<I32>(flags + i) | flagIf(all > 255U, kTintDoesNotFit));
    }
}

void findSpriteOffsets(TexelRecipe recipe, const VertexColumns& columns, uint32_t count, Register* header) {
    const float *us = columns.varyings[recipe.varying[0]], *vs = columns.varyings[recipe.varying[1]];
    for (size_t i = 0; i < count; i += kLanes) {
        // In subpixels, and one further on, so that within one of a whole texel the low bits are 0, 1 or 2.
        const auto offsetOf = [&](const float* coordinates, int axis) {
            const F32 steps = load<F32>(coordinates + i) * (recipe.scale[axis] * kSubpixels);
            return as<U32>(roundSmall(clamp(steps, -0x1p22F, 0x1p22F))) - load<U32>(header[kX + axis].u + i) + 1U;
        };
        const U32 across = offsetOf(us, 0), down = offsetOf(vs, 1);
        const I32 whole = max(across & 0xffU, down & 0xffU) <= 2U;
        store(header[kSpriteOffset].u + i,
              select(whole, (across >> 8 & 0xffffU) | down >> 8 << 16, splat(kNotASprite)));
    }
}

// Two 32-bit multiplicative hashes, since vectors have no 64-bit multiply. The factors are odd, with well-mixed bits.
template <int Vectors>
void digest(std::span<const float* const> words, size_t count, uint32_t* const (&digests)[2]) {
    for (size_t i = 0; i < count; i += size_t(Vectors) * kLanes) {
        // `second` takes in every state of `first`, so both must collide by separate chances.
        U32 first[Vectors]{}, second[Vectors]{};
        for (const float* word : words) {
#pragma GCC unroll 4
            for (int n = 0; n < Vectors; ++n) {
                first[n] = (first[n] ^ load<U32>(word + i + n * kLanes)) * 0x9e3779b1U;
                first[n] ^= first[n] >> 15;
                second[n] = first[n] + second[n] * 0x85ebca6bU;
                second[n] += second[n] >> 13;
            }
        }
#pragma GCC unroll 4
        for (int n = 0; n < Vectors; ++n) {
            store(digests[0] + i + n * kLanes, first[n]);
            store(digests[1] + i + n * kLanes, second[n]);
        }
    }
}

// Writes four columns as four neighbouring words of each record.
void writeRecords(const float* const* words, size_t count, uint8_t* records, size_t stride) {
    const float *first = words[0], *second = words[1], *third = words[2], *fourth = words[3];
    for (size_t i = 0; i < count; i += 4) {
        Quad rows[4]{load<Quad>(first + i), load<Quad>(second + i), load<Quad>(third + i), load<Quad>(fourth + i)};
        transpose(rows);
#pragma GCC unroll 4
        for (const Quad& row : rows) store(std::exchange(records, records + stride), row);
    }
}

}  // namespace

void project(const Projection& projection, const VertexColumns& columns, uint32_t count, const ProjectedVertices& out) {
    Register header[kHeaderWords];
    projectPositions(projection, columns, count, header, out.flags);
    if (projection.tint) packTints(*projection.tint, columns, count, header[kTint], out.flags);
    if (projection.texels) findSpriteOffsets(*projection.texels, columns, count, header);

    const float* words[kHeaderWords + kMaxVaryings + 3];
    const uint32_t used = kHeaderWords + projection.varyingCount, padded = projection.stride / 4;
    words[kTint] = projection.tint ? header[kTint].f : kZeros.f;
    words[kSpriteOffset] = projection.texels ? header[kSpriteOffset].f : kZeros.f;
    for (uint32_t i = kX; i < kHeaderWords; ++i) words[i] = header[i].f;
    for (uint32_t i = kHeaderWords; i < padded; ++i)
        words[i] = i < used ? columns.varyings[i - kHeaderWords] : kZeros.f;
    // The words before the position follow from the rest and the draw.
    (count <= kLanes ? digest<1> : digest<kLaneStep / kLanes>)({words + kX, used - kX}, count, out.digests);
    for (uint32_t i = 0; i < padded; i += 4) writeRecords(words + i, count, out.records + 4 * i, projection.stride);
}

}  // namespace vitrine::raster::VITRINE_ISA
