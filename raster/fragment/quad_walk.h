// Two ways to visit the pixels under a batch of quads, in order.
#pragma once

#include <algorithm>
#include <type_traits>

#include "raster/fragment/output_kernels.h"
#include "raster/image/codec.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {

#if VITRINE_LANES == 8
VITRINE_INLINE U32 joinQuads(Quad first, Quad second) {
    return __builtin_shufflevector(first, second, 0, 1, 2, 3, 4, 5, 6, 7);
}
VITRINE_INLINE Quad firstQuad(U32 lanes) { return __builtin_shufflevector(lanes, lanes, 0, 1, 2, 3); }
VITRINE_INLINE Quad lastQuad(U32 lanes) { return __builtin_shufflevector(lanes, lanes, 4, 5, 6, 7); }
#else
VITRINE_INLINE U32 joinQuads(Quad first, Quad /*second*/) { return first; }
VITRINE_INLINE Quad firstQuad(U32 lanes) { return lanes; }
VITRINE_INLINE Quad lastQuad(U32 lanes) { return lanes; }
#endif

// `Count` lanes of a batch: a whole vector, or one quad at the start of a wider one.
template <int Count>
struct LaneGroup {
    size_t first;
    bool frontFacing;

    VITRINE_INLINE U32 of(const Register& source) const {
        if constexpr (Count == kLanes) return load<U32>(source.u + first);
        return joinQuads(load<Quad>(source.u + first), Quad{});
    }

    VITRINE_INLINE void set(Register& target, U32 value) const {
        if constexpr (Count == kLanes) return store(target.u + first, value);
        store(target.u + first, firstQuad(value));
    }
};

// All ones in the lanes that have `bit`.
VITRINE_INLINE I32 hasBit(U32 coverage, U32 bit) {
#if defined(VITRINE_ISA_NEON)
    return as<I32>(vtstq_u32(as<uint32x4_t>(coverage), as<uint32x4_t>(bit)));
#else
    return (coverage & bit) == bit;
#endif
}

// Two quads side by side. The lower row goes first because it may be the upper one over again.
template <uint32_t Bytes, class Function>
VITRINE_INLINE void updateTwoQuads(uint8_t* upper, uint8_t* lower, LaneGroup<kLanes> lanes, Function& function) {
    const Quad above = loadFour<Bytes>(upper), below = loadFour<Bytes>(lower);
    const Quad left = firstPairs(above, below), right = secondPairs(above, below);
    const U32 first = function(lanes, joinQuads(left, right));
    lanes.first += 4;
    const U32 last = kLanes == 8 ? first : function(lanes, joinQuads(right, right));
    storeFour<Bytes>(lower, secondPairs(firstQuad(first), lastQuad(last)));
    storeFour<Bytes>(upper, firstPairs(firstQuad(first), lastQuad(last)));
}

template <uint32_t Bytes, class Function>
VITRINE_INLINE void updateOneQuad(uint8_t* upper, uint8_t* lower, LaneGroup<4> lanes, Function& function) {
    using Rows = std::conditional_t<Bytes == 4, QuadPairs, std::conditional_t<Bytes == 2, Quad, QuadHalves>>;
    using Row = std::remove_cvref_t<decltype(Rows{}[0])>;
    const Quad old = widenQuad<Bytes>(as<Quad>(Rows{load<Row>(upper), load<Row>(lower)}));
    const auto rows = as<Rows>(narrowQuad<Bytes>(firstQuad(function(lanes, joinQuads(old, old)))));
    store<Row>(lower, rows[1]);
    store<Row>(upper, rows[0]);
}

// The quick way, for one sample of texels of up to four bytes: each becomes `function(lanes, texels)`.
template <uint32_t Bytes, class Function>
VITRINE_INLINE void updateQuads(const Pixmap& pixmap, uint32_t sample, const QuadBatch& batch, Function function) {
    uint8_t* const data = pixmap.data + sample * pixmap.samplePitch;
    const size_t pitch = pixmap.rowPitch;
    const uint32_t width = pixmap.width, height = pixmap.height;
    for (const QuadBatch::Run *run = batch.runs, *end = run + batch.runCount; run != end; ++run) {
        const uint32_t x = run->x, y = run->y;
        if (x >= width || y >= height) continue;
        uint8_t* upper = data + y * pitch + size_t(x) * Bytes;
        const size_t down = y + 1 < height ? pitch : 0;
        const bool front = run->frontFacing;
        size_t lane = size_t(4) * run->firstQuad;
        uint32_t columns = std::min<uint32_t>(2 * run->quadCount, width - x);
        for (; columns >= 4; columns -= 4, upper += 4 * Bytes, lane += 8) {
            updateTwoQuads<Bytes>(upper, upper + down, {lane, front}, function);
        }
        if (columns >= 2) updateOneQuad<Bytes>(upper, upper + down, {lane, front}, function);
        if (columns & 1) [[unlikely]] {
            // The last column of an odd width is half a quad.
            upper += (columns & 2) * Bytes;
            uint8_t rows[2][2 * Bytes]{};
            std::memcpy(rows[0], upper, Bytes);
            std::memcpy(rows[1], upper + down, Bytes);
            updateOneQuad<Bytes>(rows[0], rows[1], {lane + 2 * (columns & 2), front}, function);
            std::memcpy(upper + down, rows[1], Bytes);
            std::memcpy(upper, rows[0], Bytes);
        }
    }
}

// One vector of a batch, and those of its lanes that are in a run and cover a sample.
struct Fragments {
    const QuadBatch::Run& run;
    uint32_t lane, sample;
    I32 covered;

    uint8_t* originIn(const Pixmap& pixmap) const { return pixmap.texel(run.x, run.y, 0, sample); }

    // From the origin, where the lanes without coverage stay.
    U32 offsetsIn(const Pixmap& pixmap) const {
        const I32 index = (laneIndex() + int32_t(lane) - 4 * run.firstQuad) & covered;
        return offsetsOf(pixmap, {(index >> 1 & ~1) | (index & 1), index >> 1 & 1, I32{}});
    }

    Texels read(const Pixmap& pixmap) const {
        return gatherTexels(originIn(pixmap), offsetsIn(pixmap), pixmap.texelBytes);
    }

    void write(const Pixmap& pixmap, I32 mask, const Texels& texels) const {
        scatterTexels(originIn(pixmap), offsetsIn(pixmap), mask, pixmap.texelBytes, texels);
    }
};

// The way for any format, and for several pixmaps at once.
template <class Function>
void forEachCovered(const QuadBatch& batch, uint32_t samples, Function function) {
    for (uint32_t index = 0; index < batch.runCount; ++index) {
        const QuadBatch::Run& run = batch.runs[index];
        const int32_t begin = 4 * run.firstQuad, end = begin + 4 * run.quadCount;
        for (int32_t lane = begin & -kLanes; lane < end; lane += kLanes) {
            const I32 inRun = (laneIndex() + lane >= begin) & (laneIndex() + lane < end);
            for (uint32_t sample = 0; sample < samples; ++sample) {
                const I32 covered = inRun & ((load<I32>(batch.coverage.i + lane) & 1 << sample) != 0);
                if (any(covered)) function(Fragments{run, uint32_t(lane), sample, covered});
            }
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
