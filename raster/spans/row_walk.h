#pragma once

#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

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

// Stores shade(x, pixels at x) over `count` pixels, in ascending order and without masks: the last vector overlaps
// the one before it. `room` pixels may be read.
template <bool ReadsTarget, int Unroll, class Shade>
VITRINE_INLINE void walkRow(uint8_t* row, ptrdiff_t count, ptrdiff_t room, Shade shade) {
    const auto shaded = [&](ptrdiff_t x) __attribute__((always_inline)) {
        return shade(x, ReadsTarget ? load<Pixels>(row + 4 * x) : Pixels{});
    };
    if (count < kLanes) {
        uint8_t few[sizeof(Pixels)]{};
        if (ReadsTarget && room < kLanes) copyFewPixels(few, row, count);
        store(few, shade(0, ReadsTarget ? load<Pixels>(room < kLanes ? few : row) : Pixels{}));
        return copyFewPixels(row, few, count);
    }

    const ptrdiff_t last = count - kLanes;
    const Pixels tail = shaded(last);  // before the overlap is blended once already
    ptrdiff_t x = 0;
    if constexpr (Unroll > 1) {
        for (; x + Unroll * kLanes <= count; x += Unroll * kLanes) {
            Pixels results[Unroll];
#pragma GCC unroll 4
            for (int i = 0; i < Unroll; ++i) results[i] = shaded(x + i * kLanes);
#pragma GCC unroll 4
            for (int i = 0; i < Unroll; ++i) store(row + 4 * (x + i * kLanes), results[i]);
        }
    }
    for (; x < last; x += kLanes) store(row + 4 * x, shaded(x));
    store(row + 4 * last, tail);
}

}  // namespace vitrine::raster::VITRINE_ISA
