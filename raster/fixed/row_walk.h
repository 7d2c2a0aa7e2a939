#pragma once

#include <cstddef>
#include <utility>

#include "raster/base/limits.h"
#include "raster/base/stepping.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

constexpr int kCacheLine = 64;
static_assert(sizeof(Pixels) <= kReadSlack, "a vector that starts at the last texel must be readable");

// Fewer than kLanes pixels.
VITRINE_INLINE void copyFewPixels(uint8_t* to, const uint8_t* from, int32_t count) {
#pragma GCC unroll 3
    for (int32_t part = kLanes / 2; part; part /= 2) {
        if (!(count & part)) continue;
        std::memcpy(to, from, size_t(part) * 4);
        to += ptrdiff_t(part) * 4;
        from += ptrdiff_t(part) * 4;
    }
}

// A source gives one vector after another from `next`, and `from(x)` is the same source x pixels on.
// This one reads texels of four bytes or one, or nothing at all.
template <uint32_t Bytes>
struct TexelSource {
    VITRINE_INLINE TexelSource from(ptrdiff_t x) const { return {texels + x * Bytes}; }
    VITRINE_INLINE Pixels next() {
        if constexpr (Bytes == 4) return loadNext<Pixels>(texels);
        if constexpr (Bytes == 1) return loadBytes(std::exchange(texels, texels + kLanes));
        return Pixels{};
    }

    const uint8_t* texels;
};

// Stores shade(source's vector, row's vector) over `count` pixels, in ascending order and without masks: the last
// vector overlaps the one before it. `room` pixels may be read.
template <bool ReadsTarget, int Unroll, class Source, class Shade>
VITRINE_INLINE void walkRow(uint8_t* row, ptrdiff_t count, ptrdiff_t room, Source source, Shade shade) {
    if (count < kLanes) [[unlikely]] {
        uint8_t few[sizeof(Pixels)]{};
        if (ReadsTarget && room < kLanes) copyFewPixels(few, row, count);
        store(few, shade(source.next(), ReadsTarget ? load<Pixels>(room < kLanes ? few : row) : Pixels{}));
        return copyFewPixels(row, few, count);
    }

    uint8_t* const last = row + 4 * (count - kLanes);
    // Before the overlap has been blended once already.
    const bool overlaps = Unroll == 1 || count % kLanes != 0;
    const Pixels tail =
        overlaps ? shade(source.from(count - kLanes).next(), ReadsTarget ? load<Pixels>(last) : Pixels{}) : Pixels{};
    if constexpr (Unroll > 1) {
        // All loads come before the stores, so that an in-order core can overlap the vectors.
        const uint8_t* below = row;
        for (const uint8_t* end = row + 4 * (count & -(Unroll * kLanes)); row != end;) {
            Pixels results[Unroll];
#pragma GCC unroll 4
            for (Pixels& result : results)
                result = shade(source.next(), ReadsTarget ? loadNext<Pixels>(below) : Pixels{});
            storeEachNext(row, results);
        }
    }
    for (const uint8_t* end = overlaps ? last : last + 1; row < end;)
        storeNext(row, shade(source.next(), ReadsTarget ? load<Pixels>(row) : Pixels{}));
    if (overlaps) store(last, tail);
}

// The same for a row of exactly `Vectors`, the last overlapping: a glyph's rows are too short to pay for a loop.
template <int Vectors, class Source, class Shade>
VITRINE_INLINE void walkShortRow(uint8_t* row, ptrdiff_t count, Source source, Shade shade) {
    uint8_t* const last = row + 4 * (count - kLanes);
    const Pixels tail = shade(source.from(count - kLanes).next(), load<Pixels>(last));
#pragma GCC unroll 3
    for (int i = 1; i < Vectors; ++i) storeNext(row, shade(source.next(), load<Pixels>(row)));
    store(last, tail);
}

}  // namespace vitrine::raster::VITRINE_ISA
