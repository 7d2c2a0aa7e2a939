// Vectors of exactly four lanes, for the kernels that move 2x2 or 4x4 blocks whatever the vector width.
#pragma once

#include "raster/base/four.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

using Quad = Four;
using QuadBytes = uint8_t __attribute__((vector_size(16)));
using QuadHalves = uint16_t __attribute__((vector_size(16)));
using QuadPairs = uint64_t __attribute__((vector_size(16)));

VITRINE_INLINE Quad firstPairs(Quad a, Quad b) {
    return as<Quad>(__builtin_shufflevector(as<QuadPairs>(a), as<QuadPairs>(b), 0, 2));
}
VITRINE_INLINE Quad secondPairs(Quad a, Quad b) {
    return as<Quad>(__builtin_shufflevector(as<QuadPairs>(a), as<QuadPairs>(b), 1, 3));
}

VITRINE_INLINE void transpose(Quad (&rows)[4]) {
    const auto zip = [](Quad & a, Quad & b) __attribute__((always_inline)) {
        const Quad low = __builtin_shufflevector(a, b, 0, 4, 1, 5);
        b = __builtin_shufflevector(a, b, 2, 6, 3, 7);
        a = low;
    };
    zip(rows[0], rows[2]);
    zip(rows[1], rows[3]);
    zip(rows[0], rows[1]);
    zip(rows[2], rows[3]);
}

// The first four values of `Bytes` bytes each, one a lane; and back.
template <uint32_t Bytes>
VITRINE_INLINE Quad widenQuad(Quad packed) {
    if constexpr (Bytes == 4) return packed;
    if constexpr (Bytes == 1) {
        packed = as<Quad>(__builtin_shufflevector(as<QuadBytes>(packed), QuadBytes{}, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20,
                                                  5, 21, 6, 22, 7, 23));
    }
    return as<Quad>(__builtin_shufflevector(as<QuadHalves>(packed), QuadHalves{}, 0, 8, 1, 9, 2, 10, 3, 11));
}

template <uint32_t Bytes>
VITRINE_INLINE Quad narrowQuad(Quad quad) {
    if constexpr (Bytes == 4) return quad;
    const auto halves = __builtin_shufflevector(as<QuadHalves>(quad), as<QuadHalves>(quad), 0, 2, 4, 6, 8, 10, 12, 14);
    if constexpr (Bytes == 2) return as<Quad>(halves);
    return as<Quad>(__builtin_shufflevector(as<QuadBytes>(halves), as<QuadBytes>(halves), 0, 2, 4, 6, 8, 10, 12, 14, 16,
                                            18, 20, 22, 24, 26, 28, 30));
}

// Four texels in a row.
template <uint32_t Bytes>
VITRINE_INLINE Quad loadFour(const uint8_t* from) {
    if constexpr (Bytes == 4) return load<Quad>(from);
    if constexpr (Bytes == 2) return widenQuad<2>(as<Quad>(QuadPairs{load<uint64_t>(from), 0}));
    return widenQuad<1>(Quad{load<uint32_t>(from), 0, 0, 0});
}

template <uint32_t Bytes>
VITRINE_INLINE void storeFour(uint8_t* to, Quad texels) {
    const Quad packed = narrowQuad<Bytes>(texels);
    if constexpr (Bytes == 4) store(to, packed);
    if constexpr (Bytes == 2) store<uint64_t>(to, as<QuadPairs>(packed)[0]);
    if constexpr (Bytes == 1) store<uint32_t>(to, packed[0]);
}

}  // namespace vitrine::raster::VITRINE_ISA
