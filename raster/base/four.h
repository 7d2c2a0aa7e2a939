// Four words at a time, for the few loops outside the kernels. Every target has vectors of this size.
#pragma once

#include <cstdint>
#include <cstring>

namespace vitrine::raster {

using Four = uint32_t __attribute__((vector_size(16)));

inline Four loadFour(const void* from) {
    Four words;
    std::memcpy(&words, from, sizeof words);
    return words;
}

inline void storeFour(void* to, Four words) { std::memcpy(to, &words, sizeof words); }

inline uint32_t commonBits(Four words) {
    const auto halves = __builtin_bit_cast(
        uint64_t, __builtin_shufflevector(words, words, 0, 1) & __builtin_shufflevector(words, words, 2, 3));
    return uint32_t(halves & halves >> 32);
}

}  // namespace vitrine::raster
