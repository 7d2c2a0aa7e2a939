// Vectors of exactly four lanes, for the kernels that move 2x2 or 4x4 blocks whatever the vector width.
#pragma once

#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

using Quad = uint32_t __attribute__((vector_size(16)));
using QuadHalves = uint16_t __attribute__((vector_size(16)));
using QuadPairs = uint64_t __attribute__((vector_size(16)));

VITRINE_INLINE Quad firstPairs(Quad a, Quad b) {
    return as<Quad>(__builtin_shufflevector(as<QuadPairs>(a), as<QuadPairs>(b), 0, 2));
}
VITRINE_INLINE Quad secondPairs(Quad a, Quad b) {
    return as<Quad>(__builtin_shufflevector(as<QuadPairs>(a), as<QuadPairs>(b), 1, 3));
}

VITRINE_INLINE void transpose(Quad (&rows)[4]) {
    const Quad a = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
    const Quad b = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
    const Quad c = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
    const Quad d = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
    rows[0] = firstPairs(a, b);
    rows[1] = secondPairs(a, b);
    rows[2] = firstPairs(c, d);
    rows[3] = secondPairs(c, d);
}

// The first four 16-bit values, one a lane; and back.
VITRINE_INLINE Quad widenHalves(Quad halves) {
    return as<Quad>(__builtin_shufflevector(as<QuadHalves>(halves), QuadHalves{}, 0, 8, 1, 9, 2, 10, 3, 11));
}
VITRINE_INLINE Quad narrowToHalves(Quad quad) {
    return as<Quad>(__builtin_shufflevector(as<QuadHalves>(quad), as<QuadHalves>(quad), 0, 2, 4, 6, 8, 10, 12, 14));
}

// Four texels in a row, of two or four bytes each.
template <uint32_t Bytes>
VITRINE_INLINE Quad loadFour(const uint8_t* from) {
    if constexpr (Bytes == 4) return load<Quad>(from);
    return widenHalves(as<Quad>(QuadPairs{load<uint64_t>(from), 0}));
}

template <uint32_t Bytes>
VITRINE_INLINE void storeFour(uint8_t* to, Quad texels) {
    if constexpr (Bytes == 4) return store(to, texels);
    store(to, as<QuadPairs>(narrowToHalves(texels))[0]);
}

}  // namespace vitrine::raster::VITRINE_ISA
